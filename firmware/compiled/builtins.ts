/**
 * What compiled firmware needs beyond the platform's `Memory`. The C back end prints these by itself, with a check on
 * each range. The bodies are for Node, where the same firmware stands in for a board.
 */
import type { Bytes } from '../../src/platform/contract.js';

/** The smaller of the two. It lets the build size a column whose length is known only on the board. */
export function atMost(value: number, most: number): number {
  return value < most ? value : most;
}

/** A part of a column, which shares its bytes. */
export function viewOf(bytes: Bytes, at: number, length: number): Bytes & ArrayLike<number> {
  return (bytes as Uint8Array).subarray(at, at + length);
}

/** A string's bytes, to be read during this call only. */
export function bytesOfText(text: string): Bytes & ArrayLike<number> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function textOfBytes(bytes: Bytes & ArrayLike<number>): string {
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += textOfByte(bytes[i]);
  return text;
}

/** The same with no copy in C, so the string is good only until the column changes. */
export function textIn(bytes: Bytes & ArrayLike<number>): string {
  return textOfBytes(bytes);
}

export function textOfByte(byte: number): string {
  return String.fromCharCode(byte);
}

/** From `from` to just before `to`, as far as the string has those. */
export function cutText(text: string, from: number, to: number): string {
  return from < to ? text.substring(from, to) : '';
}

/** How many checks in the generated C have failed. Node has no such checks. */
export function faultCount(): number {
  return 0;
}

/** The line of levee_core.c on which the latest did. */
export function faultLine(): number {
  return 0;
}
