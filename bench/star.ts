/** A hub among eight neighbours, run on Node. Every call to the hub is recorded, and some are picked out to be measured. */
import type { Endpoint } from '../src/core/endpoint.js';
import { DROP_REASONS, Drop, SendOption } from '../src/core/outcomes.js';
import type { Profile } from '../src/core/profile.js';
import { createLevee } from '../src/core/stacks/levee.js';
import { MessageType, TYPE_AT } from '../src/core/wire/frame.js';
import { keyRow, revocationSecret } from '../src/keys/derive.js';
import { RadioStatus } from '../src/platform/contract.js';
import type { Bytes, Host } from '../src/platform/contract.js';
import { HostKeyring } from '../src/platform/keyring.js';
import { MASTER } from '../test/runtimes/mesh.js';
import { slice } from '../test/runtimes/tape.js';

export const HUB = 0;
const NEIGHBOURS = 8;
const [SOURCE, DESTINATION, OUTCAST] = [1, 2, 3];
const AIRTIME_MS = 3;
/** Long enough for every handshake, and for a search. */
const SETTLE_MS = 4000;
const SEARCH_MS = 600;

export const WORKS = ['forward', 'forged', 'replayed', 'blocked', 'request'] as const;
export type Work = (typeof WORKS)[number];

export interface Call {
  readonly name: 'receive' | 'sendResult' | 'tick' | 'revoke';
  readonly values: readonly (number | boolean)[];
  /** What the host puts in the node's `frame` and `source` first. A secret to revoke by goes in `frame`. */
  readonly frame: readonly number[];
  readonly source: readonly number[];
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

export class Star {
  readonly calls: Call[] = [];
  private readonly nodes: Endpoint[] = [];
  private air: Flight[] = [];
  private nowMs = 0;
  private seed = 1;

  constructor(private readonly profile: Profile) {
    for (let id = 0; id <= NEIGHBOURS; id++) this.nodes.push(createLevee(id, profile, this.hostOf(id), 0));
    this.run(SETTLE_MS);
    this.pick('request', this.send(SOURCE, SEARCH_MS), MessageType.Request);
    const [data] = this.pick('forward', this.send(SOURCE, 4 * AIRTIME_MS), MessageType.SealedData);
    if (data.frame.length !== profile.frameBytes) throw new Error('The data frame is not full.');
    this.reject('replayed', SOURCE, data.frame, Drop.Replayed);
    const next = this.intercept(SOURCE);
    this.reject('forged', SOURCE, next.with(-1, next[next.length - 1] ^ 1), Drop.Forged);
    this.send(OUTCAST, SEARCH_MS);
    const last = this.intercept(OUTCAST);
    this.call('revoke', [OUTCAST, this.nowMs], [...revocationSecret(MASTER, OUTCAST)]);
    this.reject('blocked', OUTCAST, last, Drop.Blocked);
  }

  /** Sends the longest message, and returns the hub's calls of the time that follows. */
  private send(from: number, forMs: number): Call[] {
    const { length } = this.calls;
    const payload = new Uint8Array(this.nodes[from].payloadBytes).fill(0x5a);
    this.nodes[from].send(DESTINATION, payload, payload.length, this.nowMs, SendOption.None);
    this.run(forMs);
    return this.calls.slice(length);
  }

  /** A data frame that the hub does not get. */
  private intercept(from: number): number[] {
    this.run(8 * AIRTIME_MS);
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
    const received = calls.slice(0, sentAt + 1).findLast(({ frame }: Call): boolean => frame[TYPE_AT] === type);
    const result = calls.slice(sentAt).find(({ name }: Call): boolean => name === 'sendResult');
    if (received === undefined || result === undefined) throw new Error(`The hub relayed no ${MessageType[type]}.`);
    const picked = [...new Set([received, calls[sentAt], result])];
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
    const call: Call = { name, values, frame, source, sent: [], drops: [] };
    this.calls.push(call);
    this.apply(HUB, call);
    call.drops = slice(this.nodes[HUB].drops, 0, DROP_REASONS);
    return call;
  }

  private apply(id: number, { name, values, frame, source }: Omit<Call, 'sent' | 'drops'>): void {
    const node = this.nodes[id];
    Object.assign(node.frame, frame);
    Object.assign(node.source, source);
    if (name === 'receive') node.receive(frame.length, this.nowMs);
    else if (name === 'sendResult') node.sendResult(true, this.nowMs);
    else if (name === 'revoke') node.revoke(Number(values[0]), node.frame, this.nowMs);
    else node.tick(this.nowMs);
  }

  private run(forMs: number): void {
    const give = (id: number, name: Call['name'], first: Call['values'], flight?: Flight): void => {
      const [values, frame] = [[...first, this.nowMs], flight?.frame ?? []];
      const source = flight === undefined ? [] : addressOf(flight.from);
      if (id === HUB) this.call(name, values, frame, source);
      else this.apply(id, { name, values, frame, source });
    };
    for (const endMs = this.nowMs + forMs; this.nowMs < endMs; this.nowMs++) {
      while (this.air.length > 0 && this.air[0].dueMs <= this.nowMs) {
        const [flight] = this.air.splice(0, 1);
        for (const id of this.nodes.keys()) {
          const inRange = (id === HUB) !== (flight.from === HUB);
          if (inRange && (flight.to === id || flight.to === 0xff)) give(id, 'receive', [flight.frame.length], flight);
        }
        give(flight.from, 'sendResult', [true]);
      }
      for (const [id, node] of this.nodes.entries()) if (node.deadlineMs() <= this.nowMs) give(id, 'tick', []);
    }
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
