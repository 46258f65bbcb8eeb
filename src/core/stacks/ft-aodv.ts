import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import { FloodTolerantGuard } from '../guard/ft-guard.js';
import { RefusedFlows } from '../guard/refused-flows.js';
import { TrafficHistory } from '../guard/traffic-history.js';
import { NodeState } from '../node-state.js';
import { MeshNode } from '../node.js';
import type { Profile } from '../profile.js';
import { FloodTolerantQueues } from '../queues/flood-tolerant-queues.js';
import { Discovery } from '../routing/aodv/additions.js';
import type { AodvAdditions } from '../routing/aodv/additions.js';
import { OpenStack } from './open-stack.js';

class FtAodvAdditions implements AodvAdditions {
  readonly discovery = Discovery.Open;
  readonly outgoing = undefined;
  readonly proof = undefined;
  readonly helloAlways = false;

  constructor(readonly refusedFlows: RefusedFlows) {}
}

/** The `ft-aodv` stack is RFC 3561 with FT-AODV as published, weaknesses included. */
export class FtAodvStack extends OpenStack {
  readonly guard: FloodTolerantGuard;

  constructor(node: NodeState, host: Host) {
    const history = new TrafficHistory(node);
    const refusedFlows = new RefusedFlows(node);
    super(node, host, new FloodTolerantQueues(node, history), new FtAodvAdditions(refusedFlows));
    this.guard = new FloodTolerantGuard(node, history, refusedFlows);
  }
}

export function createFtAodv(id: number, profile: Profile, host: Host, nowMs: number): Endpoint {
  return new MeshNode(new FtAodvStack(new NodeState(id, profile, host, nowMs), host));
}
