/**
 * The contract's `Memory` on stock Espruino. Where a built-in does a loop's work it is used, and the rest is Node's.
 *
 * Every column is a typed array and nothing here keeps state, so a native function can stand in for any of these.
 */
import type { Bytes, Column, Slots } from '../../src/platform/contract.js';
import { findLeast as findLeastByLoop, read16, write16 } from '../../src/platform/memory.js';
import { LENGTH_BYTES, slotAt } from './slots.js';

export { equal, find, read16, read32, write16, write32 } from '../../src/platform/memory.js';
export { allocateSlots } from './slots.js';

/** Espruino's `apply` refuses more. */
const MOST_ARGUMENTS = 256;

// The build step makes each of these arrays a view of a shared buffer, so its `buffer` is not its own.

export function allocateBytes(count: number): Bytes {
  return new Uint8Array(count);
}

export function allocateShorts(count: number, fill: number): Column {
  return new Int16Array(count).fill(fill);
}

export function allocateInts(count: number, fill: number): Column {
  return new Int32Array(count).fill(fill);
}

export function copy(to: Bytes, toAt: number, from: Bytes, fromAt: number, length: number): void {
  (to as Uint8Array).set((from as Uint8Array).subarray(fromAt, fromAt + length), toAt);
}

export function store(slots: Slots, slot: number, from: Bytes, length: number): void {
  const at = slotAt(slots, slot);
  write16(slots as Bytes, at, length);
  copy(slots as Bytes, at + LENGTH_BYTES, from, 0, length);
}

export function load(slots: Slots, slot: number, to: Bytes): number {
  const at = slotAt(slots, slot);
  const length = read16(slots as Bytes, at);
  copy(to, 0, slots as Bytes, at + LENGTH_BYTES, length);
  return length;
}

export function findLeast(column: Column): number {
  const values = column as number[];
  // eslint-disable-next-line prefer-spread -- Espruino has no spread.
  return values.length > MOST_ARGUMENTS ? findLeastByLoop(column) : values.indexOf(Math.min.apply(Math, values));
}

export function divide(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}
