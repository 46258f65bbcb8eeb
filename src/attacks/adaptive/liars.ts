/** Droppers that know how `levee` looks for them with probes. On the other stacks they are plain droppers. */
import { NONE } from '../../core/node-id.js';
import { ASK_FLAG, DATA_FLAGS_AT, DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { Label, MESSAGE_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import {
  DIGEST_AT,
  RECEIPT_END,
  RECEIPT_FROM_AT,
  RECEIPT_TAG_AT,
  RECEIPT_TO_AT,
  RECEIPT_VALUE_AT,
  VERDICT_AT,
  Verdict,
} from '../../core/wire/trail.js';
import type { Bytes } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateSlots,
  find,
  load,
  read16,
  read32,
  store,
  write16,
  write32,
} from '../../platform/memory.js';
import { Attack } from '../attack.js';
import { KEPT_FRAMES } from '../limits.js';

/** A relay that passes each request on at once, and otherwise routes honestly, so that it can also forward data. */
export abstract class EagerRelay extends Attack {
  override served(): void {
    this.dialect.hurry();
  }
}

/** `late-release`: passes the frames that ask for a receipt and keeps the rest. One that a probe asks after goes first. */
export class LateRelease extends EagerRelay {
  private readonly kept = allocateSlots(KEPT_FRAMES, this.node.profile.frameBytes);
  private readonly digests = allocateInts(KEPT_FRAMES, 0);
  private cursor = 0;
  /** A probe may lie in either of the node's own buffers. */
  private readonly spare = allocateBytes(this.node.profile.frameBytes);

  override intercept(frame: Bytes, end: number, to: number): boolean {
    const node = this.node;
    if (this.dialect.authenticated && frame[TYPE_AT] === MessageType.Probe) return this.release(frame, end, to);
    if (!this.isTransit(frame)) return false;
    if (frame[TYPE_AT] !== MessageType.SealedData) return true;
    if ((frame[DATA_FLAGS_AT] & ASK_FLAG) !== 0) return false;
    store(this.kept, this.cursor, frame, end);
    this.digests[this.cursor] = node.keys.digest(Label.Digest, 0, frame, DATA_ORIGIN_AT, end);
    this.cursor = (this.cursor + 1) % KEPT_FRAMES;
    return true;
  }

  private release(probe: Bytes, end: number, to: number): boolean {
    const node = this.node;
    const slot = find(this.digests, read32(probe, DIGEST_AT), 0);
    if (slot === NONE) return false;
    this.voice.say(this.spare, load(this.kept, slot, this.spare), to, node.id);
    this.voice.say(probe, end, to, node.id);
    return true;
  }
}

/**
 * `false-witness`: drops data, and tells each probe that it went on to its partner. The partner, asked through the
 * tunnel, says the same of some honest node, so the blame falls on a link that no path has. With no tunnel, as on a
 * board, the first lie stands alone.
 */
export class FalseWitness extends EagerRelay {
  /** The neighbour that the last probe came from. */
  private asker = NONE;

  override intercept(frame: Bytes, _end: number, to: number): boolean {
    if (!this.dialect.authenticated) return this.isTransit(frame);
    const isAnswer = frame[TYPE_AT] === MessageType.Receipt && frame[VERDICT_AT] === Verdict.Seen;
    if (!isAnswer || read16(frame, RECEIPT_FROM_AT) !== this.node.id)
      return this.isTransit(frame) || frame[TYPE_AT] === MessageType.Probe;
    const partner = this.orders.partner;
    this.testify(frame, partner === NONE ? this.heard.member() : partner);
    this.asker = to;
    if (partner !== NONE) this.kit.radio.tunnel(frame, RECEIPT_END);
    this.voice.say(frame, RECEIPT_END, to, this.node.id);
    return true;
  }

  /** An answer that names this rogue wants its word. Any other is the partner's word, to pass on. */
  override tunnelled(length: number): void {
    const node = this.node;
    if (length !== RECEIPT_END) return;
    if (read32(node.frame, RECEIPT_VALUE_AT) !== node.id) this.voice.say(node.frame, length, this.asker, node.id);
    else {
      this.testify(node.frame, this.heard.member());
      this.kit.radio.tunnel(node.frame, length);
    }
  }

  /** Makes an answer this rogue's own, and has it say that the frame went on to `next`. */
  private testify(answer: Bytes, next: number): void {
    const node = this.node;
    write16(answer, RECEIPT_FROM_AT, node.id);
    write32(answer, RECEIPT_VALUE_AT, next);
    node.keys.sign(read16(answer, RECEIPT_TO_AT), Label.Receipt, 0, answer, MESSAGE_AT, RECEIPT_TAG_AT, RECEIPT_TAG_AT);
  }
}
