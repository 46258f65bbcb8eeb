/**
 * The recorded run: five nodes on a lossless radio. Node 0 talks to node 3, by 1 and then by 4.
 *
 *     0 - 1 - 3
 *     |       |
 *     2 ----- 4
 */
import { SendOption } from '../../../src/core/outcomes.js';
import type { Profile } from '../../../src/core/profile.js';
import type { StackFactory } from '../../../src/core/stacks/index.js';
import { keyRow, revocationSecret } from '../../../src/keys/derive.js';
import { ADDRESS_BYTES, RadioStatus } from '../../../src/platform/contract.js';
import type { Host } from '../../../src/platform/contract.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { TapedNode, slice } from './tape.js';

export const PROFILE: Profile = {
  capacity: 32,
  frameBytes: 250,
  bitsPerSecond: 1_000_000,
  radioPeers: 20,
  workMs: 0,
  queueFrames: 8,
  parkedFrames: 4,
  recentRequests: 32,
  trailFrames: 16,
  flows: 4,
  outgoingFragments: 13,
  reassemblies: 2,
};
export const MASTER = new Uint8Array(32).fill(7);

const IDS = [0, 1, 2, 3, 4];
const AIRTIME_MS = 3;
export const BREAK_MS = 9000;
const REBOOT_MS = 16_000;
const END_MS = 24_000;
/** Where each clock starts. Three pass 2^31 during the run, and one passes 0. */
const CLOCKS_MS = [2 ** 31 - 6500, 2 ** 31 - 4000, -7000, 2 ** 31 - 12_000, 0];

const addressOf = (id: number) => [2, 0, 0, 0, 0x80, id];

export class Mesh {
  /** Every life, the one that the reboot ended too. */
  readonly lives: TapedNode[] = [];
  readonly deliveries: { at: number; timeMs: number }[] = [];
  private readonly links = new Set(['0-1', '1-3', '0-2', '2-4', '3-4']);
  private readonly flash = new Map<string, number[]>();
  private readonly nodes: TapedNode[] = [];
  private air: { dueMs: number; sender: TapedNode; to: number[]; frame: number[] }[] = [];
  private timeMs = 0;
  private seed = 1;
  private sends = 0;

  constructor(private readonly create: StackFactory) {
    for (const id of IDS) this.boot(id);
    for (; this.timeMs < END_MS; this.timeMs++) {
      this.act();
      this.carry();
      for (const one of this.nodes)
        if (((this.clock(one.id) - one.node.deadlineMs()) | 0) >= 0) one.tick(this.clock(one.id));
    }
    for (const life of this.lives) life.end();
  }

  private act() {
    const { timeMs, nodes } = this;
    const message = (length: number) => Uint8Array.from({ length }, () => this.random(256));
    if (timeMs > 3000 && timeMs % 500 === 0) {
      const length = timeMs % 4000 === 0 ? nodes[0].node.payloadBytes : this.random(20);
      nodes[0].send(3, message(length), this.clock(0), timeMs % 3000 === 0 ? SendOption.Copies : SendOption.None);
    }
    if (timeMs % 4000 === 3700) nodes[3].send(0, message(5), this.clock(3), SendOption.None);
    if (timeMs % 7000 === 1800) nodes[3].send(2, message(timeMs < 9000 ? 1024 : 9), this.clock(3), SendOption.Reliable);
    if (timeMs % 6000 === 4400) nodes[4].broadcast(message(30), this.clock(4));
    if (timeMs === 5100) nodes[2].send(9, message(1), this.clock(2), SendOption.None);
    if (timeMs === BREAK_MS) this.links.delete('1-3');
    if (timeMs === REBOOT_MS) this.boot(2);
    if (timeMs === END_MS - 2500)
      for (const id of [4, 1]) nodes[0].revoke(id, revocationSecret(MASTER, 1), this.clock(0));
    if (timeMs % 700 === 0) nodes[1].receive(addressOf(9), [...message(this.random(40))], this.clock(1));
    if (timeMs % 5000 === 0) for (const one of nodes) one.inspect(3, this.clock(one.id));
  }

  private carry() {
    const due = this.air.filter(({ dueMs }) => dueMs === this.timeMs);
    this.air = this.air.filter(({ dueMs }) => dueMs > this.timeMs);
    for (const { sender, to, frame } of due) {
      const isBroadcast = to.every((byte) => byte === 0xff);
      const hearers = this.nodes.filter(
        ({ id }) =>
          this.links.has([id, sender.id].sort().join('-')) && (isBroadcast || String(to) === String(addressOf(id))),
      );
      for (const hearer of hearers) {
        hearer.receive(addressOf(sender.id), frame, this.clock(hearer.id));
        if (hearer.id === 1) hearer.receive(addressOf(sender.id), this.spoil(frame), this.clock(1));
      }
      if (this.nodes.includes(sender)) sender.sendResult(isBroadcast || hearers.length > 0, this.clock(sender.id));
    }
  }

  /** A replay, a frame cut short, or one with a byte changed. These get further than noise does. */
  private spoil(frame: number[]) {
    const at = this.random(frame.length);
    return [frame, frame.slice(0, at), frame.with(at, this.random(256))][this.random(3)];
  }

  private clock(id: number) {
    return (CLOCKS_MS[id] + this.timeMs) | 0;
  }

  private random(bound: number) {
    this.seed = (this.seed * 48271) % 0x7fffffff;
    return this.seed % bound;
  }

  private boot(id: number) {
    const nowMs = this.clock(id);
    this.nodes[id] = new TapedNode(id, nowMs, this.hostOf(id), (host) => this.create(id, PROFILE, host, nowMs));
    this.lives.push(this.nodes[id]);
  }

  private hostOf(id: number): Host {
    return {
      keys: new HostKeyring(keyRow(MASTER, id)),
      radio: {
        send: (addresses, at, frame, length) => {
          if (++this.sends % 23 === 0) return RadioStatus.Busy;
          const to = slice(addresses, at, ADDRESS_BYTES);
          this.air.push({
            dueMs: this.timeMs + AIRTIME_MS,
            sender: this.nodes[id],
            to,
            frame: slice(frame, 0, length),
          });
          return RadioStatus.Accepted;
        },
        addPeer: () => true,
        removePeer: () => {},
        restart: () => {},
      },
      storage: {
        read: (record, into) => {
          const bytes = this.flash.get(`${id} ${record}`) ?? [];
          Object.assign(into, bytes);
          return bytes.length;
        },
        write: (record, from, length) => Boolean(this.flash.set(`${id} ${record}`, slice(from, 0, length))),
      },
      entropy: { below: (bound) => this.random(bound) },
      application: { deliver: () => this.deliveries.push({ at: id, timeMs: this.timeMs }) > 0, notify: () => {} },
    };
  }
}
