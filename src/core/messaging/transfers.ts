import type { Bytes, Column, Slots } from '../../platform/contract.js';
import {
  allocateInts,
  allocateShorts,
  allocateSlots,
  copy,
  divide,
  find,
  load,
  read32,
  store,
  write32,
} from '../../platform/memory.js';
import {
  FRAGMENT_BYTES,
  FRAGMENT_GAP_MS,
  MESSAGE_BYTES,
  RETRY_MOST_MS,
  SPARE_FRAGMENTS,
  TRANSFER_MS,
  roundTripMs,
} from '../limits.js';
import { NONE } from '../node-id.js';
import { isAfter } from '../node-state.js';
import type { NodeState } from '../node-state.js';
import { NodeEvent, OUTCOME_BITS, Outcome, SendOption, SendResult, TICKET_MASK } from '../outcomes.js';
import type { RouteTable } from '../routing/route-table.js';
import type { Router } from '../routing/router.js';
import {
  COUNT_SHIFT,
  FRAGMENT_AT,
  KIND_AT,
  Kind,
  NUMBER_AT,
  PLACE_AT,
  RECEIVER_BOOT_AT,
  SENDER_BOOT_AT,
  UPTIME_AT,
  allOf,
} from '../wire/transfer.js';

/** How far a message has got. */
enum Stage {
  /** The message waits behind another for the same destination. */
  Queued,
  /** The message is first in line, and the destination has not answered. */
  Started,
  /** The destination has answered, and has not been sent a fragment that it would take. */
  Answered,
  /** From here on the destination may have the message. */
  Exposed,
}

/** Each message has a row, at the slot of its first fragment. */
enum Field {
  Stage,
  Options,
  /** A bit for each fragment that the destination lacks. */
  Missing,
  /** A bit for each fragment that is still to go in this round. */
  Round,
  Count,
  /** The last wait for an acknowledgement, or 0 after an answer. */
  WaitMs,
  /** When the next fragment or query is to go. */
  DueMs,
  /** When the message became `Exposed`. */
  ExposedMs,
  GiveUpMs,
}

const ROW = Field.GiveUpMs + 1;
/** Stands in place of a number in a slot that holds no fragment. */
const FREE = 0;
/** Stands for a boot count that is not known. A true one starts at 1. */
const UNKNOWN = 0;
/** The allowance for drift, as a shift. Two clocks may differ by one part in 64, far more than any crystal does. */
const DRIFT_SHIFT = 6;

/**
 * The sending end of acknowledged messages. Each destination gets one at a time, in order. A round sends the missing
 * fragments, and its last asks which have arrived.
 */
export class Transfers {
  /** How many slots hold a fragment. */
  used = 0;
  private number = 0;
  private readonly fragments: Slots;
  /** The number of each slot's message. A message's fragments lie in rising slots. */
  private readonly numbers: Column;
  /** Each message's destination, at the slot of its first fragment. The other slots have `NONE`. */
  private readonly destinations: Column;
  private readonly rows: Column;
  /** The boot count that each destination last gave. */
  private readonly boots: Column;

  constructor(
    private readonly node: NodeState,
    private readonly boot: number,
    private readonly routes: RouteTable,
    private readonly router: Router,
  ) {
    const size = node.profile.outgoingFragments;
    this.fragments = allocateSlots(size, FRAGMENT_AT + FRAGMENT_BYTES);
    this.numbers = allocateInts(size, FREE);
    this.destinations = allocateShorts(size, NONE);
    this.rows = allocateInts(ROW * size, 0);
    this.boots = allocateInts(node.capacity, UNKNOWN);
  }

  ticket(): number {
    return this.number & TICKET_MASK;
  }

  add(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    const node = this.node;
    const txBuffer = node.txBuffer;
    const count = length === 0 ? 1 : divide(length + FRAGMENT_BYTES - 1, FRAGMENT_BYTES);
    const isFirst = find(this.destinations, to, 0) === NONE;
    if (length > MESSAGE_BYTES) return SendResult.TooLong;
    if (this.used + count + (isFirst ? 0 : SPARE_FRAGMENTS) > node.profile.outgoingFragments) return SendResult.Full;
    this.used += count;
    this.number = this.number === -1 ? 1 : (this.number + 1) | 0;
    const head = find(this.numbers, FREE, 0);
    write32(txBuffer, NUMBER_AT, this.number);
    write32(txBuffer, SENDER_BOOT_AT, this.boot);
    for (let index = 0; index < count; index++) {
      const slot = find(this.numbers, FREE, head);
      const bytes = index < count - 1 ? FRAGMENT_BYTES : length - index * FRAGMENT_BYTES;
      txBuffer[PLACE_AT] = (count << COUNT_SHIFT) | index;
      copy(txBuffer, FRAGMENT_AT, payload, index * FRAGMENT_BYTES, bytes);
      store(this.fragments, slot, txBuffer, FRAGMENT_AT + bytes);
      this.numbers[slot] = this.number;
    }
    const row = ROW * head;
    this.destinations[head] = to;
    this.rows[row + Field.Stage] = Stage.Queued;
    this.rows[row + Field.Options] = (options & SendOption.Copies) | SendOption.Transfer;
    this.rows[row + Field.Count] = count;
    this.rows[row + Field.GiveUpMs] = node.after(TRANSFER_MS);
    if (isFirst) this.startRound(row, Stage.Started, allOf(count));
    return SendResult.Accepted;
  }

  /** Starts a round of the `missing` fragments. It sends at the next tick, since a frame may be in hand now. */
  private startRound(row: number, stage: Stage, missing: number): void {
    this.rows[row + Field.Stage] = stage;
    this.rows[row + Field.Missing] = missing;
    this.rows[row + Field.Round] = missing;
    this.rows[row + Field.WaitMs] = 0;
    this.rows[row + Field.DueMs] = this.node.nowMs;
    this.node.armTimer(this.node.nowMs);
  }

