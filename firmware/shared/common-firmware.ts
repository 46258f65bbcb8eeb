/**
 * The firmware is what every board runs, interpreted or compiled: its node, the timer, the LED and what the console reports.
 *
 * A board's `start` makes one, feeds `console.input`, and calls `readIdentity`. Then it calls `wait`, or else
 * `run`, after which it passes on the radio's frames and results, and the device's timer.
 */
import { reasonOf, verdictOf } from '../../src/api/names.js';
import type { Endpoint } from '../../src/core/endpoint.js';
import { MESSAGE_BYTES, RREQ_RATELIMIT } from '../../src/core/limits.js';
import { BROADCAST, NONE } from '../../src/core/node-id.js';
import type { SendResult } from '../../src/core/outcomes.js';
import {
  Delivery,
  NodeEvent,
  Outcome,
  OUTCOME_BITS,
  OUTCOME_MASK,
  SendOption,
  Trust,
} from '../../src/core/outcomes.js';
import { Label } from '../../src/core/wire/frame.js';
import { NETWORK_KEY, TAG_BYTES } from '../../src/platform/contract.js';
import type { Application, Bytes, Column, Entropy, Radio, Storage } from '../../src/platform/contract.js';
import { allocateShorts, find, read16 } from '../../src/platform/memory.js';
import { boundedText } from './bounded-text.js';
import type { Build } from './build.js';
import { Console } from './console.js';
import type { CommonDevice, LoadableKeyring, Text } from './device.js';
import {
  IDENTITY_CAPACITY_AT,
  IDENTITY_CHANNEL_AT,
  IDENTITY_KEYS_AT,
  IDENTITY_NODE_AT,
  IDENTITY_VERSION,
  identityBytes,
  identityHashesAt,
} from './identity.js';
import { buildFields, eventNames, PROBLEM_BYTES, SELF_TEST_TAGS } from './protocol.js';

/** One step of the LED. Its quick blink changes at every step, and its slow one twice a second. */
export const STEP_MS = 125;
const STEPS_PER_SECOND = 8;
/** A bit for each `NodeEvent` that has a value. */
const VALUED_EVENTS =
  (1 << NodeEvent.Traced) |
  (1 << NodeEvent.TracedHop) |
  (1 << NodeEvent.TrustChanged) |
  (1 << NodeEvent.RouteFound) |
  (1 << NodeEvent.LinkSuspected);

export abstract class CommonFirmware implements Application {
  readonly console: Console;
  /** The mesh node, which exists only once `run` has been called. */
  node!: Endpoint;
  /** Why the board is waiting. It is empty while the board runs. */
  problem = '';
  id = NONE;
  channel = 0;
  /** The board's uptime. */
  seconds = 0;
  /** Whether the node's events are printed on the console. */
  reporting = false;
  /** Each neighbour's `Trust`, and `NONE` for other ids. */
  readonly levels: Column;
  /** The digest of no bytes, by which a host tells one network's keys from another's. */
  private network = 0;
  private keys!: LoadableKeyring;
  /** When the latest `ping` was sent. */
  private pingedMs = 0;
  private neighbours = 0;
  private isAnyBlocked = false;
  /** Which step of this second the LED is in. */
  private step = 0;
  /** The deadline that the device's timer is set for. */
  private armedMs = 0;
  /** The pieces so far of a message that is arriving. */
  private pieces = '';

  constructor(
    private readonly build: Build,
    readonly device: CommonDevice,
    readonly text: Text,
    readonly storage: Storage,
  ) {
    this.levels = allocateShorts(build.profile.capacity, NONE);

    this.console = new Console(this, build, device, text);
  }

  /**
   * Takes the id and the channel from the identity file, which is empty if it is missing. Returns a problem or nothing.
   */
  readIdentity(identity: string): string {
    if (identity === '') return 'no-identity';
    if (identity.length < IDENTITY_KEYS_AT) return 'identity-damaged';
    const head = this.text.bytesOf(this.text.cut(identity, 0, IDENTITY_KEYS_AT));
    if (head[0] !== IDENTITY_VERSION) return 'identity-version';
    const capacity = read16(head, IDENTITY_CAPACITY_AT);
    this.id = read16(head, IDENTITY_NODE_AT);
    this.channel = head[IDENTITY_CHANNEL_AT];
    if (identity.length !== identityBytes(capacity) || this.id >= capacity) return 'identity-damaged';
    return capacity === this.build.profile.capacity ? '' : 'identity-capacity';
  }

