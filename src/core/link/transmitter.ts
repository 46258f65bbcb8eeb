import { RadioStatus } from '../../platform/contract.js';
import type { Bytes, Radio, Slots } from '../../platform/contract.js';
import { allocateSlots, load, store } from '../../platform/memory.js';
import {
  CALM_SEND_MS,
  CONGESTED_LAG_MS,
  CONGESTED_TIMEOUT_MS,
  RELAY_JITTER_MS,
  RESEND_PAUSE_MS,
  RADIO_ERRORS_BEFORE_DROP,
  RADIO_ERRORS_BEFORE_RESTART,
  RADIO_ERROR_PAUSE_MS,
  RESTART_PAUSE_MS,
  SEND_TIMEOUT_MS,
} from '../limits.js';
import { BROADCAST, NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop, NodeEvent } from '../outcomes.js';
import type { FrameQueue } from '../queues/frame-queue.js';
import { HOP_LIMIT_AT } from '../wire/frame.js';
import { addressAt } from './address-book.js';
import type { AddressBook } from './address-book.js';
import type { Sealer } from './link.js';

/** What the transmitter is doing. The current frame is the one that the radio was last given. */
enum State {
  /** There is no current frame, and the queue is empty. */
  Idle,
  /** The radio has the current frame, and owes its result. */
  Sending,
  /** The radio did not take the current frame, or nobody acknowledged it, and gets another try. */
  BackingOff,
  /** There is no current frame, and the queue waits. */
  Paused,
  /** The current frame has had its last try, and waits for `takeFailed`. */
  Failed,
  /** The current frame has been taken back. The queued frames for the same hop wait for `takeFailed`. */
  Flushing,
}

/**
 * The transmitter feeds the radio one frame at a time, since a send result does not say which frame it is for.
 *
 * Any part may call `send`, `sendOneHop` and `stagger` at any time. They leave the frame in hand as it was, and call no
 * router. Only the node calls `complete`, `takeFailed`, `next` and `tick`, and only while no frame is in hand, because
 * they load frames into `node.frame`.
 *
 * A failed send is work that waits here. If `hasFailed` after `complete`, the node calls `takeFailed` until it returns
 * `NONE`, and then `next`, all before it returns to the host.
 */
export class Transmitter {
  private state = State.Idle;
  /** A copy of the current frame, with its next hop and the node on whose account it goes. */
  private readonly current: Slots;
  private to = NONE;
  private owner = NONE;
  /** When the present try or pause began. */
  private sinceMs = 0;
  private pauseMs = 0;
  /** How many tries of the current frame were not acknowledged. */
  private failures = 0;
  /** How many tries of the current frame the radio did not take. */
  private radioErrors = 0;
  /** While `Flushing`, the first slot of the queue that has not been searched. */
  private flushFrom = 0;
  /**
   * The time that frames have taken beyond `CALM_SEND_MS`, halved each second. A dead link is no sign of congestion.
   */
  private lagMs = 0;

  constructor(
    private readonly node: NodeState,
    private readonly radio: Radio,
    private readonly book: AddressBook,
    private readonly sealer: Sealer,
    private readonly queue: FrameQueue,
  ) {
    this.current = allocateSlots(1, node.profile.frameBytes);
  }

  /**
   * Sends or queues a frame whose hop limit is set. `owner` is the neighbour on whose account it goes, or this node.
   * The message is left as it was. Returns false if the queue has no room for it.
   */
  send(frame: Bytes, end: number, to: number, owner: number): boolean {
    if (this.state !== State.Idle) return this.queue.add(frame, end, to, owner);
    store(this.current, 0, frame, end);
    this.to = to;
    this.owner = owner;
    this.transmit(frame, end);
    return true;
  }

  /** Whether frames have lately had to wait long for the air, or to be sent again and again. */
  isCongested(): boolean {
    return this.lagMs > CONGESTED_LAG_MS;
  }

  /** Holds the next frame back for a random moment, unless others are ahead of it anyway. */
  stagger(): void {
    if (this.state === State.Idle) this.pause(State.Paused, this.node.entropy.below(RELAY_JITTER_MS));
  }

  /** Sends the message in the transmit buffer, with a hop limit of 1. */
  sendOneHop(end: number, to: number, owner: number): void {
    this.node.txBuffer[HOP_LIMIT_AT] = 1;
    this.send(this.node.txBuffer, end, to, owner);
  }

