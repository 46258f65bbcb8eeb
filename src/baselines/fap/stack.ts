import type { NodeState } from '../../core/node-state.js';
import { Discovery } from '../../core/routing/aodv/additions.js';
import type { AodvAdditions } from '../../core/routing/aodv/additions.js';
import { OpenStack } from '../../core/stacks/open-stack.js';
import type { Host } from '../../platform/contract.js';
import { Frequencies } from './frequencies.js';
import { CutOffFlows, FapGuard } from './guard.js';
import { SuppressionQueue } from './queue.js';

class FapAdditions implements AodvAdditions {
  readonly discovery = Discovery.DestinationOnly;
  readonly outgoing = undefined;
  readonly proof = undefined;
  readonly helloAlways = false;

  constructor(readonly refusedFlows: CutOffFlows) {}
}

/** RFC 3561 with Flooding Attack Prevention. */
export class FapStack extends OpenStack {
  readonly guard: FapGuard;

  constructor(node: NodeState, host: Host) {
    const frequencies = new Frequencies(node);
    const cutOff = new CutOffFlows(node);
    super(node, host, new SuppressionQueue(node, frequencies), new FapAdditions(cutOff));
    this.guard = new FapGuard(node, frequencies, cutOff, this.routes);
  }
}
