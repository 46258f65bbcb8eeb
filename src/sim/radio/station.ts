/** One radio's MAC: 802.11's distributed coordination function, without RTS and CTS. */
import { NONE } from '../../core/node-id.js';
import { Timer } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { RadioPreset } from '../presets.js';
import type { Random } from '../random.js';
import { BROADCAST_ADDRESS, stationAddress } from './address.js';
import { Frame } from './frame.js';
import type { Medium } from './medium.js';
import type { RateCap } from './rate-cap.js';
import {
  ACK_MICROS,
  ACK_TIMEOUT_MICROS,
  ATTEMPTS,
  FIRST_WINDOW_SLOTS,
  LAST_WINDOW_SLOTS,
  SIFS_MICROS,
  airtimeMicros,
} from './timing.js';

/** A node sends one frame at a time, so the driver's queue only has to hold what a rogue or a timeout adds. */
const DRIVER_QUEUE_FRAMES = 4;

/** What all the radios of a run share. */
export interface Air {
  readonly loop: EventLoop;
  readonly medium: Medium;
  readonly preset: RadioPreset;
  readonly stations: Station[];
  /** Decides when a fault strikes. */
  readonly faultRandom: Random;
  /** Told of each attempt as it starts. */
  onAir(frame: Frame): void;
}

export interface StationListener {
  /** `addressed` is false for a unicast frame to some other radio. */
  heard(frame: Frame, addressed: boolean): void;
  finished(frame: Frame, acknowledged: boolean): void;
}

enum State {
  Idle,
  /** The processor or the rate cap holds the next attempt back. */
  Held,
  Contending,
  Transmitting,
  AwaitingAck,
}

export class Station {
  on = false;
  address: number;
  /** More addresses that it acknowledges and takes frames for. */
  readonly aliases = new Set<number>();
  promiscuous = false;
  /** The chance that it sleeps through a frame. */
  missChance = 0;
  attackCap: RateCap | undefined = undefined;

  private state = State.Idle;
  private readonly queue: Frame[];
  private head = 0;
  private queued = 0;
  private readonly timer = new Timer((): void => this.step());
  /** Those who started to read this radio's last transmission. */
  private readonly readers: number[] = [];
  private readerCount = 0;
  /** Stands in for 802.11's sequence control field, by which a receiver knows a retry of a frame that it has. */
  private sequence = 0;
  private readonly lastSequenceFrom = new Map<number, number>();
  private readonly ackStart = new Timer((): void => this.startAck());
  private readonly ackEnd = new Timer((): void => this.endAck());
  private ackFor = NONE;

  constructor(
    private readonly node: number,
    private readonly air: Air,
    private readonly listener: StationListener,
  ) {
    this.address = stationAddress(node);
    this.queue = Array.from(
      { length: DRIVER_QUEUE_FRAMES },
      (): Frame => new Frame(node, new Uint8Array(air.preset.frameBytes)),
    );
  }

  /** The frame to fill in before `enqueue`, or undefined if the queue is full. */
  vacancy(): Frame | undefined {
    return this.queued < DRIVER_QUEUE_FRAMES ? this.queue[(this.head + this.queued) % DRIVER_QUEUE_FRAMES] : undefined;
  }

  enqueue(): void {
    this.queued++;
    if (this.state === State.Idle) this.startFrame();
  }

  /** Forgets the queue. A frame that is on the air is cut short, and nobody receives it. */
  reset(): void {
    for (const timer of [this.timer, this.ackStart, this.ackEnd]) this.air.loop.cancel(timer);
    this.air.medium.withdraw(this.node);
    this.state = State.Idle;
    this.queued = 0;
  }

  private startFrame(): void {
    this.queue[this.head].attempt = 0;
    this.sequence++;
    this.contend();
  }

  private contend(): void {
    const { loop, medium } = this.air;
    const frame = this.queue[this.head];
    const allowedMicros = Math.max(frame.readyMicros, frame.marked && this.attackCap ? this.attackCap.nextMicros() : 0);
    if (allowedMicros > loop.nowMicros) {
      this.state = State.Held;
      loop.set(this.timer, allowedMicros);
    } else {
      this.state = State.Contending;
      loop.set(this.timer, medium.contend(this.node, FIRST_WINDOW_SLOTS, loop.nowMicros));
    }
  }

