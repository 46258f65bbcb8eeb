/** A hub among eight neighbours, run on Node. Every call to the hub is recorded, and some are picked out to be measured. */
import type { Work } from '../../boards/costs.js';
import type { Endpoint } from '../../src/core/endpoint.js';
import { HELLO_INTERVAL_MS } from '../../src/core/limits.js';
import { DROP_REASONS, Drop, SendOption } from '../../src/core/outcomes.js';
import type { Profile } from '../../src/core/profile.js';
import { createLevee } from '../../src/core/stacks/levee.js';
import { MessageType, TYPE_AT } from '../../src/core/wire/frame.js';
import { keyRow, revocationSecret } from '../../src/keys/derive.js';
import { RadioStatus } from '../../src/platform/contract.js';
import type { Bytes, Host } from '../../src/platform/contract.js';
import { HostKeyring } from '../../src/platform/keyring.js';
import { MASTER } from '../compiler/runtimes/mesh.js';
import { slice } from '../compiler/runtimes/tape.js';

export const HUB = 0;
const NEIGHBOURS = 8;
const [SOURCE, DESTINATION, OUTCAST] = [1, 2, 3];
/** These hear each other too, which is enough neighbours for them to broadcast a request back at the hub. */
const CLIQUE = [6, 7, 8];
const AIRTIME_MS = 3;
const PAYLOAD = 0x5a;
/** Long enough for every handshake, and for a search. */
const SETTLE_MS = 4000;
const SEARCH_MS = 600;

export interface Call {
  readonly name: 'receive' | 'sendResult' | 'tick' | 'revoke' | 'send';
  /** A string names one of the bundle's exports. */
  readonly values: readonly (number | boolean | string)[];
  /** What the host puts in the node's `frame` and `source` first. A secret to revoke by goes in `frame`. */
  readonly frame: readonly number[];
  readonly source: readonly number[];
  readonly atMs: number;
  /** The frame that the call gave the radio, if any, and the drop counters after it. */
  sent: number[];
  drops: number[];
  work?: Work;
}

interface Flight {
  readonly dueMs: number;
  readonly from: number;
  /** 255 for a broadcast. */
  readonly to: number;
  readonly frame: number[];
}

function addressOf(id: number): number[] {
  return [2, 0, 0, 0, 0, id];
}

function hears(a: number, b: number): boolean {
  return a !== b && (a === HUB || b === HUB || (CLIQUE.includes(a) && CLIQUE.includes(b)));
}

function received(calls: readonly Call[], type: MessageType): Call[] {
  return calls.filter(({ frame }: Call): boolean => frame[TYPE_AT] === type);
}

export class Star {
  readonly calls: Call[] = [];
  private readonly nodes: Endpoint[] = [];
  private air: Flight[] = [];
  private nowMs = 0;
  private seed = 1;

  constructor(private readonly profile: Profile) {
    for (let id = 0; id <= NEIGHBOURS; id++) this.nodes.push(createLevee(id, profile, this.hostOf(id), 0));
    this.run(SETTLE_MS);
    this.pickHellos(this.run(2 * HELLO_INTERVAL_MS));
    const search = this.send(SOURCE, SEARCH_MS);
    this.pick('request', search, MessageType.Request);
    this.last('repeat', received(search, MessageType.Request).slice(1));
    const [data] = this.pick('forward', this.send(SOURCE, 4 * AIRTIME_MS), MessageType.SealedData);
    if (data.frame.length !== profile.frameBytes) throw new Error('The data frame is not full.');
    this.reject('replayed', SOURCE, data.frame, Drop.Replayed);
    const next = this.intercept(SOURCE);
    this.reject('forged', SOURCE, next.with(-1, next[next.length - 1] ^ 1), Drop.Forged);
    this.send(OUTCAST, SETTLE_MS);
    this.pickEnds();
    const last = this.intercept(OUTCAST);
    this.call('revoke', [OUTCAST, this.nowMs], [...revocationSecret(MASTER, OUTCAST)]);
    this.reject('blocked', OUTCAST, last, Drop.Blocked);
  }

  /** Sends the longest message, and returns the hub's calls of the time that follows. */
  private send(from: number, forMs: number, to: number = DESTINATION): Call[] {
    const payload = new Uint8Array(this.nodes[from].payloadBytes).fill(PAYLOAD);
    this.nodes[from].send(to, payload, payload.length, this.nowMs, SendOption.None);
    return this.run(forMs);
  }

  /** A neighbour's HELLO, and the tick that does the second's housekeeping and sends the hub's own. */
  private pickHellos(calls: Call[]): void {
    const beats = calls.filter(({ name, sent }: Call): boolean => name === 'tick' && sent.length > 0);
    this.last('hello', received(calls, MessageType.Reply));
    this.last('beat', beats);
  }

  /** A message from the hub, and one to it. Each is the second of its flow, and so asks for no receipt. */
  private pickEnds(): void {
    const { payloadBytes } = this.nodes[HUB];
    const originate = (): Call[] => {
      this.runUntilQuiet();
      const values = [DESTINATION, 'frame', payloadBytes, this.nowMs, SendOption.None];
      return [this.call('send', values, Array<number>(payloadBytes).fill(PAYLOAD)), ...this.run(4 * AIRTIME_MS)];
    };
    originate();
    const [sent, ...after] = originate();
    if (sent.sent.length !== this.profile.frameBytes) throw new Error('The hub sent no full frame.');
    sent.work = 'originate';
    this.last('originate', after.filter(({ name }: Call): boolean => name === 'sendResult').slice(0, 1));
    this.send(SOURCE, SEARCH_MS, HUB);
    this.last('deliver', received(this.send(SOURCE, 4 * AIRTIME_MS, HUB), MessageType.SealedData));
  }

