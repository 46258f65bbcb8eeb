/** One real node on a bench: a scripted host, frames made by hand, and virtual time. */
import type { Endpoint } from '../../src/core/endpoint.js';
import { BROADCAST } from '../../src/core/node-id.js';
import { DROP_REASONS, Drop, SendOption } from '../../src/core/outcomes.js';
import type { NodeEvent } from '../../src/core/outcomes.js';
import type { Profile } from '../../src/core/profile.js';
import { STACKS } from '../../src/core/stacks/index.js';
import type { StackFactory } from '../../src/core/stacks/index.js';
import { keyRow } from '../../src/keys/derive.js';
import { RadioStatus } from '../../src/platform/contract.js';
import type { Bytes, Entropy, Host } from '../../src/platform/contract.js';
import { HostKeyring } from '../../src/platform/keyring.js';
import { bytes16, decodeFrame, encodeFrame } from './bench-frames.js';
import type { Kind, Message } from './bench-frames.js';

export const BENCH_MASTER = new Uint8Array(32).fill(7);

export const BENCH_PROFILE: Profile = {
  capacity: 64,
  frameBytes: 250,
  bitsPerSecond: 1_000_000,
  radioPeers: 20,
  workMs: 0,
  queueFrames: 16,
  parkedFrames: 32,
  recentRequests: 64,
  trailFrames: 32,
  flows: 16,
  outgoingFragments: 13,
  reassemblies: 2,
};

export interface BenchOptions {
  readonly id?: number;
  readonly profile?: Partial<Profile>;
  readonly clockStartMs?: number;
  readonly master?: Uint8Array;
  /** By default every draw is 0: nothing is jittered, and the node beats on each whole second. */
  readonly entropy?: Entropy;
}

/** A frame that the node gave its radio. */
export type Sent = Message & { to: number; ttl: number; atMs: number; bytes: Uint8Array };

/** A node that asks for more ticks than this in one millisecond is spinning. */
const MAX_TICKS_AT_ONCE = 1000;

const slice = (bytes: Bytes, at: number, length: number) => (bytes as Uint8Array).slice(at, at + length);

export class BenchNode {
  readonly id: number;
  readonly profile: Profile;
  readonly host: Host;
  endpoint: Endpoint;
  /** Virtual time, from 0. The node's own clock is `clockMs`. */
  nowMs = 0;
  sent: Sent[] = [];
  readonly delivered: { origin: number; payload: number[] }[] = [];
  readonly events: { event: NodeEvent; subject: number; value: number; atMs: number }[] = [];
  /** The application's verdict on each message. */
  wanted = true;
  /** Neighbours that acknowledge no unicast frame. */
  readonly deaf = new Set<number>();
  private stalled = false;
  private owedResult: boolean | undefined;
  private readonly create: StackFactory;

  constructor(
    stack: string | StackFactory,
    private readonly options: BenchOptions = {},
  ) {
    this.id = options.id ?? 0;
    this.profile = { ...BENCH_PROFILE, ...options.profile };
    this.create = typeof stack === 'string' ? STACKS[stack] : stack;
    this.host = this.scriptHost();
    this.endpoint = this.create(this.id, this.profile, this.host, this.clockMs);
    this.advance(0);
  }

  get clockMs() {
    return ((this.options.clockStartMs ?? 0) + this.nowMs) | 0;
  }

  /** Starts a new node on the same flash. */
  reboot() {
    this.owedResult = undefined;
    this.endpoint = this.create(this.id, this.profile, this.host, this.clockMs);
    this.advance(0);
  }

  /** Hands the node any bytes, from the MAC address of node `from`. */
  receive(from: number, frame: Uint8Array) {
    (this.endpoint.frame as Uint8Array).set(frame.subarray(0, this.profile.frameBytes));
    (this.endpoint.source as Uint8Array).set([2, 0, 0, 0, ...bytes16(from)]);
    this.endpoint.receive(frame.length, this.clockMs);
    this.advance(0);
  }

  /** Hands the node a message on the open link. */
  hear(from: number, message: Message, ttl?: number) {
    this.receive(from, encodeFrame(from, message, ttl));
  }

  send(to: number, ...payload: number[]) {
    const result = this.endpoint.send(to, Uint8Array.from(payload), payload.length, this.clockMs, SendOption.None);
    this.advance(0);
    return result;
  }

