import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes } from '../../../platform/memory.js';
import { allocateBuckets, debtMsOf, setDebt, sweepBuckets } from '../../buckets.js';
import {
  CONGESTED_RECEIPT_INTERVAL_MS,
  DETOUR_HOPS,
  ERROR_STRIKE,
  EXCUSES_PER_LEVEL,
  LOSSES_TO_ACT,
  MISSES_TO_ACT,
  RECEIPT_INTERVAL_MS,
  STRIKES_TO_ACT,
  WINDOW_MESSAGES,
  roundTripMs,
} from '../../limits.js';
import type { Pressure } from '../../link/pressure.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Pin } from './pins.js';
import type { Pins } from './pins.js';
import type { Probes } from './probes.js';
import type { AttestedRoutes } from './routes.js';
import type { AttestedSearches } from './searches.js';
import type { Trail } from './trail.js';

/**
 * Notices that this node's data is not arriving, which no link can tell it: a relay may acknowledge a frame and drop
 * it. The destination gives a receipt at intervals. Receipts that stay away, gaps in those that come, and one route
 * error after another are all trouble. A flow in trouble is probed.
 */
export class FlowWatch {
  /** By destination: a bucket that is paid when the next message asks for a receipt, and how many have asked since the last came. */
  private readonly asks: Column;
  private readonly misses: Bytes;
  /** Route errors, which each receipt wears down. */
  private readonly strikes: Bytes;
  /** Messages since the flow last changed its way, up to a window. Earlier losses have been dealt with. */
  private readonly recents: Bytes;
  private excuses = 0;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AttestedRoutes,
    private readonly pins: Pins,
    private readonly probes: Probes,
    private readonly searches: AttestedSearches,
    private readonly trail: Trail,
    private readonly pressure: Pressure,
  ) {
    this.asks = allocateBuckets(node, node.capacity);
    this.misses = allocateBytes(node.capacity);
    this.strikes = allocateBytes(node.capacity);
    this.recents = allocateBytes(node.capacity);
  }

  /** Called before a message is written, since its way may change here, and a probe needs the transmit buffer. */
  review(destination: number): void {
    if (this.misses[destination] < MISSES_TO_ACT || debtMsOf(this.node, this.asks, destination) > 0) return;
    // Not the newest message, which may still be on its way.
    this.act(destination, this.trail.ownBefore(this.trail.ownBefore(NONE, destination), destination));
  }

  /** Whether the message about to leave should ask for a receipt. */
  shouldAsk(destination: number): boolean {
    if (this.recents[destination] < WINDOW_MESSAGES) this.recents[destination]++;
    if (debtMsOf(this.node, this.asks, destination) > 0) return false;
    this.misses[destination]++;
    setDebt(this.node, this.asks, destination, this.patienceMs(destination));
    return true;
  }

  /**
   * A receipt has come for the trail's entry `slot`. `window` has a bit for each message before it, the latest lowest,
   * so a dropper that passes only those that ask is found out too.
   */
  delivered(slot: number, window: number, hops: number): void {
    const destination = this.trail.destinations[slot];
    this.misses[destination] = 0;
    setDebt(
      this.node,
      this.asks,
      destination,
      this.pressure.level > 0 ? CONGESTED_RECEIPT_INTERVAL_MS : RECEIPT_INTERVAL_MS,
    );
    if (this.strikes[destination] > 0) this.strikes[destination]--;
    if (hops > this.routes.hops[destination] + DETOUR_HOPS && this.pins.of(destination) === NONE)
      this.straighten(destination);
    // The window ends at the message that asked. Counting those sent since would reach back to losses already dealt with.
    let recents = this.recents[destination];
    let newer = this.trail.ownBefore(NONE, destination);
    while (recents > 0 && newer !== slot && newer !== NONE) {
      recents--;
      newer = this.trail.ownBefore(newer, destination);
    }
    const gaps = recents < WINDOW_MESSAGES ? ~window & (((1 << recents) - 1) | 0) : ~window;
    let losses = 0;
    for (let rest = gaps; rest !== 0 && losses < LOSSES_TO_ACT; rest &= (rest - 1) | 0) losses++;
    if (losses < LOSSES_TO_ACT) return;
    let lost = slot;
    for (let rest = gaps; (rest & 1) === 0 && lost !== NONE; rest >>>= 1)
      lost = this.trail.ownBefore(lost, destination);
    this.act(destination, lost);
  }

  /** Local repairs have made the route longer (RFC 3561 section 6.12). A relay could fake that, so it is a strike. */
  private straighten(destination: number): void {
    if (this.strikes[destination] > 0) return;
    this.strikes[destination] = ERROR_STRIKE;
    this.searches.search(destination);
  }

  /** A route error has named the trail's entry `slot`. One is a broken link. A relay that drops data can send many. */
  failed(slot: number): void {
    const destination = this.trail.destinations[slot];
    const pin = this.pins.of(destination);
    // Each message that was on its way brings an error, and the first has told all there is to tell.
    if (this.recents[destination] === 0) return;
    if (this.strikes[destination] + ERROR_STRIKE >= STRIKES_TO_ACT) this.act(destination, slot);
    else {
      this.strikes[destination] += ERROR_STRIKE;
      this.misses[destination] = 0;
      this.recents[destination] = 0;
      if (pin !== NONE && this.pins.states[pin] === Pin.Active) this.pins.giveUp(pin);
    }
  }

  /** `lost` is the trail's entry of a message that did not arrive, or `NONE` if the trail has forgotten it. */
  private act(destination: number, lost: number): void {
    let pin = this.pins.of(destination);
    this.misses[destination] = 0;
    this.recents[destination] = 0;
    if (this.isExcused() || (pin !== NONE && this.pins.states[pin] !== Pin.Active)) return;
    if (pin === NONE) pin = this.pins.open(destination);
    if (lost === NONE) this.pins.states[pin] = Pin.Seeking;
    else this.probes.start(pin, lost, this.patienceMs(destination));
  }

  /** How long a receipt or the answers to a probe may take: up to four times as long near congestion. */
  private patienceMs(destination: number): number {
    return roundTripMs(this.routes.hops[destination]) << (this.pressure.level >>> 1);
  }

  /** Congestion explains losses, and searches and probes would add to it. But a dropper can hide behind it. */
  private isExcused(): boolean {
    this.excuses = this.excuses < EXCUSES_PER_LEVEL * (this.pressure.level - 1) ? this.excuses + 1 : 0;
    return this.excuses > 0;
  }

  housekeep(): void {
    sweepBuckets(this.node, this.asks, this.node.capacity);
  }
}
