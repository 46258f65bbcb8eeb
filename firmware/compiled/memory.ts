/**
 * The contract's `Memory` in C. Stored frames are one column of bytes:
 *
 *     | the most bytes in a slot (2) | length (2) | frame ... | length (2) | frame ... |
 */
import type { Bytes, Column, Slots } from '../../src/platform/contract.js';
import { allocateBytes, copy, read16, write16 } from '../../src/platform/memory.js';
import { viewOf } from './builtins.js';

export { allocateBytes, allocateInts, allocateShorts, copy, divide, equal } from '../../src/platform/memory.js';
export { findLeast, read16, read32, write16, write32 } from '../../src/platform/memory.js';

const LENGTH_BYTES = 2;

function withSlotBytes(slots: Bytes, slotBytes: number): Slots {
  write16(slots, 0, slotBytes);
  return slots;
}

export function allocateSlots(count: number, slotBytes: number): Slots {
  return withSlotBytes(allocateBytes(LENGTH_BYTES + count * (LENGTH_BYTES + slotBytes)), slotBytes);
}

/** One slot alone, so that a frame that is too long fails its check and cannot reach the next. */
function slotOf(slots: Slots, slot: number): Bytes {
  const strideBytes = LENGTH_BYTES + read16(slots as Bytes, 0);
  return viewOf(slots as Bytes, LENGTH_BYTES + slot * strideBytes, strideBytes);
}

export function store(slots: Slots, slot: number, from: Bytes, length: number): void {
  const to = slotOf(slots, slot);
  write16(to, 0, length);
  copy(to, LENGTH_BYTES, from, 0, length);
}

export function load(slots: Slots, slot: number, to: Bytes): number {
  const from = slotOf(slots, slot);
  const length = read16(from, 0);
  copy(to, 0, from, LENGTH_BYTES, length);
  return length;
}

export function find(column: Column, value: number, from: number): number {
  for (let i = from; i < (column as Int32Array).length; i++) if (column[i] === value) return i;
  return -1;
}
