import { ADDRESS_BYTES } from '../platform/contract.js';
import type { Application, Bytes, Column, Entropy, Host, Keyring } from '../platform/contract.js';
import { allocateBytes, allocateInts } from '../platform/memory.js';
import { NONE } from './node-id.js';
import { DROP_REASONS } from './outcomes.js';
import type { Drop } from './outcomes.js';
import type { Profile } from './profile.js';

/** Keeps `beats` from overflowing, and is larger than any column. */
const BEAT_MASK = 0xfffffff;

/** Whether a time or a sequence number comes after another. Right across a wrap (RFC 3561 section 6.1). */
export function isAfter(a: number, b: number): boolean {
  return ((a - b) | 0) > 0;
}

/** What a router hands the messages that end at its node. */
export interface Recipient {
  /** The frame in hand holds a payload from `at` to `end`. Returns whether it is wanted. */
  take(origin: number, at: number, end: number, flags: number): boolean;
  /** The frame in hand is a broadcast. */
  takeBroadcast(): void;
}

/** What all the parts of one node share: its identity, its clock, and the frame in hand. */
export class NodeState {
  readonly capacity: number;
  readonly keys: Keyring;
  readonly entropy: Entropy;
  readonly application: Application;
  readonly drops: Column;
  recipient!: Recipient;

  /** The frame in hand: just received, or taken back from a queue. It is changed and sent on in place. */
  readonly frame: Bytes;
  /** Where its message ends. */
  end = 0;
  /** The neighbour that it came from, or this node. */
  sender = NONE;
  /** The address that it came from. Only the link may use it. */
  readonly source: Bytes;
  /** Where new messages are composed, so that the frame in hand survives answering it. */
  readonly txBuffer: Bytes;

  /** When the node next needs a tick. */
  deadlineMs: number;
  /** When a tick must next ask every part what is due. Until then a tick serves only the parked frames. */
  nextTimerMs: number;
  /** True during one tick in each second, when the parts do their housekeeping. */
  isHousekeeping = false;
  private beats = 0;

  constructor(
    readonly id: number,
    readonly profile: Profile,
    host: Host,
    public nowMs: number,
  ) {
    this.capacity = profile.capacity;
    this.keys = host.keys;
    this.entropy = host.entropy;
    this.application = host.application;
    this.drops = allocateInts(DROP_REASONS, 0);
    this.frame = allocateBytes(profile.frameBytes);
    this.txBuffer = allocateBytes(profile.frameBytes);
    this.source = allocateBytes(ADDRESS_BYTES);
    this.deadlineMs = nowMs;
    this.nextTimerMs = nowMs;
  }

  isNode(id: number): boolean {
    return id >= 0 && id < this.capacity;
  }

  /**
   * Counts a dropped frame. Returns false, for a caller that must say whether the frame goes on.
   * @hot
   */
  drop(reason: Drop): boolean {
    // A column wraps alike on every platform.
    this.drops[reason]++;
    return false;
  }

  /** The time that long from now. */
  after(delayMs: number): number {
    return (this.nowMs + delayMs) | 0;
  }

  /**
   * How long until `timeMs`, or 0 once it has come.
   * @hot
   */
  until(timeMs: number): number {
    const remainingMs = (timeMs - this.nowMs) | 0;
    return remainingMs > 0 ? remainingMs : 0;
  }

  /** Whether `timeMs` has come. If not, the part gets a tick when it does. Its next tick forgets that, so ask again. */
  pollTimer(timeMs: number): boolean {
    if (!isAfter(timeMs, this.nowMs)) return true;
    this.armTimer(timeMs);
    return false;
  }

  armTimer(timeMs: number): void {
    if (isAfter(this.nextTimerMs, timeMs)) this.nextTimerMs = timeMs;
    this.requestTick(timeMs);
  }

  /**
   * For the parking, which has its turn in every tick.
   * @hot
   */
  requestTick(timeMs: number): void {
    if (isAfter(this.deadlineMs, timeMs)) this.deadlineMs = timeMs;
  }

  /** A column of times that have all come. Pass it to `refreshExpired` on every beat. */
  allocateTimes(count: number): Column {
    return allocateInts(count, this.nowMs);
  }

  /** After 25 days a time in the past would look like one in the future. This brings one entry a beat up to now. */
  refreshExpired(times: Column, count: number): void {
    const index = this.beats % count;
    times[index] = this.after(this.until(times[index]));
  }

  /**
   * A leaky bucket: charges `costMs` and returns true, unless that would take the debt past `burstMs`.
   * @hot
   */
  spend(buckets: Column, index: number, costMs: number, burstMs: number): boolean {
    let debtMs = (buckets[index] - this.nowMs) | 0;
    debtMs = debtMs > 0 ? debtMs + costMs : costMs;
    if (debtMs > burstMs) return false;
    buckets[index] = this.after(debtMs);
    return true;
  }

  startHousekeeping(): void {
    this.beats = (this.beats + 1) & BEAT_MASK;
    this.isHousekeeping = true;
  }
}
