/** What a run reports. The same scenario, stack and seed give the same result. */

/** What was last seen of a message that never arrived. docs/simulator.md explains each. */
export const DROP_REASONS = [
  'refused',
  'noRoute',
  'lostAtSource',
  'linkFailed',
  'noRouteAtRelay',
  'lostAtRelay',
  'hopLimit',
  'lostAtDestination',
  'attacker',
  'radioFault',
  'overloaded',
  'nodeOff',
  'inFlight',
] as const;

export type DropReason = (typeof DROP_REASONS)[number];

export interface FlowResult {
  readonly from: number;
  readonly to: number;
  readonly sent: number;
  readonly delivered: number;
  /** The longest time from sending a message until it or a later one arrived, or the run ended. */
  readonly longestGapSeconds: number;
}

/** The lowest share that any one flow delivered. Null if none sent anything. */
export function worstFlowRatio(flows: readonly FlowResult[]): number | null {
  const shares = flows.flatMap(({ sent, delivered }: FlowResult): number[] => (sent > 0 ? [delivered / sent] : []));
  return shares.length > 0 ? Math.min(...shares) : null;
}

/** A mean or a ratio with nothing to divide by is null. */
export interface Result {
  readonly version: 1;
  readonly stack: string;
  readonly seed: number;
  readonly nodes: number;
  readonly seconds: number;
  /** Messages of the scenario's flows, refused ones included. */
  readonly sent: number;
  readonly delivered: number;
  readonly deliveryRatio: number | null;
  readonly worstFlowRatio: number | null;
  /** Messages handed to an application a second time. */
  readonly duplicates: number;
  readonly meanDelayMs: number | null;
  /** From a flow's first send to its first delivery, averaged over the flows that delivered. */
  readonly firstPacketDelayMs: number | null;
  /** Honest nodes' frames other than data, once for each hop. */
  readonly routingFrames: number;
  readonly routingBytes: number;
  /** `routingBytes` over delivered payload bytes. */
  readonly routingOverhead: number | null;
  readonly attackFrames: number;
  readonly attackFramesRelayed: number;
  /** The most times that honest nodes relayed any one of an attack's frames. */
  readonly mostRelaysPerAttackFrame: number;
  /** Receipts that reached an honest node with a valid tag, in the name of a node that never sent them. */
  readonly forgedReceipts: number;
  /** Routes and deliveries that honest nodes took on a forged, altered or replayed claim. */
  readonly forgedAccepted: number;
  /** Times that an honest node put an honest one at level 0. */
  readonly honestBlocked: number;
  /** Cycles in the honest nodes' route tables. */
  readonly loops: number;
  /** In a run with an attacker, the times that honest nodes alone brought a data frame back to one that relayed it again. */
  readonly frameLoops: number;
  /** From an attacker's start to its downgrade, for the first attacker that an honest node downgrades. */
  readonly detectionMs: number | null;
  /** These add up to `sent` - `delivered`. */
  readonly drops: Readonly<Record<DropReason, number>>;
  readonly flows: readonly FlowResult[];
}
