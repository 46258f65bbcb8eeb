/** Plays a strategy against `levee`, with what a rogue board would know and no more. */
import { FalseWitness } from '../../../src/attacks/adaptive/liars.js';
import { OutsiderWormhole } from '../../../src/attacks/adaptive/wormholes.js';
import { Attack } from '../../../src/attacks/attack.js';
import { ATTACKS, assemble, attackClass, leveeKit } from '../../../src/attacks/index.js';
import type { AttackFactory } from '../../../src/attacks/index.js';
import { SECOND_MS } from '../../../src/core/limits.js';
import { BROADCAST } from '../../../src/core/node-id.js';
import type { LeveeStack } from '../../../src/core/stacks/levee.js';
import { isHello } from '../../../src/core/wire/aodv.js';
import * as data from '../../../src/core/wire/data.js';
import { COLLECT_FLAG, DIRECTION_AT, Direction, SEARCH_FLAGS_AT } from '../../../src/core/wire/discovery.js';
import { Label, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { DIGEST_AT, RECEIPT_END, RECEIPT_FROM_AT, VERDICT_AT, Verdict } from '../../../src/core/wire/trail.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { read16, read32 } from '../../../src/platform/memory.js';
import type { Kind, Strategy } from './strategy.js';

const HELD_FRAMES = 16;
const POLL_MS = 20;

function kindOf(frame: Bytes): Kind | undefined {
  const type = frame[TYPE_AT];
  if (type === MessageType.Request) return frame[SEARCH_FLAGS_AT] & COLLECT_FLAG ? 'retried request' : 'first request';
  if (type === MessageType.Reply)
    return isHello(frame) ? 'hello' : frame[DIRECTION_AT] === Direction.Reply ? 'reply' : 'way back';
  if (type === MessageType.Probe) return 'probe';
  if (type === MessageType.Receipt) return frame[VERDICT_AT] === Verdict.Seen ? 'answer to a probe' : 'receipt';
  if (type === MessageType.Error) return 'error';
  if (type !== MessageType.SealedData) return undefined;
  if (frame[data.DATA_FLAGS_AT] & data.ASK_FLAG) return 'data that asks';
  return frame[data.PINNED_COUNT_AT] > 0 ? 'pinned data' : 'routed data';
}

function actionFor(strategy: Strategy, frame: Bytes, { nowMs, entropy }: Attack['node']) {
  const kind = kindOf(frame);
  const turnSeconds = (nowMs / SECOND_MS) % (strategy.honestSeconds + strategy.hostileSeconds);
  const spares = kind === undefined || turnSeconds < strategy.honestSeconds || entropy.below(16) >= strategy.sixteenths;
  return spares ? 'pass' : strategy.actions[kind];
}

function outsider(strategy: Strategy) {
  return class extends OutsiderWormhole {
    protected override carries(frame: Bytes) {
      return actionFor(strategy, frame, this.node) === 'pass';
    }
  };
}

interface Held {
  readonly bytes: Uint8Array;
  readonly end: number;
  readonly to: number;
  readonly digest: number;
  /** Infinite for a frame that is held until a probe asks after it. */
  readonly dueMs: number;
}

function insider(strategy: Strategy) {
  return class extends Attack {
    private held: Held[] = [];
    private readonly witness = new FalseWitness(this.kit);
    private readonly noise = strategy.noise === 'none' ? undefined : new (attackClass(strategy.noise, true))(this.kit);
    private noiseDueMs = 0;

    override hear(length: number, addressed: boolean) {
      this.noise?.hear(length, addressed);
      return true;
    }

    override served() {
      if (strategy.rushes) this.dialect.hurry();
    }

    override tunnelled(length: number) {
      const { node, kit, orders } = this;
      if (strategy.names === 'its partner' && length === RECEIPT_END && kindOf(node.frame) === 'answer to a probe')
        return this.witness.tunnelled(length);
      node.sender = orders.partner;
      node.end = length;
      kit.stack.router.receive();
      this.served();
    }

    override intercept(frame: Bytes, end: number, to: number) {
      const { node } = this;
      const kind = kindOf(frame);
      if (kind === 'hello') return false;
      const isOwnAnswer = kind === 'answer to a probe' && read16(frame, RECEIPT_FROM_AT) === node.id;
      if (isOwnAnswer && strategy.names === 'its partner') return this.witness.intercept(frame, end, to);
      if (kind === 'probe') this.release(({ digest }) => digest === read32(frame, DIGEST_AT));
      const action = actionFor(strategy, frame, node);
      const digest = node.keys.digest(Label.Digest, 0, frame, data.DATA_ORIGIN_AT, end);
      // A probe goes by the same queue as the frame that it has freed, and so stays behind it.
      if (action === 'pass' && kind !== 'probe') return this.tunnel(frame, end, to);
      if (action === 'alter') frame[end - 1] ^= 1;
      if (action === 'pass' || action === 'alter') this.pass(frame, end, to);
      else if (action === 'deny') this.deny(frame, digest);
      else if (action !== 'drop') {
        const dueMs = action === 'delay' ? node.nowMs + strategy.delayMs : Infinity;
        const bytes = (frame as Uint8Array).slice();
        this.held = [...this.held.slice(1 - HELD_FRAMES), { bytes, end, to, digest, dueMs }];
      }
      return true;
    }

    override act() {
      const { node } = this;
      // It keeps its partner for a neighbour, so that its stack relays through the tunnel.
      const { sessions, neighbours } = this.kit.stack as LeveeStack;
      if (strategy.tunnels && !neighbours.has(this.orders.partner)) sessions.open(this.orders.partner, 0);
      if (strategy.claimsCongestion) this.dialect.claimCongestion();
      this.release(({ dueMs }) => dueMs <= node.nowMs);
      if (this.noise === undefined || node.nowMs < this.noiseDueMs) return POLL_MS;
      const pauseMs = this.noise.act();
      this.noiseDueMs = node.nowMs + pauseMs;
      return Math.min(pauseMs, POLL_MS);
    }

    private release(isDue: (one: Held) => boolean) {
      for (const { bytes, end, to } of this.held.filter(isDue)) this.pass(bytes, end, to);
      this.held = this.held.filter((one) => !isDue(one));
    }

    /** Returns whether the frame is for the partner alone. */
    private tunnel(frame: Bytes, end: number, to: number) {
      const isForPartner = to === this.orders.partner;
      const isRequest = to === BROADCAST && frame[TYPE_AT] === MessageType.Request;
      if (!strategy.tunnels || !(isForPartner || isRequest)) return false;
      this.kit.radio.tunnel(frame, end);
      return isForPartner;
    }

    private pass(frame: Bytes, end: number, to: number) {
      if (!this.tunnel(frame, end, to)) this.voice.say(frame, end, to, this.node.id);
    }

    /** The stack mostly sends on at once, and the frame's sender is then still the one that it came from. */
    private deny(frame: Bytes, digest: number) {
      const { node, dialect } = this;
      if (!this.isTransit(frame) || frame !== node.frame) return;
      this.pass(node.txBuffer, dialect.error(read16(frame, data.DATA_DESTINATION_AT), digest), node.sender);
    }
  };
}

/** The built-in attacks, and the strategy under the name `strategy`. */
export function attacksWith(strategy: Strategy): Record<string, AttackFactory> {
  const Chosen = strategy.insider ? insider(strategy) : outsider(strategy);
  return { ...ATTACKS, strategy: (...all) => assemble(leveeKit, Chosen, ...all) };
}
