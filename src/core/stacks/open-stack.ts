import type { Host } from '../../platform/contract.js';
import type { Guard } from '../guard/guard.js';
import { AddressBook } from '../link/address-book.js';
import { BootCount } from '../link/boot-count.js';
import { Neighbours } from '../link/neighbours.js';
import { OpenLink } from '../link/open-link.js';
import { Transmitter } from '../link/transmitter.js';
import type { NodeState } from '../node-state.js';
import type { Stack } from '../node.js';
import type { FrameQueue } from '../queues/frame-queue.js';
import { Parking } from '../queues/parking.js';
import type { AodvAdditions } from '../routing/aodv/additions.js';
import { AodvRouter } from '../routing/aodv/router.js';
import { AodvRoutes } from '../routing/aodv/routes.js';

/** An open stack is RFC 3561 on the open link. It is what `aodv` and the stacks of the single papers have in common. */
export abstract class OpenStack implements Stack {
  abstract readonly guard: Guard | undefined;
  readonly boot: BootCount;
  readonly book: AddressBook;
  readonly neighbours: Neighbours;
  readonly link: OpenLink;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
  readonly routes: AodvRoutes;
  readonly router: AodvRouter;

  constructor(
    readonly node: NodeState,
    host: Host,
    queue: FrameQueue,
    readonly additions: AodvAdditions,
  ) {
    this.book = new AddressBook(node, host.radio);
    this.neighbours = new Neighbours(node);
    this.link = new OpenLink(node, this.book, this.neighbours, additions.outgoing);
    this.transmitter = new Transmitter(node, host.radio, this.book, this.link, queue);
    this.parking = new Parking(node);
    this.routes = new AodvRoutes(node);
    this.boot = new BootCount(node, host.storage);
    this.router = new AodvRouter(this);
  }
}
