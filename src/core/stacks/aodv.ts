import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import { NodeState } from '../node-state.js';
import { MeshNode } from '../node.js';
import type { Profile } from '../profile.js';
import { FifoQueue } from '../queues/fifo-queue.js';
import { Discovery } from '../routing/aodv/additions.js';
import type { AodvAdditions } from '../routing/aodv/additions.js';
import { OpenStack } from './open-stack.js';

class NoAdditions implements AodvAdditions {
  readonly discovery = Discovery.Open;
  readonly outgoing = undefined;
  readonly proof = undefined;
  readonly refusedFlows = undefined;
  readonly helloAlways = false;
}

/** The `aodv` stack is RFC 3561 alone. */
export class AodvStack extends OpenStack {
  readonly guard = undefined;

  constructor(node: NodeState, host: Host) {
    super(node, host, new FifoQueue(node), new NoAdditions());
  }
}

export function createAodv(id: number, profile: Profile, host: Host, nowMs: number): Endpoint {
  return new MeshNode(new AodvStack(new NodeState(id, profile, host, nowMs), host));
}
