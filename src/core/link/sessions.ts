import { LISTED_ENTRY_BYTES, TAG_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  divide,
  find,
  read16,
  write16,
  write32,
} from '../../platform/memory.js';
import {
  CHALLENGES_PER_HELLO,
  COUNTER_LIMIT,
  CHEAP_RESEND_MS,
  NEIGHBOUR_SILENCE_MS,
  SPARSE_NEIGHBOURS,
  SPARSE_RESENDS,
} from '../limits.js';
import { BROADCAST, NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { COUNTER_AT, FORMAT_AT, Format, Label, MessageType, SENDER_AT, TYPE_AT } from '../wire/frame.js';
import { HANDSHAKE_TARGET_AT } from '../wire/link.js';
import type { BootCount } from './boot-count.js';
import type { Sealer } from './link.js';
import type { Neighbours } from './neighbours.js';

export enum Session {
  None,
  /** It has answered a challenge, so its boot count and its clock are known. */
  Live,
  /** Live, but blocked, and for now not worth the work of verifying. */
  Muted,
  Revoked,
}

/** The count of a broadcast's tags is one byte. */
const MOST_LISTED = 255;

/**
 * What this node knows of each other node's link, and the tags on what it sends.
 *
 * A frame's counter is its sender's clock, so one field shows that the frame is new and that it is not old. Frames
 * leave one at a time and arrive in order, which makes the replay window a single number. A tag covers the sender's
 * boot count, so counters can start again.
 */
export class Sessions implements Sealer {
  readonly states: Bytes;
  /** The greatest boot count, and under it the greatest counter, that has come with a valid tag. */
  readonly boots: Column;
  readonly counters: Column;
  /** This node's clock less the neighbour's. */
  readonly offsetsMs: Column;
  /** This node's last counter. */
  counter = 0;
  private epochMs: number;
  /** Strangers that the next HELLO carries a tag for. That tag is the challenge. */
  private readonly challenged: Column;
  /** The first neighbour that this frame of a broadcast is for, and the first of the next frame, or 0. */
  private first = 0;
  private rest = 0;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    readonly boot: BootCount,
  ) {
    this.states = allocateBytes(node.capacity);
    this.boots = allocateInts(node.capacity, 0);
    this.counters = allocateInts(node.capacity, 0);
    this.offsetsMs = allocateInts(node.capacity, 0);
    this.challenged = allocateShorts(CHALLENGES_PER_HELLO, NONE);
    this.epochMs = node.nowMs;
  }

  clockMs(): number {
    return (this.node.nowMs - this.epochMs) | 0;
  }

  /**
   * Whether a counter of `neighbour` is further than `limitMs` from what its clock should show now.
   * @hot
   */
  isSkewed(neighbour: number, counter: number, limitMs: number): boolean {
    const skewMs = (this.node.nowMs - counter - this.offsetsMs[neighbour]) | 0;
    return skewMs > limitMs || skewMs < -limitMs;
  }

  /** Ends a session, and with it every route through that neighbour. */
  close(neighbour: number, state: Session): void {
    this.states[neighbour] = state;
    this.neighbours.remove(neighbour);
  }

  /** When the list is full a stranger displaces another at random, so that forged HELLOs cannot keep one out. */
  challenge(stranger: number): void {
    if (find(this.challenged, stranger, 0) !== NONE) return;
    const free = find(this.challenged, NONE, 0);
    this.challenged[free === NONE ? this.node.entropy.below(CHALLENGES_PER_HELLO) : free] = stranger;
  }

  /** @hot */
  seal(frame: Bytes, end: number, to: number): number {
    const clockMs = this.clockMs();
    this.counter = clockMs > this.counter ? clockMs : this.counter + 1;
    write16(frame, SENDER_AT, this.node.id);
    write32(frame, COUNTER_AT, this.counter);
    if (to === BROADCAST) return this.sealBroadcast(frame, end);
    frame[FORMAT_AT] = Format.TaggedUnicast;
    this.node.keys.sign(to, Label.Link, this.boot.current, frame, 0, end, end);
    return end + TAG_BYTES;
  }

  /** @warm */
  private sealBroadcast(frame: Bytes, end: number): number {
    const count = this.neighbours.count;
    this.rest = 0;
    const fits = end + count * LISTED_ENTRY_BYTES < this.node.profile.frameBytes && count <= MOST_LISTED;
    if (frame[TYPE_AT] !== MessageType.Request || !fits || this.first !== 0) return this.sealPart(frame, end);
    return this.appendTags(frame, end, count);
  }

  /** @hot */
  private appendTags(frame: Bytes, end: number, count: number): number {
    const countAt = end + count * LISTED_ENTRY_BYTES;
    frame[FORMAT_AT] = Format.TaggedBroadcast;
    this.node.keys.signListed(Label.Link, this.boot.current, frame, end, this.neighbours.ids, this.first, count);
    frame[countAt] = count;
    return countAt + 1;
  }

  /**
   * A broadcast that may be for strangers too, or take several frames.
   * @apart
   */
  private sealPart(frame: Bytes, end: number): number {
    // A handshake is for one node, but that node's address is not yet to be trusted.
    if (frame[TYPE_AT] === MessageType.Handshake) return this.seal(frame, end, read16(frame, HANDSHAKE_TARGET_AT));
    const ids = this.neighbours.ids;
    let total = this.neighbours.count;
    if (frame[TYPE_AT] === MessageType.Reply) total = this.appendChallenged(total);
    const room = divide(this.node.profile.frameBytes - end - 1, LISTED_ENTRY_BYTES);
    let count = total > this.first ? total - this.first : 0;
    if (count > room || count > MOST_LISTED) {
      count = room < MOST_LISTED ? room : MOST_LISTED;
      this.rest = this.first + count;
    }
    const length = this.appendTags(frame, end, count);
    for (let i = this.neighbours.count; i < total; i++) {
      if (i < this.first + count) this.challenged[find(this.challenged, ids[i], 0)] = NONE;
      ids[i] = NONE;
    }
    // If this frame is abandoned, the next broadcast must start from the top.
    this.first = 0;
    return length;
  }

  /** Lends the end of the neighbour list to the strangers, for one call of `signListed`. Returns its length. */
  private appendChallenged(count: number): number {
    let total = count;
    for (let i = 0; i < CHALLENGES_PER_HELLO; i++) {
      const stranger = this.challenged[i];
      if (stranger === NONE) continue;
      if (this.states[stranger] === Session.None) {
        this.neighbours.ids[total] = stranger;
        total++;
      } else this.challenged[i] = NONE;
    }
    return total;
  }

  /** @hot */
  sent(to: number): boolean {
    if (to !== BROADCAST) return false;
    this.first = this.rest;
    return this.rest > 0;
  }

  /** A needless search costs more than one quick try. A slow one stalls the queue, so it takes a sign of life. */
  shouldResend(to: number, failures: number, sinceMs: number): boolean {
    if (this.neighbours.count <= SPARSE_NEIGHBOURS) return failures <= SPARSE_RESENDS;
    const tookMs = (this.node.nowMs - sinceMs) | 0;
    return failures === 1 && (tookMs < CHEAP_RESEND_MS || !this.isSkewed(to, this.counters[to], tookMs));
  }

  housekeep(): void {
    for (let i = this.neighbours.count - 1; i >= 0; i--) {
      const neighbour = this.neighbours.ids[i];
      if (this.isSkewed(neighbour, this.counters[neighbour], NEIGHBOUR_SILENCE_MS)) this.close(neighbour, Session.None);
    }
    if (this.counter > COUNTER_LIMIT) {
      this.boot.current++;
      this.boot.saved = false;
      this.epochMs = this.node.nowMs;
      this.counter = 0;
    }
    if (!this.boot.saved) this.boot.save();
  }
}
