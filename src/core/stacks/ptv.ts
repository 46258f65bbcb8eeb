import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import { NodeState } from '../node-state.js';
import { MeshNode } from '../node.js';
import type { Profile } from '../profile.js';
import { PtvGuard } from '../guard/ptv-guard.js';
import { RefusedFlows } from '../guard/refused-flows.js';
import { RequestTrust } from '../guard/request-trust.js';
import { FifoQueue } from '../queues/fifo-queue.js';
import { Discovery } from '../routing/aodv/additions.js';
import type { AodvAdditions } from '../routing/aodv/additions.js';
import { OpenStack } from './open-stack.js';

class PtvAdditions implements AodvAdditions {
  readonly discovery = Discovery.Open;
  readonly outgoing = undefined;
  readonly proof = undefined;
  readonly helloAlways = true;

  constructor(readonly refusedFlows: RefusedFlows) {}
}

/** The `ptv` stack is RFC 3561 with PTV as published, weaknesses included. */
export class PtvStack extends OpenStack {
  readonly guard: PtvGuard;

  constructor(node: NodeState, host: Host) {
    const refusedFlows = new RefusedFlows(node);
    super(node, host, new FifoQueue(node), new PtvAdditions(refusedFlows));
    this.guard = new PtvGuard(
      node,
      this.neighbours,
      new RequestTrust(node, this.neighbours),
      refusedFlows,
      this.parking,
    );
  }
}

export function createPtv(id: number, profile: Profile, host: Host, nowMs: number): Endpoint {
  return new MeshNode(new PtvStack(new NodeState(id, profile, host, nowMs), host));
}