  private step(): void {
    const frame = this.queue[this.head];
    if (this.state === State.Contending) this.takeTurn(frame);
    else if (this.state === State.Transmitting) this.endTransmission(frame);
    else if (this.state === State.AwaitingAck) this.retry(frame);
    else this.contend();
  }

  private takeTurn(frame: Frame): void {
    const { loop, medium, preset } = this.air;
    const turnMicros = medium.turnMicros(this.node);
    if (turnMicros > loop.nowMicros) return loop.set(this.timer, turnMicros);
    medium.withdraw(this.node);
    frame.attempt++;
    if (frame.marked) this.attackCap?.spend(loop.nowMicros);
    this.state = State.Transmitting;
    const wantsAck = frame.destination !== BROADCAST_ADDRESS;
    this.transmit(airtimeMicros(frame.length, preset.bitsPerSecond), wantsAck, this.timer);
    this.air.onAir(frame);
  }

  private transmit(micros: number, wantsAck: boolean, atEnd: Timer): void {
    const { loop, medium } = this.air;
    this.readerCount = medium.transmit(this.node, loop.nowMicros, loop.nowMicros + micros, wantsAck, this.readers);
    loop.set(atEnd, loop.nowMicros + micros);
  }

  private endTransmission(frame: Frame): void {
    const { loop, medium, stations } = this.air;
    const broadcast = frame.destination === BROADCAST_ADDRESS;
    for (let i = 0; i < this.readerCount; i++) {
      const reader = this.readers[i];
      if (medium.received(reader, this.node, loop.nowMicros)) stations[reader].take(frame, broadcast, this.sequence);
    }
    // A receiver's application may have switched this node off.
    if (this.state !== State.Transmitting) return;
    if (broadcast) return this.finish(true);
    this.state = State.AwaitingAck;
    loop.set(this.timer, loop.nowMicros + ACK_TIMEOUT_MICROS);
  }

  private take(frame: Frame, broadcast: boolean, sequence: number): void {
    if (!this.on || this.air.faultRandom.chance(this.missChance)) return;
    if (broadcast) return this.listener.heard(frame, true);
    const addressed = frame.destination === this.address || (this.promiscuous && this.aliases.has(frame.destination));
    if (addressed) {
      this.ackFor = frame.transmitter;
      this.air.loop.set(this.ackStart, this.air.loop.nowMicros + SIFS_MICROS);
    } else if (!this.promiscuous) return;
    if (this.lastSequenceFrom.get(frame.transmitter) === sequence) return;
    this.lastSequenceFrom.set(frame.transmitter, sequence);
    this.listener.heard(frame, addressed);
  }

  private startAck(): void {
    this.transmit(ACK_MICROS, false, this.ackEnd);
  }

  private endAck(): void {
    const { loop, medium, stations } = this.air;
    for (let i = 0; i < this.readerCount; i++) {
      const reader = this.readers[i];
      if (!medium.received(reader, this.node, loop.nowMicros)) continue;
      if (reader === this.ackFor && stations[reader].state === State.AwaitingAck) stations[reader].finish(true);
    }
  }

  private retry(frame: Frame): void {
    if (frame.attempt === ATTEMPTS) return this.finish(false);
    const windowSlots = Math.min(FIRST_WINDOW_SLOTS << frame.attempt, LAST_WINDOW_SLOTS);
    this.air.medium.backOff(this.node, windowSlots, this.air.loop.nowMicros);
    this.contend();
  }

  private finish(acknowledged: boolean): void {
    const { loop, medium } = this.air;
    const frame = this.queue[this.head];
    loop.cancel(this.timer);
    medium.backOff(this.node, FIRST_WINDOW_SLOTS, loop.nowMicros);
    this.head = (this.head + 1) % DRIVER_QUEUE_FRAMES;
    this.state = State.Idle;
    if (--this.queued > 0) this.startFrame();
    this.listener.finished(frame, acknowledged);
  }
}