  /** Sends for each message that is due, or gives it up. The scan ends once it has counted every fragment in use. */
  tick(): void {
    for (let head = 0, unseen = this.used; unseen > 0; head++) {
      const row = ROW * head;
      if (this.destinations[head] === NONE) continue;
      unseen -= this.rows[row + Field.Count];
      if (this.rows[row + Field.Stage] === Stage.Queued || !this.node.isDueElseArm(this.rows[row + Field.DueMs]))
        continue;
      if (this.node.until(this.rows[row + Field.GiveUpMs]) > 0) this.sendNext(head);
      else
        this.settle(
          head,
          this.rows[row + Field.Stage] === Stage.Exposed ? Outcome.Unacknowledged : Outcome.Unreachable,
        );
    }
  }

  /**
   * Sends the next fragment of the round. After a silence it sends only the last that is missing, to ask again.
   * It builds the payload in `node.frame`, which is free in a tick, because the router needs the transmit buffer.
   */
  private sendNext(head: number): void {
    const node = this.node;
    const row = ROW * head;
    const to = this.destinations[head];
    let round = this.rows[row + Field.Round];
    let slot = head;
    let bit = 1;
    while (round === 0 ? 2 * bit <= this.rows[row + Field.Missing] : (round & bit) === 0) {
      slot = find(this.numbers, this.numbers[head], slot + 1);
      bit <<= 1;
    }
    const length = load(this.fragments, slot, node.frame);
    // A query finds the route and the boot count. Until then the message can still fail for certain.
    const isReady =
      this.boots[to] !== UNKNOWN &&
      (this.rows[row + Field.Stage] > Stage.Started || this.routes.nextHopAt(to, node.nowMs) !== NONE);
    round = isReady ? round & ~bit : 0;
    node.frame[KIND_AT] = round !== 0 ? Kind.Fragment : isReady ? Kind.Asking : Kind.Query;
    write32(node.frame, RECEIVER_BOOT_AT, this.boots[to]);
    if (isReady && this.rows[row + Field.Stage] !== Stage.Exposed) {
      this.rows[row + Field.Stage] = Stage.Exposed;
      this.rows[row + Field.ExposedMs] = node.nowMs;
    }
    this.rows[row + Field.Round] = round;
    this.rows[row + Field.DueMs] = node.after(round === 0 ? this.nextWaitMs(row, to) : FRAGMENT_GAP_MS);
    node.armTimer(this.rows[row + Field.DueMs]);
    this.router.send(to, node.frame, isReady ? length : FRAGMENT_AT, this.rows[row + Field.Options]);
  }

  private nextWaitMs(row: number, to: number): number {
    const lastMs = this.rows[row + Field.WaitMs];
    const waitMs =
      lastMs === 0 ? roundTripMs(this.routes.hops[to]) : 2 * lastMs < RETRY_MOST_MS ? 2 * lastMs : RETRY_MOST_MS;
    this.rows[row + Field.WaitMs] = waitMs;
    return waitMs + this.node.entropy.below(waitMs >>> 2);
  }

  /** Serves the acknowledgement at `at` of the frame in hand. */
  acknowledged(from: number, at: number): void {
    const frame = this.node.frame;
    const head = find(this.numbers, read32(frame, at + NUMBER_AT), 0);
    const boot = read32(frame, at + RECEIVER_BOOT_AT);
    if (head === NONE || this.destinations[head] !== from || boot < this.boots[from]) return;
    const row = ROW * head;
    let stage: Stage = this.rows[row + Field.Stage];
    if (stage === Stage.Queued || read32(frame, at + SENDER_BOOT_AT) !== this.boot) return;
    const hasRestarted = boot !== this.boots[from];
    const missing = allOf(this.rows[row + Field.Count]) & ~frame[at + PLACE_AT];
    this.boots[from] = boot;
    if (stage === Stage.Exposed && hasRestarted) {
      // If it restarted before the message first left, the boot that was named cannot have had it.
      const ageMs = (this.node.nowMs - this.rows[row + Field.ExposedMs]) | 0;
      if (read32(frame, at + UPTIME_AT) <= ageMs + (ageMs >>> DRIFT_SHIFT) + 1) {
        this.settle(head, Outcome.Restarted);
        return;
      }
    }
    if (stage === Stage.Started || hasRestarted) stage = Stage.Answered;
    if (missing === 0) this.settle(head, frame[at + KIND_AT] === Kind.Unwanted ? Outcome.Unwanted : Outcome.Delivered);
    else if (hasRestarted || this.rows[row + Field.Round] === 0) this.startRound(row, stage, missing);
  }

  /** Reports a message's outcome, frees its slots, and starts the next message for the same destination. */
  private settle(head: number, outcome: Outcome): void {
    const to = this.destinations[head];
    const number = this.numbers[head];
    this.destinations[head] = NONE;
    this.used -= this.rows[ROW * head + Field.Count];
    for (let slot = head; slot !== NONE; slot = find(this.numbers, number, slot)) this.numbers[slot] = FREE;
    let next = find(this.destinations, to, 0);
    for (let other = next; other !== NONE; other = find(this.destinations, to, other + 1))
      if (isAfter(this.numbers[next], this.numbers[other])) next = other;
    if (next !== NONE) this.startRound(ROW * next, Stage.Started, allOf(this.rows[ROW * next + Field.Count]));
    this.node.application.notify(NodeEvent.Settled, to, ((number & TICKET_MASK) << OUTCOME_BITS) | outcome);
  }
}
