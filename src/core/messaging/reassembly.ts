import type { Bytes, Column, Slots } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  allocateSlots,
  copy,
  find,
  load,
  read32,
  store,
  write32,
} from '../../platform/memory.js';
import { FRAGMENT_BYTES, MESSAGE_FRAGMENTS, REASSEMBLY_LEASE_MS, TRANSFER_MS } from '../limits.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Delivery, Drop, SendOption } from '../outcomes.js';
import type { Router } from '../routing/router.js';
import {
  ACKNOWLEDGEMENT_END,
  COUNT_SHIFT,
  FRAGMENT_AT,
  INDEX_MASK,
  KIND_AT,
  Kind,
  NUMBER_AT,
  PLACE_AT,
  RECEIVER_BOOT_AT,
  SENDER_BOOT_AT,
  UPTIME_AT,
  allOf,
} from '../wire/transfer.js';

/** The longest uptime that is reported. It is only compared with a message's age, so it can stop long before a wrap. */
const LONGEST_UPTIME_MS = 2 * TRANSFER_MS;

/**
 * The receiving end of acknowledged messages. It takes only fragments that name this boot, so a message that an
 * earlier boot has had cannot arrive again.
 */
export class Reassembly {
  /** By origin, the boot that sent its latest message. It sends one at a time, so any earlier one is over. */
  private readonly boots: Column;
  /** By origin, the number of that message. */
  private readonly numbers: Column;
  /** By origin, how many fragments that message has. */
  private readonly counts: Bytes;
  /** By origin, a bit for each of those fragments that has arrived. */
  private readonly held: Bytes;
  /** By origin, the kind of answer that the message gets: `Unwanted` once the application has turned it down. */
  private readonly answerKinds: Bytes;
  /**
   * The sender that holds each space, which fits one message. A sender has at most one, and is sure of it for a lease.
   */
  private readonly holders: Column;
  private readonly leasesMs: Column;
  private readonly fragments: Slots;
  private readonly answer: Bytes;
  private startMs: number;

  constructor(
    private readonly node: NodeState,
    private readonly boot: number,
    private readonly how: Delivery,
    private readonly router: Router,
  ) {
    this.boots = allocateInts(node.capacity, 0);
    this.numbers = allocateInts(node.capacity, 0);
    this.counts = allocateBytes(node.capacity);
    this.held = allocateBytes(node.capacity);
    this.answerKinds = allocateBytes(node.capacity);
    this.holders = allocateShorts(node.profile.reassemblies, NONE);
    this.leasesMs = node.allocateTimes(node.profile.reassemblies);
    this.fragments = allocateSlots(node.profile.reassemblies * MESSAGE_FRAGMENTS, FRAGMENT_BYTES);
    this.answer = allocateBytes(ACKNOWLEDGEMENT_END);
    this.startMs = node.nowMs;
  }

  /** Serves the fragment or query at `at` of the frame in hand. Returns false only for a message that is unwanted. */
  receive(origin: number, at: number, end: number): boolean {
    const node = this.node;
    const kind = node.frame[at + KIND_AT];
    if (!this.follow(origin, at, end)) return true;
    const heldBefore = this.held[origin];
    const isFragment = kind !== Kind.Query && read32(node.frame, at + RECEIVER_BOOT_AT) === this.boot;
    // With no space the sender hears nothing, and tries again later.
    if (isFragment && !this.keep(origin, at, end)) return true;
    const isNew = this.held[origin] !== heldBefore;
    if (kind !== Kind.Fragment || (isNew && this.isWhole(origin))) this.acknowledge(origin, at);
    return !isNew || this.answerKinds[origin] !== Kind.Unwanted;
  }

