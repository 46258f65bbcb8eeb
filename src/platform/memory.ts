/** The contract's `Memory` on Node, over typed arrays. */
import type { Bytes, Column, Slots } from './contract.js';

interface TypedSlots {
  readonly slotBytes: number;
  readonly frames: Uint8Array;
  readonly lengths: Uint16Array;
}

export function allocateBytes(count: number): Bytes {
  return new Uint8Array(count);
}

export function allocateShorts(count: number, fill: number): Column {
  return new Int16Array(count).fill(fill);
}

export function allocateInts(count: number, fill: number): Column {
  // Pages of zeros cost nothing until they are written, which matters with a thousand simulated nodes.
  return fill === 0 ? new Int32Array(count) : new Int32Array(count).fill(fill);
}

export function allocateSlots(count: number, slotBytes: number): Slots {
  const slots: TypedSlots = { slotBytes, frames: new Uint8Array(count * slotBytes), lengths: new Uint16Array(count) };
  return slots;
}

export function store(slots: Slots, slot: number, from: Bytes, length: number): void {
  const { frames, lengths, slotBytes } = slots as TypedSlots;
  copy(frames, slot * slotBytes, from, 0, length);
  lengths[slot] = length;
}

export function load(slots: Slots, slot: number, to: Bytes): number {
  const { frames, lengths, slotBytes } = slots as TypedSlots;
  copy(to, 0, frames, slot * slotBytes, lengths[slot]);
  return lengths[slot];
}

export function copy(to: Bytes, toAt: number, from: Bytes, fromAt: number, length: number): void {
  for (let i = 0; i < length; i++) to[toAt + i] = from[fromAt + i];
}

export function equal(a: Bytes, aAt: number, b: Bytes, bAt: number, length: number): boolean {
  let difference = 0;
  for (let i = 0; i < length; i++) difference |= a[aAt + i] ^ b[bAt + i];
  return difference === 0;
}

export function find(column: Column, value: number, from: number): number {
  return (column as Int32Array).indexOf(value, from);
}

export function findLeast(column: Column): number {
  const values = column as Int32Array;
  let least = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[least]) least = i;
  return least;
}

export function read16(from: Bytes, at: number): number {
  return (from[at] << 8) | from[at + 1];
}

export function read32(from: Bytes, at: number): number {
  return (from[at] << 24) | (from[at + 1] << 16) | (from[at + 2] << 8) | from[at + 3];
}

export function write16(to: Bytes, at: number, value: number): void {
  to[at] = value >>> 8;
  to[at + 1] = value;
}

export function write32(to: Bytes, at: number, value: number): void {
  to[at] = value >>> 24;
  to[at + 1] = value >>> 16;
  to[at + 2] = value >>> 8;
  to[at + 3] = value;
}

export function divide(dividend: number, divisor: number): number {
  return Math.floor(dividend / divisor);
}