  private transmit(frame: Bytes, end: number): void {
    const length = this.sealer.seal(frame, end, this.to);
    this.state = State.Sending;
    this.sinceMs = this.node.nowMs;
    const status = this.radio.send(this.book.addresses, addressAt(this.to), frame, length);
    if (status !== RadioStatus.Accepted) this.radioFailed(status, frame, length);
  }

  /** Deals with a frame that the radio did not take. An unknown peer is registered and tried again at once. */
  private radioFailed(status: RadioStatus, frame: Bytes, length: number): void {
    if (status === RadioStatus.UnknownPeer) {
      this.book.register(this.to);
      if (this.radio.send(this.book.addresses, addressAt(this.to), frame, length) === RadioStatus.Accepted) return;
    }
    this.radioErrors++;
    if (this.radioErrors === RADIO_ERRORS_BEFORE_RESTART) this.restart();
    if (this.radioErrors < RADIO_ERRORS_BEFORE_DROP)
      this.pause(State.BackingOff, RADIO_ERROR_PAUSE_MS << (this.radioErrors - 1));
    else this.abandon();
  }

  /** Takes the radio's result for the current frame. */
  complete(acknowledged: boolean): void {
    if (this.state !== State.Sending) return;
    if (acknowledged) this.lagMs += (this.node.nowMs - this.sinceMs - (CALM_SEND_MS + this.node.profile.workMs)) | 0;
    if (!acknowledged && this.to !== BROADCAST) this.failed();
    else if (this.sealer.sent(this.to)) this.resend();
    else this.next();
  }

  /** Pauses before another try of a frame that was not acknowledged, or else leaves it for `takeFailed`. */
  private failed(): void {
    this.failures++;
    if (this.sealer.shouldResend(this.to, this.failures, this.sinceMs))
      this.pause(State.BackingOff, this.node.entropy.below(RESEND_PAUSE_MS << (2 * this.failures)));
    else this.state = State.Failed;
  }

  /** Whether failed frames wait for `takeFailed`. Until `next` is called, `send` only queues. */
  hasFailed(): boolean {
    return this.state === State.Failed;
  }

  /**
   * Makes the next failed frame the frame in hand, and returns the hop that it missed, or `NONE` if none is left.
   * The queued frames for that hop fail untried, since each would hold the radio for all its retries. The queue is
   * searched only once, so the work ends even if the router queues a frame for the same hop again.
   */
  takeFailed(): number {
    if (this.state === State.Failed) {
      this.state = State.Flushing;
      this.flushFrom = 0;
      this.node.end = load(this.current, 0, this.node.frame);
      this.node.sender = this.owner;
      return this.to;
    }
    const slot = this.queue.findFor(this.to, this.flushFrom);
    if (slot === NONE) return NONE;
    this.flushFrom = slot + 1;
    this.queue.take(slot);
    return this.to;
  }

  private resend(): void {
    this.transmit(this.node.frame, load(this.current, 0, this.node.frame));
  }

  /** Forgets the current frame, and sends the first one that is queued. */
  next(): void {
    this.failures = 0;
    this.radioErrors = 0;
    this.state = State.Idle;
    if (this.queue.count === 0) return;
    const to = this.queue.takeFirst();
    this.send(this.node.frame, this.node.end, to, this.node.sender);
  }

  tick(): void {
    if (this.node.isHousekeeping) this.lagMs = this.lagMs > 0 ? this.lagMs >>> 1 : 0;
    if (this.state === State.Idle) return;
    const timeoutMs = this.isCongested() ? CONGESTED_TIMEOUT_MS : SEND_TIMEOUT_MS;
    const waitMs = this.state === State.Sending ? timeoutMs : this.pauseMs;
    if (!this.node.isDueElseArm((this.sinceMs + waitMs) | 0)) return;
    if (this.state === State.BackingOff) this.resend();
    else if (this.state === State.Paused) this.next();
    else {
      // The result is lost or late. Only a restart makes sure that it is not taken for the next frame's.
      this.restart();
      this.abandon();
    }
  }

  /** Gives up on the current frame. Nothing is known about the link, so the router is not told. */
  private abandon(): void {
    this.node.drop(Drop.RadioFault);
    this.pause(State.Paused, RESTART_PAUSE_MS);
  }

  private pause(state: State, pauseMs: number): void {
    this.state = state;
    this.sinceMs = this.node.nowMs;
    this.pauseMs = pauseMs;
    this.node.armTimer(this.node.after(pauseMs));
  }

  private restart(): void {
    this.radio.restart();
    this.node.application.notify(NodeEvent.RadioRestarted, this.node.id, 0);
  }
}