  private runUntilQuiet(): void {
    this.run(8 * AIRTIME_MS);
    while (this.air.length > 0) this.run(1);
  }

  private last(work: Work, calls: Call[]): void {
    if (calls.length === 0) throw new Error(`The hub did no work of the kind "${work}".`);
    calls[calls.length - 1].work = work;
  }

  /** A data frame that the hub does not get. */
  private intercept(from: number): number[] {
    this.runUntilQuiet();
    this.send(from, 0);
    const flight = this.air.find((one: Flight): boolean => one.from === from);
    if (flight?.frame.length !== this.profile.frameBytes) throw new Error(`Node ${from} has sent no full frame.`);
    this.air = this.air.filter((one: Flight): boolean => one !== flight);
    this.nodes[from].sendResult(true, this.nowMs);
    return flight.frame;
  }

  /** The call that sent a frame of that type on, the one that received it, and its send result. */
  private pick(work: Work, calls: Call[], type: MessageType): Call[] {
    const sentAt = calls.findIndex(({ sent }: Call): boolean => sent[TYPE_AT] === type);
    const taken = received(calls.slice(0, sentAt + 1), type).at(-1);
    const result = calls.slice(sentAt).find(({ name }: Call): boolean => name === 'sendResult');
    if (taken === undefined || result === undefined) throw new Error(`The hub relayed no ${MessageType[type]}.`);
    const picked = [...new Set([taken, calls[sentAt], result])];
    for (const call of picked) call.work = work;
    return picked;
  }

  private reject(work: Work, from: number, frame: readonly number[], reason: Drop): void {
    const before = this.nodes[HUB].drops[reason];
    const call = this.call('receive', [frame.length, this.nowMs], frame, addressOf(from));
    if (call.drops[reason] !== before + 1) throw new Error(`The hub did not drop a frame as ${Drop[reason]}.`);
    call.work = work;
  }

  private call(name: Call['name'], values: Call['values'], frame: Call['frame'] = [], source: number[] = []): Call {
    const call: Call = { name, values, frame, source, atMs: this.nowMs, sent: [], drops: [] };
    this.calls.push(call);
    this.apply(HUB, call);
    call.drops = slice(this.nodes[HUB].drops, 0, DROP_REASONS);
    return call;
  }

  private apply(id: number, { name, values, frame, source }: Omit<Call, 'atMs' | 'sent' | 'drops'>): void {
    const node = this.nodes[id];
    Object.assign(node.frame, frame);
    Object.assign(node.source, source);
    if (name === 'receive') node.receive(frame.length, this.nowMs);
    else if (name === 'sendResult') node.sendResult(true, this.nowMs);
    else if (name === 'revoke') node.revoke(Number(values[0]), node.frame, this.nowMs);
    else if (name === 'send') node.send(DESTINATION, node.frame, frame.length, this.nowMs, SendOption.None);
    else node.tick(this.nowMs);
  }

  /** Returns the hub's calls of that time. */
  private run(forMs: number): Call[] {
    const { length } = this.calls;
    const give = (id: number, name: Call['name'], first: Call['values'], flight?: Flight): void => {
      const [values, frame] = [[...first, this.nowMs], flight?.frame ?? []];
      const source = flight === undefined ? [] : addressOf(flight.from);
      if (id === HUB) this.call(name, values, frame, source);
      else this.apply(id, { name, values, frame, source });
    };
    for (const endMs = this.nowMs + forMs; this.nowMs < endMs;) {
      this.nowMs++;
      // Ticks come first, since a board's timer never fires in the millisecond in which it was set.
      for (const [id, node] of this.nodes.entries()) if (node.deadlineMs() <= this.nowMs) give(id, 'tick', []);
      while (this.air.length > 0 && this.air[0].dueMs <= this.nowMs) {
        const [flight] = this.air.splice(0, 1);
        for (const id of this.nodes.keys()) {
          if (hears(id, flight.from) && (flight.to === id || flight.to === 0xff))
            give(id, 'receive', [flight.frame.length], flight);
        }
        give(flight.from, 'sendResult', [true]);
      }
    }
    return this.calls.slice(length);
  }

  private hostOf(from: number): Host {
    const send = (addresses: Bytes, at: number, bytes: Bytes, length: number): RadioStatus => {
      const frame = slice(bytes, 0, length);
      this.air.push({ dueMs: this.nowMs + AIRTIME_MS, from, to: addresses[at + 5], frame });
      if (from === HUB) this.calls[this.calls.length - 1].sent = frame;
      return RadioStatus.Accepted;
    };
    // The hub's draws need no recording: hub.d.ts has the same rule.
    const below = (bound: number): number =>
      from === HUB ? bound >>> 1 : (this.seed = (this.seed * 48271) % 0x7fffffff) % bound;
    return {
      keys: new HostKeyring(keyRow(MASTER, from)),
      radio: { send, addPeer: (): boolean => true, removePeer: (): void => {}, restart: (): void => {} },
      storage: { read: (): number => 0, write: (): boolean => true },
      entropy: { below },
      application: { deliver: (): boolean => true, notify: (): void => {} },
    };
  }
}
