/** The contract's `Keyring` on Node. */
import { sha256 } from '@noble/hashes/sha2.js';
import { LISTED_ENTRY_BYTES, LISTED_TAG_BYTES, NETWORK_KEY, REVOCATION_SECRET_BYTES, TAG_BYTES } from './contract.js';
import type { Bytes, Column, Keyring } from './contract.js';
import { HmacKey } from './hmac.js';
import { copy, equal, read16, read32, write16, write32 } from './memory.js';

/** What one node is given: nothing in it opens a conversation between two others. */
export interface KeyRow {
  readonly node: number;
  networkKey(): Uint8Array;
  pairKey(peer: number): Uint8Array;
  /** SHA-256 of the secret that revokes `node`, or its first bytes. */
  revocationHash(node: number): Uint8Array;
}

/** The label and the context. */
const PREFIX_BYTES = 5;

const mac = new Uint8Array(sha256.outputLen);
/** One buffer for each length of message, so that a tag allocates nothing. */
const inputs: (Uint8Array | undefined)[] = [];

function inputFor(label: number, context: number, frame: Bytes, from: number, to: number): Uint8Array {
  const input = (inputs[to - from] ??= new Uint8Array(PREFIX_BYTES + to - from));
  input[0] = label;
  write32(input, 1, context);
  copy(input, PREFIX_BYTES, frame, from, to - from);
  return input;
}

export class HostKeyring implements Keyring {
  private readonly prepared = new Map<number, HmacKey>();

  constructor(private readonly row: KeyRow) {}

  sign(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): void {
    this.keyOf(peer).compute(inputFor(label, context, frame, from, to), mac);
    copy(frame, tagAt, mac, 0, TAG_BYTES);
  }

  verify(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): boolean {
    this.keyOf(peer).compute(inputFor(label, context, frame, from, to), mac);
    return equal(frame, tagAt, mac, 0, TAG_BYTES);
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
    const input = inputFor(label, context, frame, 0, to);
    for (let i = 0; i < count; i++) {
      const at = to + i * LISTED_ENTRY_BYTES;
      this.keyOf(peers[first + i]).compute(input, mac);
      write16(frame, at, peers[first + i]);
      copy(frame, at + 2, mac, 0, LISTED_TAG_BYTES);
    }
  }

  verifyListed(peer: number, label: number, context: number, frame: Bytes, to: number, count: number): boolean {
    for (let at = to; at < to + count * LISTED_ENTRY_BYTES; at += LISTED_ENTRY_BYTES) {
      if (read16(frame, at) !== this.row.node) continue;
      this.keyOf(peer).compute(inputFor(label, context, frame, 0, to), mac);
      return equal(frame, at + 2, mac, 0, LISTED_TAG_BYTES);
    }
    return false;
  }

  digest(label: number, context: number, frame: Bytes, from: number, to: number): number {
    this.keyOf(NETWORK_KEY).compute(inputFor(label, context, frame, from, to), mac);
    return read32(mac, 0);
  }

  revokes(node: number, frame: Bytes, at: number): boolean {
    const secret = new Uint8Array(REVOCATION_SECRET_BYTES);
    copy(secret, 0, frame, at, secret.length);
    const expected = this.row.revocationHash(node);
    return equal(sha256(secret), 0, expected, 0, expected.length);
  }

  private keyOf(peer: number): HmacKey {
    let key = this.prepared.get(peer);
    if (key === undefined) {
      key = new HmacKey(peer === NETWORK_KEY ? this.row.networkKey() : this.row.pairKey(peer));
      this.prepared.set(peer, key);
    }
    return key;
  }
}
