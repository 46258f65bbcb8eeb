import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import { NodeState } from '../node-state.js';
import { MeshNode } from '../node.js';
import type { Profile } from '../profile.js';
import { FifoQueue } from '../queues/fifo-queue.js';
import { Discovery } from '../routing/aodv/additions.js';
import type { AodvAdditions } from '../routing/aodv/additions.js';
import { PathProof } from '../routing/path-proof.js';
import { OpenStack } from './open-stack.js';

class HmacAdditions implements AodvAdditions {
  readonly discovery = Discovery.Signed;
  readonly outgoing = undefined;
  readonly proof: PathProof;
  readonly refusedFlows = undefined;
  readonly helloAlways = false;

  constructor(node: NodeState) {
    this.proof = new PathProof(node);
  }
}

/** The `hmac` stack is RFC 3561 with HMAC discovery as published, weaknesses included. */
export class HmacStack extends OpenStack {
  readonly guard = undefined;

  constructor(node: NodeState, host: Host) {
    super(node, host, new FifoQueue(node), new HmacAdditions(node));
  }
}

export function createHmac(id: number, profile: Profile, host: Host, nowMs: number): Endpoint {
  return new MeshNode(new HmacStack(new NodeState(id, profile, host, nowMs), host));
}