  /** The keys in an identity file: the network's key, and then one for each id. */
  keysIn(identity: string): string {
    return this.text.cut(identity, IDENTITY_KEYS_AT, identityHashesAt(this.build.profile.capacity));
  }

  /** The hashes in an identity file, against which revocation secrets are checked. */
  hashesIn(identity: string): string {
    return this.text.cut(identity, identityHashesAt(this.build.profile.capacity), identity.length);
  }

  /** Stays off the air, and tells the console why. */
  wait(problem: string): void {
    this.problem = boundedText(problem, PROBLEM_BYTES);
    this.greet();
  }

  /** Starts the node. */
  run(radio: Radio, keys: LoadableKeyring, entropy: Entropy): void {
    this.keys = keys;

    const host = { radio, keys, entropy, storage: this.storage, application: this };
    this.node = this.build.createNode(this.id, host, this.device.nowMs(), this);
    this.network = keys.digest(Label.Digest, 0, this.node.frame, 0, 0);
    if (this.build.bench !== undefined) this.build.bench.attach(this.device, this.text);
    this.arm();
    this.greet();
  }

  private greet(): void {
    this.startSteps();
    this.device.print(`! hello ${this.state()}`);
  }

  /** Has `passStep` called every `STEP_MS` from now on. */
  protected abstract startSteps(): void;
  /** Gives a whole message to the application, if there is one. Returns whether it is wanted. */
  protected abstract handOver(origin: number, text: string, how: Delivery): boolean;
  /** Tells the application of an event, if there is one. */
  protected abstract announce(event: number, subject: number, value: number): void;

  /** The fields of the greeting. */
  state(): string {
    const build = this.build;
    const fields = `${buildFields(build.board, build.stack, build.radio)}${build.moreFields}`;
    if (this.problem !== '') return `${fields} state=waiting problem=${this.problem}`;
    return `${fields} state=running id=${this.id} capacity=${build.profile.capacity} channel=${this.channel} boot=${this.node.bootCount()}`;
  }

  /** What `status` says of a running board, beyond the greeting. */
  details(): string {
    if (this.problem !== '') return '';
    const max = this.node.maxRequestRate();
    return ` network=${this.network} min=${max === 0 ? 0 : RREQ_RATELIMIT} max=${max}`;
  }

  /** Tags a full frame that starts as zeros under `key`, again and again. Each tag goes into the next one's message. */
  selfTest(key: string): string {
    const frameBytes = this.build.profile.frameBytes;
    // The test borrows the node's frame buffer, in which the node keeps nothing between calls.
    const frame = this.node.frame;
    for (let i = 0; i < frameBytes; i++) frame[i] = 0;
    // The board's own keys are read first, so that no lack of memory keeps them from going back.
    const identity = this.device.readIdentity();
    const ownKeys = this.keysIn(identity);
    const ownHashes = this.hashesIn(identity);
    this.keys.load(0, `${key}${key}`, key);
    const startMs = this.device.nowMs();
    for (let i = 0; i < SELF_TEST_TAGS; i++) this.keys.sign(NETWORK_KEY, Label.Link, i, frame, 0, frameBytes, 0);
    const elapsedMs = (this.device.nowMs() - startMs) | 0;
    this.keys.load(this.id, ownKeys, ownHashes);
    return `ok tag=${this.text.escape(this.text.textOf(frame, 0, TAG_BYTES))} ms=${elapsedMs}`;
  }

  ping(to: number): SendResult {
    this.pingedMs = this.device.nowMs();
    const result = this.node.send(to, this.node.frame, 0, this.pingedMs, SendOption.Trace);
    this.arm();
    return result;
  }

  /** Moves the LED on by a step. It also counts the uptime, because the clock wraps after 25 days. */
  passStep(): void {
    this.step = (this.step + 1) % STEPS_PER_SECOND;
    if (this.step === 0) this.seconds++;
    if (this.problem !== '') return;
    if (this.build.bench !== undefined && this.step === 0) this.build.bench.passSecond();
    if (this.isAnyBlocked) this.device.setLed((this.step & 1) === 0);
    else this.device.setLed(this.neighbours > 0 || this.step < STEPS_PER_SECOND >>> 1);
  }

