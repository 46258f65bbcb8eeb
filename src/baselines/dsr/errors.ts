import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, read32 } from '../../platform/memory.js';
import { PIGGYBACK_MS } from '../limits.js';
import { BaselineType } from '../wire.js';
import type { DsrContext } from './context.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, BREAK_FROM_AT, BREAK_PACKET_AT, BREAK_TO_AT, writeBreak, writeHead } from './packet.js';
import type { SentPackets } from './sent-packets.js';

/** Section 3.3.2: route errors. */
export class DsrErrors {
  private readonly node: NodeState;
  /** The last break on one of this node's own routes, for its next request to spread. */
  private from = NONE;
  private to = NONE;
  private packet = 0;
  private staleMs = 0;
  /** The last error sent. All the packets that were queued for a dead link fail in the same instant. */
  private toldSource = NONE;
  private toldMs = 0;

  constructor(
    private readonly dsr: DsrContext,
    private readonly sent: SentPackets,
  ) {
    this.node = dsr.node;
  }

  /** The data packet in hand did not get past the node at its position. Tells the node that chose its route. */
  report(): void {
    const node = this.node;
    const packet = this.dsr.packet;
    const source = packet.route.ids[0];
    this.dsr.cache.removeLink(node.id, packet.receiver());
    if (source === node.id) this.keep(node.id, packet.receiver(), packet.name());
    else if (source !== this.toldSource || node.nowMs !== this.toldMs) {
      this.toldSource = source;
      this.toldMs = node.nowMs;
      writeHead(node.draft, BaselineType.DsrError, node.id, source);
      this.dsr.draft.begin(node.draft, writeBreak(node.draft, node.id, packet.receiver(), packet.name()), 0, node.id);
      this.dsr.draft.route.addBackwards(packet.route, packet.position - 2);
      this.dsr.pass(this.dsr.draft, node.draft, node.id);
    }
  }

  /** Acts on the break in the body of the error or the request in hand. False if it is not believed. */
  believe(): boolean {
    const frame = this.node.frame;
    const from = read16(frame, BREAK_FROM_AT);
    const to = read16(frame, BREAK_TO_AT);
    const packet = read32(frame, BREAK_PACKET_AT);
    if (this.dsr.has(Hardening.Errors) && !this.sent.usedLink(packet, from, to))
      return this.node.drop(Drop.Unsolicited);
    this.dsr.cache.removeLink(from, to);
    if (this.dsr.packet.route.count > 1 && this.dsr.packet.route.last() === this.node.id) this.keep(from, to, packet);
    return true;
  }

  /** Writes the body of a new request, so that no cache answers it with the broken link. Returns its end. */
  piggyback(frame: Bytes): number {
    return this.from === NONE ? BODY_AT : writeBreak(frame, this.from, this.to, this.packet);
  }

  beat(): void {
    if (this.node.until(this.staleMs) === 0) this.from = NONE;
  }

  private keep(from: number, to: number, packet: number): void {
    this.from = from;
    this.to = to;
    this.packet = packet;
    this.staleMs = this.node.after(PIGGYBACK_MS);
  }
}
