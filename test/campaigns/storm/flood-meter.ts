/** Promise 6: holds the requests that honest nodes relay, as heard on the air, to the shares that bound them. */
import { OWN_REQUEST_COST_MS, RELAY_BURST_MS, RELAY_COST_MS, REQUEST_BURST_MS } from '../../../src/core/limits.js';
import {
  HOP_COUNT_AT,
  REQUEST_ID_AT,
  REQUEST_END,
  REQUEST_ORIGINATOR_AT,
  readNode,
} from '../../../src/core/wire/aodv.js';
import { MICROS_PER_MS } from '../../../src/sim/event-loop.js';
import type { AirFrame } from '../../../src/sim/simulation.js';
import { BUNCHING_MS } from './limits.js';

/** An answered request costs half, and the air does not show which were. */
const LEAST_OWN_COST_MS = OWN_REQUEST_COST_MS / 2;
const EVERYONE = -1;

/** One node, from one boot to the next. */
export class FloodMeter {
  /** A request is one, to however many neighbours it is sent. */
  private readonly relayed = new Set<string>();
  /** Leaky buckets: when what was relayed for each neighbour, and for `EVERYONE`, is paid off. */
  private readonly paidMs = new Map<number, number>();

  /** Takes a request that the node sent, and returns the share that it broke, if any. */
  charge({ bytes, atMicros }: AirFrame): string | undefined {
    const name = bytes.subarray(REQUEST_ID_AT, REQUEST_END).join();
    if (bytes[HOP_COUNT_AT] === 0 || this.relayed.has(name)) return undefined;
    this.relayed.add(name);
    const nowMs = atMicros / MICROS_PER_MS;
    const neighbour = readNode(bytes, REQUEST_ORIGINATOR_AT);
    if (!this.spend(EVERYONE, nowMs, RELAY_COST_MS, RELAY_BURST_MS)) return 'all its neighbours';
    if (bytes[HOP_COUNT_AT] > 1 || this.spend(neighbour, nowMs, LEAST_OWN_COST_MS, REQUEST_BURST_MS)) return undefined;
    return `neighbour ${neighbour}`;
  }

  private spend(bucket: number, nowMs: number, costMs: number, burstMs: number): boolean {
    const paidMs = Math.max(this.paidMs.get(bucket) ?? 0, nowMs) + costMs;
    this.paidMs.set(bucket, paidMs);
    return paidMs - nowMs <= burstMs + BUNCHING_MS;
  }
}