  /** Passes on a frame that the radio has put in `node.frame`, with its sender's address in `node.source`. */
  receive(length: number): void {
    if (this.build.bench !== undefined && !this.build.bench.admits(this.node.source, this.node.frame, length)) return;
    this.node.receive(length, this.device.nowMs());
    if (this.node.deadlineMs() !== this.armedMs) this.arm();
  }

  sendResult(acknowledged: boolean): void {
    if (this.build.bench === undefined) this.node.sendResult(acknowledged, this.device.nowMs());
    else {
      const verdict = this.build.bench.verdict(acknowledged);
      if (verdict !== NONE) this.node.sendResult(verdict === 1, this.device.nowMs());
    }
    if (this.node.deadlineMs() !== this.armedMs) this.arm();
  }

  tick(): void {
    this.node.tick(this.device.nowMs());
    this.arm();
  }

  /** Sets the device's timer to the node's deadline. */
  arm(): void {
    this.armedMs = this.node.deadlineMs();
    const delayMs = (this.armedMs - this.device.nowMs()) | 0;
    this.device.setTimer(delayMs > 1 ? delayMs : 1);
  }

  post(to: number, text: string, options: SendOption): SendResult {
    const bytes = this.text.bytesOf(text);
    const result =
      to === BROADCAST
        ? this.node.broadcast(bytes, bytes.length, this.device.nowMs())
        : this.node.send(to, bytes, bytes.length, this.device.nowMs(), options);
    if (this.node.deadlineMs() !== this.armedMs) this.arm();
    return result;
  }

  ticket(): number {
    return this.node.ticket();
  }

  revoke(id: number, secret: string): boolean {
    const isTaken = this.node.revoke(id, this.text.bytesOf(secret), this.device.nowMs());
    this.arm();
    return isTaken;
  }

  report(event: string, text: string): void {
    this.device.print(`! ${event} text=${this.text.escape(text)}`);
  }

  deliver(origin: number, frame: Bytes, at: number, length: number, how: Delivery): boolean {
    const text = `${this.pieces}${this.text.textOf(frame, at, at + length)}`;
    this.pieces = (how & Delivery.More) === 0 ? '' : boundedText(text, MESSAGE_BYTES);
    if ((how & Delivery.More) !== 0) return true;
    const marks = `${how === Delivery.Proven ? '' : ' claimed=1'}${(how & Delivery.Broadcast) === 0 ? '' : ' broadcast=1'}`;
    this.device.print(`! message from=${origin}${marks} data=${this.text.escape(text)}`);
    return this.handOver(origin, text, how);
  }

  private reportOutcome(to: number, value: number): void {
    const outcome: Outcome = value & OUTCOME_MASK;
    const reason = outcome === Outcome.Delivered ? '' : ` reason=${reasonOf(outcome)}`;
    this.device.print(`! outcome ticket=${value >>> OUTCOME_BITS} to=${to} status=${verdictOf(outcome)}${reason}`);
  }

  notify(event: number, subject: number, value: number): void {
    this.announce(event, subject, value);
    if (event === NodeEvent.Settled) {
      this.reportOutcome(subject, value);
      return;
    }
    if (event === NodeEvent.NeighbourFound) {
      this.neighbours++;
      this.levels[subject] = this.node.trust(subject);
    } else if (event === NodeEvent.NeighbourLost) {
      this.neighbours--;
      this.levels[subject] = NONE;
    } else if (event === NodeEvent.TrustChanged && this.levels[subject] !== NONE) this.levels[subject] = value;
    if (event <= NodeEvent.TrustChanged) this.isAnyBlocked = find(this.levels, Trust.Blocked, 0) !== NONE;
    if (!this.reporting) return;
    let names = eventNames();
    for (let i = 0; i < event; i++) names = this.text.afterWord(names);
    const shown = event === NodeEvent.Traced ? (this.device.nowMs() - this.pingedMs) | 0 : value;
    const more = ((VALUED_EVENTS >>> event) & 1) === 0 ? '' : ` value=${shown}`;
    this.device.print(`! ${this.text.firstWord(names)} id=${subject}${more}`);
  }
}
