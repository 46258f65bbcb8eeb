import { describe, expect, test } from 'vitest';
import type { Memory } from '../../src/platform/contract.js';
import * as nodeMemory from '../../src/platform/memory.js';

const memory: Memory = nodeMemory;

describe('memory on Node meets the platform contract', () => {
  test('columns start filled, and hold their whole range', () => {
    expect(memory.allocateBytes(3)).toEqual(Uint8Array.of(0, 0, 0));
    expect(memory.allocateShorts(2, -32768)).toEqual(Int16Array.of(-32768, -32768));
    for (const fill of [0, 2 ** 31 - 1, -(2 ** 31)])
      expect(memory.allocateInts(2, fill)).toEqual(Int32Array.of(fill, fill));
  });

  test('slots keep each frame and its length apart, past 255 bytes too', () => {
    const slots = memory.allocateSlots(3, 300);
    for (const slot of [0, 1, 2]) memory.store(slots, slot, new Uint8Array(300).fill(slot + 1), 300);
    memory.store(slots, 1, Uint8Array.of(7, 8, 9), 2);
    const loaded = [0, 1, 2].map((slot) => {
      const into = new Uint8Array(300);
      return [memory.load(slots, slot, into), into[0], into[2], into[299]];
    });
    expect(loaded).toEqual([
      [300, 1, 1, 1],
      [2, 7, 0, 0],
      [300, 3, 3, 3],
    ]);
  });

  test('copy touches its range only', () => {
    const to = new Uint8Array(5);
    memory.copy(to, 1, Uint8Array.of(1, 2, 3, 4, 5), 2, 2);
    memory.copy(to, 0, Uint8Array.of(9), 0, 0);
    expect([...to]).toEqual([0, 3, 4, 0, 0]);
  });

  test('equal sees a difference anywhere in its range, and none outside', () => {
    const same = [0, 1, 2, 3, 4].map((at) =>
      memory.equal(new Uint8Array(3), 0, new Uint8Array(5).fill(1, at, at + 1), 1, 3),
    );
    expect(same).toEqual([true, false, false, false, true]);
  });

  test('find starts at its index, which may be one past the end, and findLeast takes the first', () => {
    const column = Int16Array.of(5, -1, 7, -1);
    expect([0, 1, 2, 4].map((from) => memory.find(column, -1, from))).toEqual([1, 1, 3, -1]);
    expect(memory.findLeast(column)).toBe(1);
  });

  test('integers are big-endian, 16 bits unsigned and 32 signed', () => {
    const bytes = new Uint8Array(7);
    memory.write16(bytes, 1, 0xfe01);
    memory.write32(bytes, 3, -0x7ffefdfd);
    expect([...bytes]).toEqual([0, 0xfe, 1, 0x80, 1, 2, 3]);
    expect([memory.read16(bytes, 1), memory.read32(bytes, 3)]).toEqual([0xfe01, -0x7ffefdfd]);
  });

  test('divide is exact beyond 24 bits', () => {
    expect([memory.divide(2 ** 31 - 1, 1), memory.divide(2 ** 31 - 1, 2), memory.divide(6, 7)]).toEqual([
      2 ** 31 - 1,
      2 ** 30 - 1,
      0,
    ]);
  });
});
