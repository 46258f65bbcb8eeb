import { Dialect } from '../../../attacks/dialects/dialect.js';
import type { Hearsay } from '../../../attacks/rogue/hearsay.js';
import { NONE } from '../../../core/node-id.js';
import { RecentRequests } from '../../../core/routing/recent-requests.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../../../core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, SENDER_AT, TYPE_AT } from '../../../core/wire/frame.js';
import type { Bytes } from '../../../platform/contract.js';
import { copy, read16, write16 } from '../../../platform/memory.js';
import { ROUTE_NODES } from '../../limits.js';
import { BaselineType } from '../../wire.js';
import { CACHE_SLOTS, Choice } from '../cache.js';
import { BODY_AT, NUMBERS, Packet, TRAILER_BYTES_AT, writeBreak, writeHead } from '../packet.js';
import { Path } from '../path.js';
import type { DsrStack } from '../stack.js';

/** DSR, hardened or not. Its honest stack overhears, so the rogue knows the routes in that stack's cache. */
export class DsrDialect extends Dialect {
  /** Working space, for the frame in hand and for the transmit buffer. */
  readonly packet: Packet;
  readonly txPacket: Packet;
  private readonly offer = new Path();
  private readonly forged: RecentRequests;

  constructor(
    readonly stack: DsrStack,
    heard: Hearsay,
  ) {
    super(stack.node, heard, undefined, false, true);
    this.packet = new Packet(this.node.capacity);
    this.txPacket = new Packet(this.node.capacity);
    this.forged = new RecentRequests(this.node);
  }

  /** Forged data gets its route here, where its sender's name and its next hop are known. */
  seal(frame: Bytes, end: number, to: number): number {
    const node = this.node;
    const name = read16(frame, SENDER_AT);
    this.stack.link.seal(frame, end, to);
    write16(frame, SENDER_AT, name);
    const isBare = frame[TYPE_AT] === MessageType.Data && frame[TRAILER_BYTES_AT] === 0;
    if (!isBare || end !== BODY_AT + this.stack.router.payloadBytes || !node.isNode(to)) return end;
    const data = this.txPacket;
    const chosen = this.stack.routes.chosen;
    data.begin(frame, end, this.number(), name);
    data.route.add(to);
    if (this.stack.routes.choose(data.destination, Choice.Any))
      data.route.addOnwards(chosen, chosen.indexOf(to) === NONE ? 1 : chosen.indexOf(to) + 1);
    data.route.add(data.destination);
    data.position = data.route.count > 1 ? 1 : 0;
    return data.write(frame);
  }

  /** DSR has no HELLO. A request to the neighbours teaches them the same link. */
  hello(name: number): number {
    const end = this.request(name, this.heard.absentee(), 0, name);
    this.node.txBuffer[HOP_LIMIT_AT] = 1;
    return end;
  }

  /** About a link on the way to `destination`, or on any known route, for whoever overhears it. */
  error(destination: number, digest: number): number {
    const node = this.node;
    const cache = this.stack.routes;
    const known = cache.choose(destination, Choice.Any) || cache.load(node.entropy.below(CACHE_SLOTS));
    const index = known ? 1 + node.entropy.below(cache.chosen.count - 1) : 0;
    const from = known ? cache.chosen.ids[index - 1] : node.id;
    writeHead(node.txBuffer, BaselineType.DsrError, from, destination);
    const bodyEnd = writeBreak(node.txBuffer, BODY_AT, from, known ? cache.chosen.ids[index] : destination, digest);
    this.txPacket.begin(node.txBuffer, bodyEnd, 0, node.id);
    this.txPacket.route.add(this.heard.absentee());
    return this.leave();
  }

  data(origin: number, destination: number): number {
    writeHead(this.node.txBuffer, MessageType.Data, origin, destination);
    return BODY_AT + this.stack.router.payloadBytes;
  }

  protected ownSequence(): number {
    return this.number();
  }

  override request(originator: number, destination: number, hops: number, sender: number): number {
    const txBuffer = this.node.txBuffer;
    writeHead(txBuffer, BaselineType.DsrRequest, originator, destination);
    this.txPacket.begin(txBuffer, BODY_AT, this.ownSequence(), originator);
    for (let hop = 1; hop < hops; hop++) this.txPacket.route.add(this.heard.absentee());
    this.txPacket.route.add(sender);
    this.forged.add(this.txPacket.digest());
    return this.txPacket.write(txBuffer);
  }

  override answer(name: number): number {
    const request = this.packet;
    this.offer.take(request.route, request.route.count);
    this.beginOffer(name, request.destination, request.number);
    this.txPacket.route.addBackwards(request.route, request.route.count - 1);
    return this.leave();
  }

  override reply(destination: number, _originator: number, hop: number): number {
    this.offer.start(hop);
    this.beginOffer(this.node.id, destination, this.number());
    this.txPacket.route.add(hop);
    return this.leave();
  }

  override originatorOf(frame: Bytes): number {
    return frame[TYPE_AT] === BaselineType.DsrRequest ? read16(frame, DATA_ORIGIN_AT) : NONE;
  }

  override sought(): number {
    return read16(this.node.frame, DATA_DESTINATION_AT);
  }

  override isReplyForOthers(): boolean {
    return this.node.frame[TYPE_AT] === BaselineType.DsrReply && this.sought() !== this.node.id;
  }

  override relay(): number {
    const node = this.node;
    copy(node.txBuffer, 0, node.frame, 0, node.end);
    this.packet.route.add(node.id);
    return this.packet.write(node.txBuffer);
  }

  override overhear(length: number): void {
    this.stack.overhear(length);
  }

  override isEcho(): boolean {
    return this.readRequest() && this.forged.has(this.packet.digest());
  }

  override takeRequest(): boolean {
    const request = this.packet;
    if (!this.readRequest() || request.destination === this.node.id || this.recent.has(request.digest())) return false;
    if (request.route.count > ROUTE_NODES - 2 || request.route.indexOf(this.node.id) !== NONE) return false;
    this.recent.add(request.digest());
    return true;
  }

  /** Completes the transmit buffer for the first hop of its route. */
  leave(): number {
    this.txPacket.position = this.txPacket.route.count > 1 ? 1 : 0;
    return this.txPacket.write(this.node.txBuffer);
  }

  private readRequest(): boolean {
    return this.originatorOf(this.node.frame) !== NONE && this.packet.read(this.node.frame, this.node.end);
  }

  /** Ends the offer with `name` as a neighbour of `destination`, and starts a reply that carries it. */
  private beginOffer(name: number, destination: number, number: number): void {
    const txBuffer = this.node.txBuffer;
    this.offer.add(name);
    this.offer.add(destination);
    writeHead(txBuffer, BaselineType.DsrReply, name, this.offer.ids[0]);
    this.txPacket.begin(txBuffer, this.offer.write(txBuffer, BODY_AT), number, name);
  }

  private number(): number {
    return this.node.entropy.below(NUMBERS);
  }
}
