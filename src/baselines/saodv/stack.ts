import type { NodeState } from '../../core/node-state.js';
import { FifoQueue } from '../../core/queues/fifo-queue.js';
import { Discovery } from '../../core/routing/aodv/additions.js';
import type { AodvAdditions } from '../../core/routing/aodv/additions.js';
import { OpenStack } from '../../core/stacks/open-stack.js';
import type { Host } from '../../platform/contract.js';
import type { Equipment } from '../equipment.js';
import { SaodvGuard } from './guard.js';
import { Signatures } from './signatures.js';

class SaodvAdditions implements AodvAdditions {
  readonly discovery = Discovery.Signed;
  readonly proof = undefined;
  readonly refusedFlows = undefined;
  readonly helloAlways = false;

  constructor(readonly outgoing: Signatures) {}
}

/** RFC 3561 with SAODV's single signatures, as the HMAC paper ran it: only the destination replies. */
export class SaodvStack extends OpenStack {
  readonly guard: SaodvGuard;

  constructor(node: NodeState, host: Host, equipment: Equipment) {
    const signatures = new Signatures(node, equipment.signer);
    super(node, host, new FifoQueue(node), new SaodvAdditions(signatures));
    this.guard = new SaodvGuard(node, signatures);
  }
}
