/** The core's numbers, in the words of the API and the console. */
import { NodeEvent, Outcome as Settlement, SendResult } from '../core/outcomes.js';
import type { MeshEvent, Outcome, SendStatus } from './contract.js';

export function statusOf(result: SendResult): SendStatus {
  if (result === SendResult.Accepted) return 'accepted';
  if (result === SendResult.TooLong) return 'too-long';
  if (result === SendResult.RateLimited) return 'rate-limited';
  return result === SendResult.Full ? 'full' : 'bad-destination';
}

export function verdictOf(settlement: Settlement): Outcome['status'] {
  return settlement === Settlement.Delivered ? 'delivered' : settlement < Settlement.Restarted ? 'failed' : 'unknown';
}

/** For any outcome but `Delivered`. */
export function reasonOf(settlement: Settlement): string {
  if (settlement < Settlement.Restarted) return settlement === Settlement.Unwanted ? 'unwanted' : 'unreachable';
  return settlement === Settlement.Restarted ? 'restarted' : 'unacknowledged';
}

export function outcomeOf(settlement: Settlement): Outcome {
  if (settlement === Settlement.Delivered) return { status: 'delivered' };
  return { status: verdictOf(settlement), reason: reasonOf(settlement) } as Outcome;
}

/** Undefined for an event that applications are not told of. */
export function eventOf(event: NodeEvent, node: number, value: number): MeshEvent | undefined {
  if (event === NodeEvent.TrustChanged) return { type: 'trust', node, trust: value as 0 | 1 | 2 };
  if (event === NodeEvent.NeighbourFound) return { type: 'neighbour-found', node };
  if (event === NodeEvent.NeighbourLost) return { type: 'neighbour-lost', node };
  if (event === NodeEvent.RouteLost) return { type: 'route-lost', node };
  return event === NodeEvent.Revoked ? { type: 'revoked', node } : undefined;
}
