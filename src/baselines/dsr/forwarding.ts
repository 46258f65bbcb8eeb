import type { NodeState } from '../../core/node-state.js';
import { Drop, NodeEvent, SendOption, SendResult } from '../../core/outcomes.js';
import { RecentRequests } from '../../core/routing/recent-requests.js';
import type { SearchListener } from '../../core/routing/searches.js';
import { OPEN_FLAGS_AT, TRANSFER_FLAG } from '../../core/wire/data.js';
import { MessageType } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { copy } from '../../platform/memory.js';
import { COPY_DETOUR_HOPS, MOST_SALVAGES } from '../limits.js';
import { Choice } from './cache.js';
import type { DsrContext } from './context.js';
import type { DsrErrors } from './errors.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, COPY_BIT, NUMBERS, writeHead } from './packet.js';
import type { Packet } from './packet.js';
import type { DsrSearches } from './searches.js';
import type { SentPackets } from './sent-packets.js';

/** Data under DSR: source routing (section 3.1), salvaging (3.3.3) and copies (5.6). */
export class DsrForwarding implements SearchListener {
  private readonly node: NodeState;
  private readonly arrived: RecentRequests;
  private number: number;

  constructor(
    private readonly dsr: DsrContext,
    private readonly searches: DsrSearches,
    private readonly errors: DsrErrors,
    private readonly sent: SentPackets,
  ) {
    this.node = dsr.node;
    this.arrived = new RecentRequests(dsr.node);
    this.number = dsr.node.entropy.below(NUMBERS);
    searches.listener = this;
  }

  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    const node = this.node;
    writeHead(node.txBuffer, MessageType.Data, node.id, to);
    if ((options & SendOption.Transfer) !== 0) node.txBuffer[OPEN_FLAGS_AT] = TRANSFER_FLAG;
    copy(node.txBuffer, BODY_AT, payload, 0, length);
    this.number = (this.number + 1) % NUMBERS;
    this.dsr.txPacket.begin(node.txBuffer, BODY_AT + length, this.number, node.id);
    return this.originate(this.dsr.txPacket, node.txBuffer) ? SendResult.Accepted : SendResult.Full;
  }

  /** Gives a packet a route from this node, or buffers it while one is found. Returns false if it is dropped. */
  originate(packet: Packet, frame: Bytes): boolean {
    const dsr = this.dsr;
    if (!dsr.cache.choose(packet.destination, Choice.Any)) {
      packet.route.start(this.node.id);
      packet.position = 0;
      if (!this.searches.search(packet.destination)) {
        this.node.drop(Drop.NoRoute);
        return false;
      }
      return dsr.parking.wait(frame, packet.write(frame), this.node.id, packet.destination);
    }
    const longest = dsr.cache.chosen.count + COPY_DETOUR_HOPS;
    const accepted = this.follow(packet, frame);
    if (!dsr.has(Hardening.Copies) || packet.isCopy || packet.salvages > 0) return accepted;
    packet.isCopy = dsr.cache.choose(packet.destination, Choice.Disjoint) && dsr.cache.chosen.count <= longest;
    return (packet.isCopy && this.follow(packet, frame)) || accepted;
  }

  /** The data in hand is for this node, to take or to pass on. */
  receive(): void {
    const node = this.node;
    const packet = this.dsr.packet;
    const groups = this.dsr.groups;
    if (packet.destination === node.id) this.deliver();
    // Salvaging may give it a longer route, which must fit.
    else if (packet.bodyEnd - BODY_AT > this.dsr.payloadBytes) node.drop(Drop.Malformed);
    else if (groups.isExternal(node.sender)) {
      if (groups.isExternal(packet.destination)) node.drop(Drop.NoRoute);
      else this.originate(packet, node.frame);
    } else if (packet.position + 1 < packet.route.count) this.pass(packet, node.frame, node.sender);
    else node.drop(Drop.NoRoute);
  }

  /** The data in hand did not reach the node at its position. */
  salvage(): void {
    const node = this.node;
    const packet = this.dsr.packet;
    this.errors.report();
    if (packet.isCopy || packet.salvages === MOST_SALVAGES) {
      node.drop(Drop.LinkFailed);
      return;
    }
    packet.salvages++;
    const choice = this.dsr.has(Hardening.Salvaging) ? Choice.Proven : Choice.Any;
    if (packet.origin === node.id) this.originate(packet, node.frame);
    else if (this.dsr.cache.choose(packet.destination, choice)) this.follow(packet, node.frame);
    else node.drop(Drop.LinkFailed);
  }

  searchFailed(destination: number): void {
    while (this.dsr.parking.takeWaiting(destination)) this.node.drop(Drop.NoRoute);
    this.node.application.notify(NodeEvent.Unreachable, destination, 0);
  }

  housekeep(): void {
    this.arrived.housekeep();
  }

  private deliver(): void {
    const packet = this.dsr.packet;
    if (this.dsr.has(Hardening.Copies)) {
      const digest = packet.digest() & ~COPY_BIT;
      if (this.arrived.has(digest)) {
        this.node.drop(Drop.Replayed);
        return;
      }
      this.arrived.add(digest);
    }
    this.node.recipient.take(packet.origin, BODY_AT, packet.bodyEnd, this.node.frame[OPEN_FLAGS_AT]);
  }

  /** Sends a packet along the route that the cache has chosen. */
  private follow(packet: Packet, frame: Bytes): boolean {
    const chosen = this.dsr.cache.chosen;
    packet.route.take(chosen, chosen.count);
    packet.position = 0;
    return this.pass(packet, frame, this.node.id);
  }

  private pass(packet: Packet, frame: Bytes, owner: number): boolean {
    if (!packet.isCopy) this.dsr.cache.use(packet.route, packet.position, packet.destination);
    this.sent.add(packet);
    return this.dsr.pass(packet, frame, owner);
  }
}
