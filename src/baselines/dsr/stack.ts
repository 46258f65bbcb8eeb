import { AddressBook } from '../../core/link/address-book.js';
import { BootCount } from '../../core/link/boot-count.js';
import { Intake } from '../../core/link/link.js';
import { Neighbours } from '../../core/link/neighbours.js';
import { OpenLink } from '../../core/link/open-link.js';
import { Transmitter } from '../../core/link/transmitter.js';
import type { NodeState } from '../../core/node-state.js';
import { MeshNode } from '../../core/node.js';
import type { Stack } from '../../core/node.js';
import { FifoQueue } from '../../core/queues/fifo-queue.js';
import { Parking } from '../../core/queues/parking.js';
import type { Host } from '../../platform/contract.js';
import type { Equipment } from '../equipment.js';
import type { RouteCache } from './cache.js';
import { DsrContext } from './context.js';
import type { Hardening } from './hardenings.js';
import { DsrRouter } from './router.js';

/** DSR on the open link, with a radio that hands over all that it hears. */
export class DsrStack implements Stack {
  readonly boot: BootCount;
  readonly link: OpenLink;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
  readonly guard = undefined;
  readonly routes: RouteCache;
  readonly router: DsrRouter;

  constructor(
    readonly node: NodeState,
    host: Host,
    equipment: Equipment,
    hardenings: Hardening,
  ) {
    const book = new AddressBook(node, host.radio);
    this.boot = new BootCount(node, host.storage);
    this.link = new OpenLink(node, book, new Neighbours(node), undefined);
    this.transmitter = new Transmitter(node, host.radio, book, this.link, new FifoQueue(node));
    this.parking = new Parking(node);
    const dsr = new DsrContext(node, this.transmitter, this.parking, equipment, hardenings);
    this.routes = dsr.cache;
    this.router = new DsrRouter(dsr);
    equipment.listenToAll();
  }

  overhear(length: number): void {
    if (this.link.accept(length) === Intake.Passed) this.router.hear(false);
  }
}

export class DsrNode extends MeshNode {
  constructor(private readonly dsr: DsrStack) {
    super(dsr);
  }

  overhear(length: number, nowMs: number): void {
    this.node.nowMs = nowMs;
    this.dsr.overhear(length);
  }
}
