import { ADDRESS_BYTES } from '../platform/contract.js';
import type { Application, Bytes, Column, Entropy, Host, Keyring } from '../platform/contract.js';
import { allocateBytes, allocateInts } from '../platform/memory.js';
import { PAUSE_MS } from './limits.js';
import { NONE } from './node-id.js';
import { DROP_REASONS } from './outcomes.js';
import type { Drop } from './outcomes.js';
import type { Profile } from './profile.js';

/** The mask that keeps the count of housekeeping rounds from overflowing. It is larger than any column. */
const ROUND_MASK = 0xfffffff;

/** Whether a time or a sequence number comes after another. It holds across a wrap (RFC 3561 section 6.1). */
export function isAfter(a: number, b: number): boolean {
  return ((a - b) | 0) > 0;
}

/** The stage after the router, which takes the messages that end at this node. */
export interface Recipient {
  /** Takes the payload that lies from `at` to `end` of the frame in hand. Returns whether it is wanted. */
  take(origin: number, at: number, end: number, flags: number): boolean;
  /** Takes the broadcast in hand. */
  takeBroadcast(): void;
}

/**
 * What all the parts of one node share: its identity, its clock, its timers and two buffers. Neither buffer keeps
 * anything from one call of the host to the next, so a part that needs a frame later must park it or queue it.
 *
 * **The frame in hand** is `frame`, `end` and `sender` together. It has one owner at a time.
 *
 * - In `receive`, the host has filled `frame`, and the link sets `end` and `sender`. The frame then belongs to each
 *   stage in turn: the link, the guard, the router and messaging. Its owner may change it in place.
 * - In `sendResult` and `tick`, no frame is in hand at first. A part may load one, and owns it until it returns or
 *   hands it on. The methods that load one are named `take...`, and the caller must be done with any earlier frame.
 * - `send` and `broadcast` must leave it alone, because the application may call them while a frame is in hand.
 *
 * **The transmit buffer**, `txBuffer`, belongs to whichever part is composing a message, from its first write until it
 * passes the buffer to the transmitter or the parking, which copy it. In between, that part must call nothing else
 * that may send. A part may borrow it as scratch space on the same terms.
 *
 * **Timers** are times that each part keeps for itself. The node keeps only the earliest.
 *
 * - For its `tick` to run at some time, a part calls `armTimer`, and then `isDueElseArm` in each `tick` until it is due.
 * - To learn how far off a time is, it calls `until`, which arms nothing.
 * - Work that is needed about once a second goes in its `housekeep`, which runs in a tick that `isHousekeeping`.
 */
export class NodeState {
  readonly capacity: number;
  readonly keys: Keyring;
  readonly entropy: Entropy;
  readonly application: Application;
  readonly drops: Column;
  recipient!: Recipient;

  /** The bytes of the frame in hand, which was just received or was taken back from a queue. */
  readonly frame: Bytes;
  /** Where the message in `frame` ends, and any link tags begin. */
  end = 0;
  /** The neighbour that the frame in hand came from, or this node. */
  sender = NONE;
  /** The address that the last received frame came from. Only the link may use it. */
  readonly source: Bytes;
  /** The transmit buffer. New messages are composed here, so that the frame in hand survives answering it. */
  readonly txBuffer: Bytes;

  /** When the node next needs a tick. */
  deadlineMs: number;
  /** The earliest timer that any part has armed. Until then a tick serves only the parked frames. */
  nextTimerMs: number;
  /** Whether this is the one tick in each second in which the parts do their housekeeping. */
  isHousekeeping = false;
  /** The rounds of housekeeping so far. Only this class changes it. */
  rounds = 0;
  /** Whether this round is so late that the host must have stopped the node for a while. */
  hasPaused = false;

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

  /** Counts a dropped frame. */
  drop(reason: Drop): void {
    // A column wraps alike on every platform.
    this.drops[reason]++;
  }

  /** The time `delayMs` from now. */
  after(delayMs: number): number {
    return (this.nowMs + delayMs) | 0;
  }

  /** How long until `timeMs`, or 0 once it has come. */
  until(timeMs: number): number {
    const remainingMs = (timeMs - this.nowMs) | 0;
    return remainingMs > 0 ? remainingMs : 0;
  }

  /**
   * Returns true if `timeMs` has come. Otherwise it arms a timer for that time and returns false. The two go together
   * because each run of the parts' `tick` clears all timers, so a part that only tested would not be woken again.
   */
  isDueElseArm(timeMs: number): boolean {
    if (!isAfter(timeMs, this.nowMs)) return true;
    this.armTimer(timeMs);
    return false;
  }

  /** Has every part's `tick` run at `timeMs` or sooner. Each such run clears all timers, so a part must arm again. */
  armTimer(timeMs: number): void {
    if (isAfter(this.nextTimerMs, timeMs)) this.nextTimerMs = timeMs;
    this.requestTick(timeMs);
  }

  /** Asks the host for a tick by `timeMs`, without running the parts' timers. The parking needs no more than that. */
  requestTick(timeMs: number): void {
    if (isAfter(this.deadlineMs, timeMs)) this.deadlineMs = timeMs;
  }

  /** Makes a column of times that have all come. Its owner must pass it to `refreshExpired` in each `housekeep`. */
  allocateTimes(count: number): Column {
    return allocateInts(count, this.nowMs);
  }

  /**
   * Moves one entry of `times` up to now if it has passed, and another entry in each round of housekeeping.
   * Otherwise, after 25 days, a time in the past would look like one in the future.
   */
  refreshExpired(times: Column, count: number): void {
    const index = this.rounds % count;
    times[index] = this.after(this.until(times[index]));
  }

  startHousekeeping(dueMs: number): void {
    this.hasPaused = isAfter(this.nowMs, (dueMs + PAUSE_MS) | 0);
    this.rounds = (this.rounds + 1) & ROUND_MASK;
    this.isHousekeeping = true;
  }
}
