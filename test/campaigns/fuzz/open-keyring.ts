import { NETWORK_KEY, REVOCATION_SECRET_BYTES, TAG_BYTES } from '../../../src/platform/contract.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { HmacKeyring } from '../../../src/platform/hmac-keyring.js';

const FNV_PRIME = 0x01000193;
const ZEROS = new Uint8Array(TAG_BYTES);

/**
 * Keys of which a fuzzer holds just what an insider does. Under a key that the insider has, every tag is zeros, so it
 * stays valid whatever is changed. Under any other it is a hash, which a fuzzer does not guess.
 *
 * Like the native library, it throws on an id or a range that is outside what it has.
 */
export class OpenKeyring extends HmacKeyring {
  private hash = 0;

  /** The secret that revokes `revocable` is zeros too, and no other is known. */
  constructor(
    private readonly id: number,
    private readonly capacity: number,
    private readonly insider: number,
    private readonly revocable: number,
  ) {
    super(id);
  }

  override digest(label: number, context: number, frame: Bytes, from: number, to: number) {
    this.setMessage(label, context, frame, from, to);
    return this.hash;
  }

  revokes(node: number, frame: Bytes, at: number) {
    this.checkId(node);
    return bytesIn(frame, at, at + REVOCATION_SECRET_BYTES).every((byte) => byte === 0) && node === this.revocable;
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number) {
    this.hash = bytesIn(frame, from, to).reduce(mix, mix(mix(1, label), context));
  }

  protected macFor(peer: number) {
    if (peer === NETWORK_KEY) return ZEROS;
    this.checkId(peer);
    if (peer === this.insider || this.id === this.insider) return ZEROS;
    const word = mix(mix(this.hash, Math.min(peer, this.id)), Math.max(peer, this.id));
    return new Uint8Array(Int32Array.of(word, ~word).buffer);
  }

  private checkId(id: number) {
    if (!(id >= 0 && id < this.capacity)) throw new RangeError(`There is no key for ${id}`);
  }
}

function mix(hash: number, value: number) {
  const product = Math.imul(hash ^ value, FNV_PRIME);
  return product ^ (product >>> 15);
}

export function bytesIn(frame: Bytes, from: number, to: number) {
  const bytes = frame as Uint8Array;
  if (!(from >= 0 && from <= to && to <= bytes.length)) throw new RangeError(`${from} to ${to} is outside the frame`);
  return bytes.slice(from, to);
}
