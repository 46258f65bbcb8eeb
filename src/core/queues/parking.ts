import type { Bytes, Column, Slots } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  allocateSlots,
  find,
  load,
  store,
} from '../../platform/memory.js';
import { RELEASE_GAP_MS, ROUTE_WAIT_MS } from '../limits.js';
import { NONE } from '../node-id.js';
import { isAfter } from '../node-state.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';

/** Why a frame is parked, which says what happens when its time comes. */
export enum Parked {
  /** No frame is due. Only `takeDue` gives this. */
  Nothing,
  /** The frame waits for a route to its key, and is dropped if its time comes first. */
  Waiting,
  /** The guard has held the frame back, and the router then receives it. */
  Held,
  /** The router has put the frame off, and then resumes with it. */
  Delayed,
  /** The frame is a broadcast, which is then relayed. */
  Broadcast,
}

/**
 * The parking holds copies of frames that wait for a route or for a time. Each has a key, and no key can take more than
 * half the free room. Only the methods named `take...` write to the frame in hand.
 */
export class Parking {
  private free: number;
  /** The slot that is due first, or `NONE` while all are free. */
  private next = NONE;
  private readonly slots: Slots;
  private readonly reasons: Bytes;
  /** The key of each slot's frame, or `NONE` for a free slot. */
  private readonly keys: Column;
  private readonly senders: Column;
  private readonly ends: Column;
  private readonly dueMs: Column;

  constructor(private readonly node: NodeState) {
    const size = node.profile.parkedFrames;
    this.free = size;
    this.slots = allocateSlots(size, node.profile.frameBytes);
    this.reasons = allocateBytes(size);
    this.keys = allocateInts(size, NONE);
    this.senders = allocateShorts(size, NONE);
    this.ends = allocateShorts(size, 0);
    this.dueMs = allocateInts(size, 0);
  }

  /** Parks a copy of a frame for `delayMs`. Returns its slot, or `NONE` if it has no room. `key` must not be `NONE`. */
  park(frame: Bytes, end: number, sender: number, reason: Parked, key: number, delayMs: number): number {
    if (this.next !== NONE && !this.hasRoomFor(key)) return NONE;
    const slot = find(this.keys, NONE, 0);
    this.free--;
    this.reasons[slot] = reason;
    this.keys[slot] = key;
    this.replace(slot, frame, end, sender);
    const dueMs = this.node.after(delayMs);
    this.dueMs[slot] = dueMs;
    if (this.next === NONE || isAfter(this.dueMs[this.next], dueMs)) this.next = slot;
    this.node.requestTick(dueMs);
    return slot;
  }

  private hasRoomFor(key: number): boolean {
    let room = this.free;
    for (let slot = find(this.keys, key, 0); slot !== NONE; slot = find(this.keys, key, slot + 1)) room--;
    return room > 0;
  }

  /** Puts another frame in an occupied slot, which keeps its time. */
  replace(slot: number, frame: Bytes, end: number, sender: number): void {
    store(this.slots, slot, frame, end);
    this.senders[slot] = sender;
    this.ends[slot] = end;
  }

  /** The length of the frame in an occupied slot. */
  lengthIn(slot: number): number {
    return this.ends[slot];
  }

  /** The slot of the frame with `key`, or `NONE`. The key must be one that only one frame can have. */
  slotOf(key: number): number {
    return find(this.keys, key, 0);
  }

  senderIn(slot: number): number {
    return this.senders[slot];
  }

  /** The slot of the frame that has waited longest for `destination`, or `NONE`. */
  private oldestFor(destination: number): number {
    let oldest = NONE;
    for (let slot = find(this.keys, destination, 0); slot !== NONE; slot = find(this.keys, destination, slot + 1)) {
      if (this.reasons[slot] === Parked.Waiting && (oldest === NONE || isAfter(this.dueMs[oldest], this.dueMs[slot])))
        oldest = slot;
    }
    return oldest;
  }

  /** Buffers a frame until there is a route to `destination` (RFC 3561 section 6.3). Returns whether it had room. */
  wait(frame: Bytes, end: number, sender: number, destination: number): boolean {
    if (this.park(frame, end, sender, Parked.Waiting, destination, ROUTE_WAIT_MS) !== NONE) return true;
    this.node.drop(Drop.QueueFull);
    return false;
  }

  /** Lets the router resume with what waited for `destination`, oldest first. */
  release(destination: number): void {
    let delayMs = 0;
    for (let slot = this.oldestFor(destination); slot !== NONE; slot = this.oldestFor(destination)) {
      this.reasons[slot] = Parked.Delayed;
      this.dueMs[slot] = this.node.after(delayMs);
      delayMs += RELEASE_GAP_MS;
    }
    if (delayMs > 0) this.findNext();
  }

  /** Makes the oldest frame that waits for `destination` the frame in hand. Returns whether there was one. */
  takeWaiting(destination: number): boolean {
    const slot = this.oldestFor(destination);
    if (slot !== NONE) this.take(slot);
    return slot !== NONE;
  }

  /** Makes the frame that is most overdue the frame in hand, and says why it was parked. */
  takeDue(): Parked {
    const slot = this.next;
    if (slot === NONE) return Parked.Nothing;
    if (isAfter(this.dueMs[slot], this.node.nowMs)) {
      this.node.requestTick(this.dueMs[slot]);
      return Parked.Nothing;
    }
    this.take(slot);
    return this.reasons[slot];
  }

  /** Makes a slot's frame the frame in hand. */
  take(slot: number): void {
    this.node.end = load(this.slots, slot, this.node.frame);
    this.node.sender = this.senders[slot];
    this.keys[slot] = NONE;
    this.free++;
    if (this.free === this.node.profile.parkedFrames) this.next = NONE;
    else this.findNext();
  }

  private findNext(): void {
    let next = NONE;
    for (let slot = 0, unseen = this.node.profile.parkedFrames - this.free; unseen > 0; slot++) {
      if (this.keys[slot] === NONE) continue;
      unseen--;
      if (next === NONE || isAfter(this.dueMs[next], this.dueMs[slot])) next = slot;
    }
    this.next = next;
    this.node.requestTick(this.dueMs[next]);
  }
}
