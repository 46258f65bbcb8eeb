/** The library's portable part in JavaScript, for a virtual board whose interpreter lacks it. It is never flashed. */
import type { Bytes, Column } from '../../../src/platform/contract.js';
import { BoardKeyring } from '../keyring.js';

export { copy, equal, find, findLeast, load, read16, read32, store, write16, write32 } from '../memory.js';

/** The longest frame of any version of ESP-NOW. */
const FRAME_BYTES = 1470;

/** The arguments of `setKeys`, from the code that wraps this bundle. */
const row = require('row') as [number, string, string];
const keyring = new BoardKeyring(row[0], row[1], row[2], FRAME_BYTES);

export function sign(
  peer: number,
  label: number,
  context: number,
  frame: Bytes,
  from: number,
  to: number,
  tagAt: number,
): void {
  keyring.sign(peer, label, context, frame, from, to, tagAt);
}

export function verify(
  peer: number,
  label: number,
  context: number,
  frame: Bytes,
  from: number,
  to: number,
  tagAt: number,
): boolean {
  return keyring.verify(peer, label, context, frame, from, to, tagAt);
}

export function signListed(
  label: number,
  context: number,
  frame: Bytes,
  to: number,
  peers: Column,
  first: number,
  count: number,
): void {
  keyring.signListed(label, context, frame, to, peers, first, count);
}

export function verifyListed(
  peer: number,
  label: number,
  context: number,
  frame: Bytes,
  to: number,
  count: number,
): boolean {
  return keyring.verifyListed(peer, label, context, frame, to, count);
}

export function digest(label: number, context: number, frame: Bytes, from: number, to: number): number {
  return keyring.digest(label, context, frame, from, to);
}

export function revokes(node: number, frame: Bytes, at: number): boolean {
  return keyring.revokes(node, frame, at);
}
