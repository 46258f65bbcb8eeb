/**
 * Leaky buckets, which keep rates. Each frame adds its cost to a debt that drains in real time.
 *
 * A bucket holds the low 15 bits of the time at which its debt is paid. A node has several for each id, and whole times
 * would take twice the memory. Those bits repeat every 33 seconds, so the owner of a column of buckets must pass it to
 * `sweepBuckets` in each `housekeep`.
 */
import type { Column } from '../platform/contract.js';
import { allocateShorts } from '../platform/memory.js';
import { BUCKET_CLOCK_MASK, BUCKET_SWEEP_ROUNDS, MOST_DEBT_MS } from './limits.js';
import type { NodeState } from './node-state.js';

export function allocateBuckets(node: NodeState, count: number): Column {
  return allocateShorts(count, node.nowMs & BUCKET_CLOCK_MASK);
}

export function debtMsOf(node: NodeState, buckets: Column, index: number): number {
  const debtMs = (buckets[index] - node.nowMs) & BUCKET_CLOCK_MASK;
  return debtMs > MOST_DEBT_MS ? 0 : debtMs;
}

/** A debt below 0 is none. */
export function setDebt(node: NodeState, buckets: Column, index: number, debtMs: number): void {
  buckets[index] = (node.nowMs + debtMs) & BUCKET_CLOCK_MASK;
}

/** Charges `costMs` to a bucket and returns true, unless that would take its debt past `burstMs`. */
export function spend(node: NodeState, buckets: Column, index: number, costMs: number, burstMs: number): boolean {
  const debtMs = debtMsOf(node, buckets, index) + costMs;
  if (debtMs > burstMs) return false;
  setDebt(node, buckets, index, debtMs);
  return true;
}

/** Moves a share of the paid buckets up to now, before their times can look like the future. A pause clears all. */
export function sweepBuckets(node: NodeState, buckets: Column, count: number): void {
  const now = node.nowMs & BUCKET_CLOCK_MASK;
  if (node.hasPaused) for (let index = 0; index < count; index++) buckets[index] = now;
  for (let index = node.rounds % BUCKET_SWEEP_ROUNDS; index < count; index += BUCKET_SWEEP_ROUNDS)
    if (((buckets[index] - now) & BUCKET_CLOCK_MASK) > MOST_DEBT_MS) buckets[index] = now;
}