  /** Runs the node's timers when it asks, and no sooner. The radio takes no time. */
  advance(ms: number) {
    const endMs = this.nowMs + ms;
    for (let ticks = 0; ticks < MAX_TICKS_AT_ONCE; ticks++) {
      this.giveResults();
      const waitMs = Math.max(0, (this.endpoint.deadlineMs() - this.clockMs) | 0);
      if (this.nowMs + waitMs > endMs) {
        this.nowMs = endMs;
        return;
      }
      if (waitMs > 0) ticks = 0;
      this.nowMs += waitMs;
      this.endpoint.tick(this.clockMs);
    }
    throw new Error(`Node ${this.id} keeps asking for a tick at ${this.nowMs} ms`);
  }

  /** The radio keeps the next frame for as long as `meanwhile` runs, so that the rest queue up. */
  stall(meanwhile: () => void) {
    this.stalled = true;
    meanwhile();
    this.stalled = false;
    this.advance(0);
  }

  /** Forgets all that was sent, and returns the frames of one kind, or else all but HELLOs. */
  take(kind?: Kind) {
    const frames = this.sent.filter((frame) => (kind === undefined ? frame.kind !== 'hello' : frame.kind === kind));
    this.sent = [];
    return frames;
  }

  nextHop(destination: number) {
    return this.endpoint.nextHop(destination, this.clockMs);
  }

  route(destination: number) {
    const { endpoint } = this;
    const sequence = endpoint.sequence(destination) >>> 0;
    return { via: this.nextHop(destination), hops: endpoint.hopCount(destination), sequence };
  }

  /** The counters that are not 0, by name. */
  drops(): Partial<Record<keyof typeof Drop, number>> {
    const counts = Array.from({ length: DROP_REASONS }, (_, reason) => [Drop[reason], this.endpoint.drops[reason]]);
    return Object.fromEntries(counts.filter(([, count]) => count !== 0) as [string, number][]);
  }

  notified(event: NodeEvent) {
    return this.events.filter((entry) => entry.event === event);
  }

  private giveResults() {
    while (this.owedResult !== undefined && !this.stalled) {
      const acknowledged = this.owedResult;
      this.owedResult = undefined;
      this.endpoint.sendResult(acknowledged, this.clockMs);
    }
  }

  private scriptHost(): Host {
    const flash = new Map<number, Uint8Array>();
    return {
      keys: new HostKeyring(keyRow(this.options.master ?? BENCH_MASTER, this.id)),
      entropy: this.options.entropy ?? { below: () => 0 },
      radio: {
        send: (addresses, at, frame, length) => {
          const to = addresses[at] === 0xff ? BROADCAST : (addresses[at + 4] << 8) | addresses[at + 5];
          const bytes = slice(frame, 0, length);
          this.sent.push({ ...decodeFrame(bytes), to, ttl: bytes[1], atMs: this.nowMs, bytes });
          this.owedResult = !this.deaf.has(to);
          return RadioStatus.Accepted;
        },
        addPeer: () => true,
        removePeer: () => undefined,
        restart: () => (this.owedResult = undefined),
      },
      storage: {
        read: (record, into) => {
          const saved = flash.get(record) ?? [];
          (into as Uint8Array).set(saved);
          return saved.length;
        },
        write: (record, from, length) => {
          flash.set(record, slice(from, 0, length));
          return true;
        },
      },
      application: {
        deliver: (origin, frame, at, length) => {
          this.delivered.push({ origin, payload: [...slice(frame, at, length)] });
          return this.wanted;
        },
        notify: (event, subject, value) => void this.events.push({ event, subject, value, atMs: this.nowMs }),
      },
    };
  }
}

/** Carries frames between neighbours in a line of nodes until none is left, and returns them. No time passes. */
export function carryAlong(line: readonly BenchNode[]): Sent[] {
  const carried: Sent[] = [];
  while (line.some((node) => node.sent.length > 0)) {
    line.forEach((node, i) => {
      for (const frame of node.sent.splice(0)) {
        carried.push(frame);
        for (const peer of [line[i - 1], line[i + 1]] as (BenchNode | undefined)[]) {
          if (peer && (frame.to === BROADCAST || frame.to === peer.id)) peer.receive(node.id, frame.bytes);
        }
      }
    });
  }
  return carried;
}
