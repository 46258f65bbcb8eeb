import type { NodeState } from '../../core/node-state.js';
import { FifoQueue } from '../../core/queues/fifo-queue.js';
import { Discovery } from '../../core/routing/aodv/additions.js';
import type { AodvAdditions } from '../../core/routing/aodv/additions.js';
import { OpenStack } from '../../core/stacks/open-stack.js';
import type { Host } from '../../platform/contract.js';
import { Announcements } from './announcements.js';
import { AmttGuard } from './guard.js';
import { TransmissionTable } from './table.js';

class AmttAdditions implements AodvAdditions {
  readonly discovery = Discovery.Open;
  readonly proof = undefined;
  readonly refusedFlows = undefined;
  readonly helloAlways = false;

  constructor(readonly outgoing: Announcements) {}
}

/** RFC 3561 with the Avoiding Mistaken Transmission Table. */
export class AmttStack extends OpenStack {
  readonly table: TransmissionTable;
  readonly guard: AmttGuard;

  constructor(node: NodeState, host: Host) {
    const table = new TransmissionTable(node);
    const announcements = new Announcements(node, table);
    super(node, host, new FifoQueue(node), new AmttAdditions(announcements));
    announcements.routes = this.routes;
    announcements.transmitter = this.transmitter;
    this.table = table;
    this.guard = new AmttGuard(node, table, announcements, this.router);
  }
}
