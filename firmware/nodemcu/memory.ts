/** The contract's `Memory` on NodeMCU. A column is a table filled from 0, and a stored frame is a string. */
import type { Bytes, Column, Slots } from '../../src/platform/contract.js';
import { move, putText, textOf } from './text.js';

export { read16, read32 } from '../../src/platform/memory.js';

/** A string takes an eighth of the room of a table of the same bytes. */
type TextSlots = Record<number, string>;

export function allocateInts(count: number, fill: number): Column {
  const column: Column = {};
  for (const i of $range(0, count - 1)) column[i] = fill;
  return column;
}

export function allocateShorts(count: number, fill: number): Column {
  return allocateInts(count, fill);
}

export function allocateBytes(count: number): Bytes {
  return allocateInts(count, 0);
}

export function allocateSlots(count: number, _slotBytes: number): Slots {
  const slots: TextSlots = {};
  for (const slot of $range(0, count - 1)) slots[slot] = '';
  return slots;
}

export function store(slots: Slots, slot: number, from: Bytes, length: number): void {
  (slots as TextSlots)[slot] = textOf(from, 0, length);
}

export function load(slots: Slots, slot: number, to: Bytes): number {
  const text = (slots as TextSlots)[slot];
  putText(to, text, text.length);
  return text.length;
}

export function copy(to: Bytes, toAt: number, from: Bytes, fromAt: number, length: number): void {
  move(from, fromAt, fromAt + length - 1, toAt, to);
}

export function equal(a: Bytes, aAt: number, b: Bytes, bAt: number, length: number): boolean {
  let difference = 0;
  for (const i of $range(0, length - 1)) difference |= a[aAt + i] ^ b[bAt + i];
  return difference === 0;
}

export function find(column: Column, value: number, from: number): number {
  for (const i of $range(from, lastIndex(column))) if (column[i] === value) return i;
  return -1;
}

export function findLeast(column: Column): number {
  let least = 0;
  for (const i of $range(1, lastIndex(column))) if (column[i] < column[least]) least = i;
  return least;
}

export function write16(to: Bytes, at: number, value: number): void {
  to[at] = (value >>> 8) & 0xff;
  to[at + 1] = value & 0xff;
}

export function write32(to: Bytes, at: number, value: number): void {
  to[at] = value >>> 24;
  to[at + 1] = (value >>> 16) & 0xff;
  to[at + 2] = (value >>> 8) & 0xff;
  to[at + 3] = value & 0xff;
}

export function divide(dividend: number, divisor: number): number {
  return floorDivide(dividend, divisor);
}