  /** Brings what is known of the origin up to the frame in hand. Returns false if it drops the frame as malformed or old. */
  private follow(origin: number, at: number, end: number): boolean {
    const node = this.node;
    const count = node.frame[at + PLACE_AT] >>> COUNT_SHIFT;
    const boot = read32(node.frame, at + SENDER_BOOT_AT);
    const number = read32(node.frame, at + NUMBER_AT);
    if (
      count > MESSAGE_FRAGMENTS ||
      (node.frame[at + PLACE_AT] & INDEX_MASK) >= count ||
      end > at + FRAGMENT_AT + FRAGMENT_BYTES
    ) {
      node.drop(Drop.Malformed);
      return false;
    }
    const ahead = (number - this.numbers[origin]) | 0;
    if (boot < this.boots[origin] || (boot === this.boots[origin] && ahead < 0)) {
      node.drop(Drop.Replayed);
      return false;
    }
    if (boot !== this.boots[origin] || ahead !== 0) {
      this.boots[origin] = boot;
      this.numbers[origin] = number;
      this.counts[origin] = count;
      this.held[origin] = 0;
      this.answerKinds[origin] = Kind.Acknowledgement;
    }
    if (count === this.counts[origin]) return true;
    node.drop(Drop.Malformed);
    return false;
  }

  private isWhole(origin: number): boolean {
    return this.held[origin] === allOf(this.counts[origin]);
  }

  /** Stores the fragment in hand, and delivers the message that it completes. Returns false if there is no space. */
  private keep(origin: number, at: number, end: number): boolean {
    const node = this.node;
    const index = node.frame[at + PLACE_AT] & INDEX_MASK;
    const count = this.counts[origin];
    const length = end - at - FRAGMENT_AT;
    if ((this.held[origin] & (1 << index)) !== 0) return true;
    const space = count === 1 ? 0 : this.spaceFor(origin);
    if (space === NONE) {
      node.drop(Drop.QueueFull);
      return false;
    }
    this.held[origin] |= 1 << index;
    copy(node.txBuffer, 0, node.frame, at + FRAGMENT_AT, length);
    if (count > 1) store(this.fragments, space * MESSAGE_FRAGMENTS + index, node.txBuffer, length);
    if (!this.isWhole(origin)) return true;
    if (count > 1) this.holders[space] = NONE;
    for (let i = 0; i < count; i++) {
      const pieceLength = count > 1 ? load(this.fragments, space * MESSAGE_FRAGMENTS + i, node.txBuffer) : length;
      const more = i < count - 1 ? Delivery.More : 0;
      if (!node.application.deliver(origin, node.txBuffer, 0, pieceLength, this.how | more) && more === 0)
        this.answerKinds[origin] = Kind.Unwanted;
    }
    return true;
  }

  /** The space that `origin` holds, or else a free one, or else one whose lease has ended, or else `NONE`. */
  private spaceFor(origin: number): number {
    let space = find(this.holders, origin, 0);
    if (space !== NONE) return space;
    space = find(this.holders, NONE, 0);
    for (let i = 0; space === NONE && i < this.node.profile.reassemblies; i++) {
      if (this.node.until(this.leasesMs[i]) > 0) continue;
      // Its holder may since have sent a short message, which needed no space and must stay known.
      const holder = this.holders[i];
      if (!this.isWhole(holder)) this.held[holder] = 0;
      space = i;
    }
    if (space === NONE) return NONE;
    this.holders[space] = origin;
    this.leasesMs[space] = this.node.after(REASSEMBLY_LEASE_MS);
    return space;
  }

  private acknowledge(origin: number, at: number): void {
    const answer = this.answer;
    answer[KIND_AT] = this.answerKinds[origin];
    answer[PLACE_AT] = this.held[origin];
    copy(answer, NUMBER_AT, this.node.frame, at + NUMBER_AT, RECEIVER_BOOT_AT - NUMBER_AT);
    write32(answer, RECEIVER_BOOT_AT, this.boot);
    write32(answer, UPTIME_AT, (this.node.nowMs - this.startMs) | 0);
    this.router.send(origin, answer, ACKNOWLEDGEMENT_END, SendOption.Transfer);
  }

  housekeep(): void {
    const node = this.node;
    if (((node.nowMs - this.startMs) | 0) > LONGEST_UPTIME_MS) this.startMs = node.after(-LONGEST_UPTIME_MS);
    node.refreshExpired(this.leasesMs, node.profile.reassemblies);
  }
}
