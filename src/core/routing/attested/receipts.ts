import { read16, read32, write16, write32 } from '../../../platform/memory.js';
import type { LeveeGuard } from '../../guard/levee-guard.js';
import { DATA_HOP_LIMIT } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop, NodeEvent } from '../../outcomes.js';
import { HOP_LIMIT_AT, Label, MESSAGE_AT, MessageType, TYPE_AT } from '../../wire/frame.js';
import {
  DIGEST_AT,
  PROBE_END,
  RECEIPT_END,
  RECEIPT_FROM_AT,
  RECEIPT_TAG_AT,
  RECEIPT_TO_AT,
  RECEIPT_VALUE_AT,
  VERDICT_AT,
  Verdict,
} from '../../wire/trail.js';
import type { FlowWatch } from './flow-watch.js';
import type { LinkQuality } from './link-quality.js';
import type { Pins } from './pins.js';
import type { Probes } from './probes.js';
import type { Trail } from './trail.js';

/** Carries probes along a packet's trail, and receipts back along it. */
export class Receipts {
  constructor(
    private readonly node: NodeState,
    private readonly trail: Trail,
    private readonly watch: FlowWatch,
    private readonly pins: Pins,
    private readonly probes: Probes,
    private readonly quality: LinkQuality,
    private readonly guard: LeveeGuard,
    private readonly transmitter: Transmitter,
  ) {}

  /** Sends a receipt for `to` back the way that the frame in hand came. */
  issue(verdict: Verdict, to: number, packet: number, value: number): void {
    const node = this.node;
    const txBuffer = node.txBuffer;
    if (to >= node.capacity || to === node.id) return;
    txBuffer[TYPE_AT] = MessageType.Receipt;
    txBuffer[VERDICT_AT] = verdict;
    write16(txBuffer, RECEIPT_FROM_AT, node.id);
    write16(txBuffer, RECEIPT_TO_AT, to);
    write32(txBuffer, DIGEST_AT, packet);
    write32(txBuffer, RECEIPT_VALUE_AT, value);
    node.keys.sign(to, Label.Receipt, 0, txBuffer, MESSAGE_AT, RECEIPT_TAG_AT, RECEIPT_TAG_AT);
    txBuffer[HOP_LIMIT_AT] = DATA_HOP_LIMIT;
    this.transmitter.send(txBuffer, RECEIPT_END, node.sender, node.sender);
  }

  receiveProbe(): void {
    const node = this.node;
    const packet = read32(node.frame, DIGEST_AT);
    const slot = this.trail.follow(packet, this.trail.previous);
    if (node.end !== PROBE_END) node.drop(Drop.Malformed);
    else if (slot === NONE) this.quality.leaked(node.sender);
    else if (this.guard.shares.admitProbe()) {
      const next = this.trail.next[slot];
      this.quality.probed(slot);
      this.issue(Verdict.Seen, read16(node.frame, RECEIPT_FROM_AT), packet, next);
      if (next !== node.id) this.transmitter.send(node.frame, PROBE_END, next, node.sender);
    }
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const from = read16(frame, RECEIPT_FROM_AT);
    const slot = node.end === RECEIPT_END ? this.trail.follow(read32(frame, DIGEST_AT), this.trail.next) : NONE;
    if (slot === NONE || from >= node.capacity || from === node.id) node.drop(Drop.Unsolicited);
    else if (read16(frame, RECEIPT_TO_AT) !== node.id) this.relay(slot);
    else if (node.keys.verify(from, Label.Receipt, 0, frame, MESSAGE_AT, RECEIPT_TAG_AT, RECEIPT_TAG_AT))
      this.take(slot, from);
    else node.drop(Drop.Forged);
  }

  private relay(slot: number): void {
    const node = this.node;
    const upstream = this.trail.previous[slot];
    if (upstream === node.id || node.frame[HOP_LIMIT_AT] === 0) {
      node.drop(Drop.Unsolicited);
      return;
    }
    node.frame[HOP_LIMIT_AT]--;

    if (node.frame[VERDICT_AT] === Verdict.Delivered) {
      this.guard.shares.prove(read16(node.frame, RECEIPT_TO_AT), upstream);
      this.guard.history.credit(upstream);
    }
    this.transmitter.send(node.frame, RECEIPT_END, upstream, node.sender);
  }

  /** The trace in the trail's entry `slot` has arrived. The entry stays open for the answers to its probe. */
  private trace(slot: number): void {
    this.node.application.notify(NodeEvent.Traced, this.trail.destinations[slot], 0);
    this.node.application.notify(NodeEvent.TracedHop, this.node.id, this.trail.next[slot]);
    this.probes.send(slot);
  }

  private take(slot: number, from: number): void {
    const frame = this.node.frame;
    const destination = this.trail.destinations[slot];
    const upstream = this.trail.previous[slot];
    const packet = read32(frame, DIGEST_AT);
    const value = read32(frame, RECEIPT_VALUE_AT);
    if (upstream !== this.node.id) {
      // Only a flow that this neighbour sends under its own name is cut off, so nobody can have another's cut.
      if (frame[VERDICT_AT] !== Verdict.Unwanted || from !== destination || value !== upstream) return;
      this.guard.refusedFlows.add(upstream, destination);
    } else if (frame[VERDICT_AT] === Verdict.Seen) {
      const pin = this.pins.of(destination);
      if (pin !== NONE) this.probes.seen(pin, packet, from, value);
      if (packet === this.trail.traced) this.node.application.notify(NodeEvent.TracedHop, from, value);
    } else if (frame[VERDICT_AT] === Verdict.Delivered && from === destination) {
      if (packet === this.trail.traced) this.trace(slot);
      else this.trail.close(slot);
      this.watch.delivered(slot, value, DATA_HOP_LIMIT + 1 - frame[HOP_LIMIT_AT]);
    }
  }
}
