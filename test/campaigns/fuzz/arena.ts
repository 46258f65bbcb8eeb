/** Five strict nodes on the bench, one of them an insider, and the promises that they must keep whatever it sends. */
import assert from 'node:assert/strict';
import type { Endpoint } from '../../../src/core/endpoint.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { Delivery, NodeEvent, Trust } from '../../../src/core/outcomes.js';
import type { SendOption } from '../../../src/core/outcomes.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import type { StackFactory } from '../../../src/core/stacks/index.js';
import type { Host } from '../../../src/platform/contract.js';
import { Random } from '../../../src/sim/random.js';
import { BOARDS, interpretedTables } from '../../../boards/index.js';
import { BenchNode } from '../../support/bench-node.js';
import { checkIntegers, makeStrict, measuring } from '../../support/strict.js';
import { OpenKeyring, bytesIn } from './open-keyring.js';

/** A ring with one chord. The insider relays for some, and can be gone round. */
export const HEARS = [
  [1, 4],
  [0, 2, 4],
  [1, 3],
  [2, 4],
  [0, 1, 3],
];
export const INSIDER = 4;
export const HONEST = [0, 1, 2, 3];
/** No board has this id, and its secret is out. */
export const REVOCABLE = 5;
/** A board's tables, so that they fill, with ids few enough for a random byte to hit one. */
export const PROFILE = { ...interpretedTables(BOARDS['esp32-espruino'], 'espnow'), capacity: 8 };

/** The clocks wrap within a few seconds of the warm-up's end. */
const CLOCK_START_MS = 2 ** 31 - 12_000;
/** Far more than 255 hops of a flood. The bench's radio takes no time, so more in one instant would never end. */
const MOST_FRAMES_AT_ONCE = 5000;

/** Makes an honest node with `create`, and adds whatever watches it. */
export type Equip = (id: number, nowMs: number, host: Host, create: (host: Host) => Endpoint) => Endpoint;
export const STRICT: Equip = (_id, _nowMs, host, create) => makeStrict(create(host));

export class Arena {
  readonly nodes: BenchNode[];
  /** Nothing that the insider's own stack sends arrives, though `onAir` sees it. */
  muted = false;
  private serial = 0;
  /** What honest nodes have sent and nobody has had yet. */
  private readonly owed = new Set<string>();
  private pieces = '';

  constructor(
    private readonly stack: string,
    private readonly onAir: (from: number, frame: Uint8Array) => void,
    equip: Equip,
  ) {
    const create: StackFactory = (id, profile, bench, nowMs) => {
      const keys = new OpenKeyring(id, profile.capacity, INSIDER, REVOCABLE);
      const host = { ...bench, keys, radio: measuring(bench.radio), application: this.judge(id) };
      const start = (given: Host) => STACKS[stack](id, profile, given, nowMs);
      return id === INSIDER ? start(host) : equip(id, nowMs, host, start);
    };
    this.nodes = HEARS.map(
      (_, id) =>
        new BenchNode(create, { id, profile: PROFILE, clockStartMs: CLOCK_START_MS, entropy: new Random(id, 'fuzz') }),
    );
  }

  get nowMs() {
    return this.nodes[0].nowMs;
  }

  /** Sends a message that no other equals. `to` may be `BROADCAST`. */
  send(from: number, to: number, length: number, options: SendOption) {
    const payload = Buffer.alloc(Math.max(length, 4), `${this.serial++};`);
    const { endpoint, clockMs } = this.nodes[from];
    this.owed.add(`${from} ${to} ${payload.toString('latin1')}`);
    if (to === BROADCAST) endpoint.broadcast(payload, payload.length, clockMs);
    else endpoint.send(to, payload, payload.length, clockMs, options);
    this.advance(0);
  }

  /** Hands `to` any bytes, from the address of `from`. */
  inject(from: number, to: number, frame: Uint8Array) {
    this.nodes[to].receive(from, frame);
    this.carry();
  }

  advance(ms: number) {
    const endMs = this.nowMs + ms;
    do {
      const waitsMs = this.nodes.map(({ endpoint, clockMs }) => (endpoint.deadlineMs() - clockMs) | 0);
      const stepMs = Math.max(0, Math.min(endMs - this.nowMs, ...waitsMs));
      for (const node of this.nodes) node.advance(stepMs);
      this.carry();
    } while (this.nowMs < endMs);
  }

  /** What can be told only from the nodes' tables. */
  inspect() {
    for (const id of HONEST) checkIntegers(this.nodes[id].endpoint);
    if (this.stack !== 'levee') return;
    for (const destination of HONEST) {
      for (let at of HONEST) {
        for (let hops = 0; at !== NONE && at !== INSIDER && at !== destination; hops++) {
          assert(hops < HONEST.length, `The route to ${destination} loops`);
          at = this.nodes[at].nextHop(destination);
        }
      }
    }
  }

  private carry() {
    for (let frames = 0; ; frames++) {
      const node = this.nodes.find(({ sent }) => sent.length > 0);
      if (node === undefined) return;
      assert(frames < MOST_FRAMES_AT_ONCE, 'Frames go round without end');
      const { to, bytes } = node.sent.shift()!;
      this.onAir(node.id, bytes);
      if (node.id === INSIDER && this.muted) continue;
      for (const peer of HEARS[node.id]) {
        if ((to === BROADCAST || to === peer) && !node.deaf.has(peer)) this.nodes[peer].receive(node.id, bytes);
      }
    }
  }

  private judge(id: number): Host['application'] {
    const promises = (other: number) => this.stack === 'levee' && id !== INSIDER && other !== INSIDER;
    const checkId = (other: number) => assert(other >= 0 && other < PROFILE.capacity, `Node ${id} reports ${other}`);
    return {
      deliver: (origin, frame, at, length, how) => {
        checkId(origin);
        const text = this.pieces + Buffer.from(bytesIn(frame, at, at + length)).toString('latin1');
        this.pieces = (how & Delivery.More) === 0 ? '' : text;
        if (how === Delivery.Proven && promises(origin))
          assert(this.owed.delete(`${origin} ${id} ${text}`), `Node ${id} has a forged or second message of ${origin}`);
        return this.nodes[id].wanted;
      },
      notify: (event, subject, value) => {
        checkId(subject);
        assert(event !== NodeEvent.Revoked || subject === REVOCABLE, `Node ${id} revokes ${subject}`);
        const blocks = event === NodeEvent.TrustChanged && value === Trust.Blocked;
        assert(!(blocks && promises(subject)), `Node ${id} blocks ${subject}`);
      },
    };
  }
}
