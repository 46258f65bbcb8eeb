import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, read32 } from '../../platform/memory.js';
import { PIGGYBACK_MS } from '../limits.js';
import { BaselineType } from '../wire.js';
import type { DsrContext } from './context.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, BREAK_BYTES, BREAK_DIGEST_OFFSET, BREAK_TO_OFFSET, writeBreak, writeHead } from './packet.js';
import type { SentPackets } from './sent-packets.js';

/** Section 3.3.2: route errors. */
export class DsrErrors {
  private readonly node: NodeState;
  /** The last break on one of this node's own routes, for its next request to spread. */
  private from = NONE;
  private to = NONE;
  private digest = 0;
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
    if (source === node.id) this.keep(node.id, packet.receiver(), packet.digest());
    else if (source !== this.toldSource || node.nowMs !== this.toldMs) {
      this.toldSource = source;
      this.toldMs = node.nowMs;
      writeHead(node.txBuffer, BaselineType.DsrError, node.id, source);
      this.dsr.txPacket.begin(
        node.txBuffer,
        writeBreak(node.txBuffer, BODY_AT, node.id, packet.receiver(), packet.digest()),
        0,
        node.id,
      );
      this.dsr.txPacket.route.addBackwards(packet.route, packet.position - 2);
      this.dsr.pass(this.dsr.txPacket, node.txBuffer, node.id);
    }
  }

  /** Acts on the breaks in the body of the error or the request in hand. False if none is believed. */
  believe(): boolean {
    const frame = this.node.frame;
    const route = this.dsr.packet.route;
    let believed = false;
    for (let at = BODY_AT; at < this.dsr.packet.bodyEnd; at += BREAK_BYTES) {
      const from = read16(frame, at);
      const to = read16(frame, at + BREAK_TO_OFFSET);
      const digest = read32(frame, at + BREAK_DIGEST_OFFSET);
      if (this.dsr.has(Hardening.Errors) && !this.sent.usedLink(digest, from, to)) continue;
      believed = true;
      this.dsr.cache.removeLink(from, to);
      if (route.last() === this.node.id) this.keep(from, to, digest);
    }
    if (!believed) this.node.drop(Drop.Unsolicited);
    return believed;
  }

  /** Writes the body of a new request, so that no cache answers it with the broken link. Returns its end. */
  piggyback(frame: Bytes): number {
    return this.from === NONE ? BODY_AT : writeBreak(frame, BODY_AT, this.from, this.to, this.digest);
  }

  housekeep(): void {
    if (this.node.until(this.staleMs) === 0) this.from = NONE;
  }

  private keep(from: number, to: number, digest: number): void {
    this.from = from;
    this.to = to;
    this.digest = digest;
    this.staleMs = this.node.after(PIGGYBACK_MS);
  }
}
