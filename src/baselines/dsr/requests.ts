import { RELAY_JITTER_MS } from '../../core/limits.js';
import { BROADCAST, NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import { Parked } from '../../core/queues/parking.js';
import type { RecentRequests } from '../../core/routing/recent-requests.js';
import { HOP_LIMIT_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import { REPLY_HOP_MS, ROUTE_NODES } from '../limits.js';
import { BaselineType } from '../wire.js';
import { Choice } from './cache.js';
import type { DsrContext } from './context.js';
import type { DsrErrors } from './errors.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, BREAK_TO_OFFSET, writeHead } from './packet.js';
import { Path } from './path.js';

/** Section 3.2: relaying requests, and answering them as their destination or from the cache. */
export class DsrRequests {
  private readonly node: NodeState;
  private readonly offer = new Path();

  constructor(
    private readonly dsr: DsrContext,
    private readonly recent: RecentRequests,
    private readonly errors: DsrErrors,
  ) {
    this.node = dsr.node;
  }

  receive(): void {
    const node = this.node;
    const record = this.dsr.packet.route;
    if (record.indexOf(node.id) !== NONE) return;
    if (this.dsr.has(Hardening.Requests) && record.last() !== node.sender) node.drop(Drop.Forged);
    else if (record.ids[0] !== this.dsr.packet.origin || record.count === ROUTE_NODES) node.drop(Drop.Malformed);
    else this.serve();
  }

  /** Answers or relays the request in hand, whose record is sound and has room for this node. */
  private serve(): void {
    const dsr = this.dsr;
    const node = this.node;
    const packet = dsr.packet;
    const record = packet.route;
    this.offer.take(record, record.count);
    this.offer.add(node.id);
    if (dsr.groups.isExternal(node.sender)) {
      if (!dsr.groups.isExternal(packet.destination)) this.answer(0);
      return;
    }
    for (let i = 0; i < record.count; i++) {
      if (dsr.groups.isExternal(record.ids[i])) {
        node.drop(Drop.Stranger);
        return;
      }
    }
    const isNew = !this.recent.has(packet.digest());
    if (isNew && packet.bodyEnd > BODY_AT) this.errors.believe();
    // The destination answers every copy, which gives the source routes to choose from.
    if (packet.destination === node.id) this.answer(0);
    else if (!isNew) return;
    else if (this.completeOffer()) this.answer(REPLY_HOP_MS * this.offer.count + node.entropy.below(REPLY_HOP_MS));
    else this.relay();
    if (isNew) this.recent.add(packet.digest());
    if (record.last() !== node.id) record.add(node.id);
    dsr.cache.learn(record, node.sender, false);
  }

  /** A break that this node does not believe still rules a route out for the request that carries it. */
  private completeOffer(): boolean {
    const cache = this.dsr.cache;
    const packet = this.dsr.packet;
    const frame = this.node.frame;
    if (!cache.choose(packet.destination, Choice.Any)) return false;
    if (
      packet.bodyEnd > BODY_AT &&
      cache.chosen.hasLink(read16(frame, BODY_AT), read16(frame, BODY_AT + BREAK_TO_OFFSET))
    )
      return false;
    return this.offer.addOnwards(cache.chosen, 1);
  }

  private relay(): void {
    const node = this.node;
    if (node.frame[HOP_LIMIT_AT] <= 1) return;
    node.frame[HOP_LIMIT_AT]--;
    this.dsr.packet.route.add(node.id);
    this.hold(node.frame, this.dsr.packet.write(node.frame), BROADCAST, node.entropy.below(RELAY_JITTER_MS));
  }

  /** Sends `offer` back along the record. */
  private answer(delayMs: number): void {
    const node = this.node;
    const request = this.dsr.packet;
    const reply = this.dsr.txPacket;
    writeHead(node.txBuffer, BaselineType.DsrReply, node.id, request.origin);
    reply.begin(node.txBuffer, this.offer.write(node.txBuffer, BODY_AT), request.number, node.id);
    reply.route.addBackwards(request.route, request.route.count - 1);
    reply.position = 1;
    this.hold(node.txBuffer, reply.write(node.txBuffer), reply.receiver(), delayMs);
  }

  private hold(frame: Bytes, end: number, to: number, delayMs: number): void {
    const sender = this.node.sender;
    if (delayMs === 0 || this.dsr.parking.park(frame, end, sender, Parked.Delayed, BROADCAST, delayMs) === NONE)
      this.dsr.transmitter.send(frame, end, to, sender);
  }
}
