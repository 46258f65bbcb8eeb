/**
 * Stored frames on Espruino: one array of bytes, since an object would take as many variable blocks as half a frame.
 *
 *     | bytes from one slot to the next (2) | length (2) | frame ... | length (2) | frame ... |
 */
import type { Bytes, Slots } from '../../src/platform/contract.js';
import { allocateBytes, read16, write16 } from '../../src/platform/memory.js';

export const LENGTH_BYTES = 2;

function withStride(bytes: Bytes, strideBytes: number): Slots {
  write16(bytes, 0, strideBytes);
  return bytes;
}

export function allocateSlots(count: number, slotBytes: number): Slots {
  return withStride(allocateBytes(LENGTH_BYTES + count * (LENGTH_BYTES + slotBytes)), LENGTH_BYTES + slotBytes);
}

export function slotAt(slots: Slots, slot: number): number {
  return LENGTH_BYTES + slot * read16(slots as Bytes, 0);
}
