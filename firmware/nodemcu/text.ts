/** Between bytes in a table and bytes in a string, each in a few VM instructions whatever the length. */
import type { Bytes } from '../../src/platform/contract.js';

// NodeMCU keeps its libraries in flash, where a look-up is a search.
const byte = string.byte;
const char = string.char;
const unpack = table.unpack;
export const move = table.move;

export function textOf(bytes: Bytes, from: number, to: number): string {
  return char(...unpack(bytes, from, to - 1));
}

/** Writes the first `length` bytes of `text` at the start of `to`. */
export function putText(to: Bytes, text: string, length: number): void {
  move([...byte(text, 1, length)], 1, length, 0, to);
}
