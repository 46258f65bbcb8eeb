import type { Link } from '../link/link.js';
import type { NodeState, Recipient } from '../node-state.js';
import { Delivery, Drop } from '../outcomes.js';
import type { Parking } from '../queues/parking.js';
import type { RouteTable } from '../routing/route-table.js';
import type { Router } from '../routing/router.js';
import { TRANSFER_FLAG } from '../wire/data.js';
import { ACKNOWLEDGEMENT_END, FRAGMENT_AT, KIND_AT, Kind } from '../wire/transfer.js';
import { Broadcasts } from './broadcasts.js';
import { Reassembly } from './reassembly.js';
import { Transfers } from './transfers.js';

/** The messenger is the messaging stage, which lies between any stack's router and the application. */
export class Messenger implements Recipient {
  readonly transfers: Transfers;
  readonly broadcasts: Broadcasts;
  /** Whether the application has said that it has no room for a message. */
  isApplicationFull = false;
  private readonly reassembly: Reassembly;
  /** Whether this stack's messages come with a proven origin or only a claimed one. */
  private readonly how: Delivery;

  constructor(
    private readonly node: NodeState,
    boot: number,
    link: Link,
    routes: RouteTable,
    router: Router,
    parking: Parking,
  ) {
    this.how = router.provesOrigins ? Delivery.Proven : Delivery.Claimed;
    this.transfers = new Transfers(node, boot, routes, router);
    this.reassembly = new Reassembly(node, boot, this.how, router);
    this.broadcasts = new Broadcasts(node, link, router.floods, parking);
  }

  take(origin: number, at: number, end: number, flags: number): boolean {
    const node = this.node;
    if ((flags & TRANSFER_FLAG) === 0) return node.application.deliver(origin, node.frame, at, end - at, this.how);
    if (end < at + FRAGMENT_AT || origin === node.id) {
      node.drop(Drop.Malformed);
      return true;
    }
    const kind: Kind = node.frame[at + KIND_AT];
    if (kind < Kind.Query && this.isApplicationFull) {
      node.drop(Drop.QueueFull);
      return true;
    }
    if (kind <= Kind.Query) return this.reassembly.receive(origin, at, end);
    if (kind <= Kind.Unwanted && end === at + ACKNOWLEDGEMENT_END) this.transfers.acknowledged(origin, at);
    else node.drop(Drop.Malformed);
    return true;
  }

  takeBroadcast(): void {
    this.broadcasts.receive();
  }

  tick(): void {
    if (this.transfers.used > 0) this.transfers.tick();
    if (!this.node.isHousekeeping) return;
    this.reassembly.housekeep();
    this.broadcasts.housekeep();
  }
}
