/** HMAC-SHA256 (RFC 2104) on Node, for many short messages under one key. */
import { sha256 } from '@noble/hashes/sha2.js';
import { INNER_PAD, OUTER_PAD } from './hmac-keyring.js';

type Sha256 = ReturnType<typeof sha256.create>;

const running: Sha256 = sha256.create();

function hashPaddedKey(key: Uint8Array, pad: number): Sha256 {
  const block = new Uint8Array(sha256.blockLen);
  block.set(key.length > block.length ? sha256(key) : key);
  return sha256.create().update(block.map((byte: number): number => byte ^ pad));
}

/** Hashes the two padded keys once (RFC 2104 section 4), which halves the work for a short frame. */
export class HmacKey {
  private readonly inner: Sha256;
  private readonly outer: Sha256;

  constructor(key: Uint8Array) {
    this.inner = hashPaddedKey(key, INNER_PAD);
    this.outer = hashPaddedKey(key, OUTER_PAD);
  }

  /** `out` takes 32 bytes. */
  compute(message: Uint8Array, out: Uint8Array): void {
    this.inner._cloneInto(running).update(message).digestInto(out);
    this.outer._cloneInto(running).update(out).digestInto(out);
  }
}
