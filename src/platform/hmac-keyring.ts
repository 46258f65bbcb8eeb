/** What the contract's `Keyring` does with a MAC, on every platform. A subclass says how one is computed. */
import { LISTED_ENTRY_BYTES, LISTED_TAG_BYTES, NETWORK_KEY, TAG_BYTES } from './contract.js';
import type { Bytes, Column, Keyring } from './contract.js';
import { copy, equal, read16, read32, write16 } from './memory.js';

/** The label and the context. */
export const PREFIX_BYTES = 5;
/** RFC 2104 section 2, for the platforms that build HMAC from SHA-256. */
export const INNER_PAD = 0x36;
export const OUTER_PAD = 0x5c;

export abstract class HmacKeyring implements Keyring {
  constructor(protected node: number) {}

  sign(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): void {
    this.setMessage(label, context, frame, from, to);
    copy(frame, tagAt, this.macFor(peer), 0, TAG_BYTES);
  }

  verify(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): boolean {
    this.setMessage(label, context, frame, from, to);
    return equal(frame, tagAt, this.macFor(peer), 0, TAG_BYTES);
  }

  signListed(
    label: number,
    context: number,
    frame: Bytes,
    to: number,
    peers: Column,
    first: number,
    count: number,
  ): void {
    this.setMessage(label, context, frame, 0, to);
    for (let i = 0; i < count; i++) {
      const at = to + i * LISTED_ENTRY_BYTES;
      write16(frame, at, peers[first + i]);
      copy(frame, at + 2, this.macFor(peers[first + i]), 0, LISTED_TAG_BYTES);
    }
  }

  verifyListed(peer: number, label: number, context: number, frame: Bytes, to: number, count: number): boolean {
    for (let at = to; at < to + count * LISTED_ENTRY_BYTES; at += LISTED_ENTRY_BYTES) {
      if (read16(frame, at) !== this.node) continue;
      this.setMessage(label, context, frame, 0, to);
      return equal(frame, at + 2, this.macFor(peer), 0, LISTED_TAG_BYTES);
    }
    return false;
  }

  digest(label: number, context: number, frame: Bytes, from: number, to: number): number {
    this.setMessage(label, context, frame, from, to);
    return read32(this.macFor(NETWORK_KEY), 0);
  }

  abstract revokes(node: number, frame: Bytes, at: number): boolean;

  /** Copies what the following calls to `macFor` cover. */
  protected abstract setMessage(label: number, context: number, frame: Bytes, from: number, to: number): void;

  /** At least `TAG_BYTES` of the MAC, valid until the next call. */
  protected abstract macFor(peer: number): Bytes;
}
