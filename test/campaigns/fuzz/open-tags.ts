import { NETWORK_KEY, REVOCATION_SECRET_BYTES, TAG_BYTES } from '../../../src/platform/contract.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { HmacKeyring } from '../../../src/platform/hmac-keyring.js';
import { allocateBytes, write32 } from '../../../src/platform/memory.js';

/** Small enough that its product with any integer is exact on Node. */
const MULTIPLIER = 40_503;

function mix(hash: number, value: number) {
  const product = ((hash ^ value) * MULTIPLIER) | 0;
  return product ^ (product >>> 15);
}

/**
 * Keys of which a fuzzer holds just what an insider does. Under a key that the insider has, every tag is zeros, so it
 * stays valid whatever is changed. Under any other it is a hash, which a fuzzer does not guess.
 *
 * It keeps to the portable subset, so the compiled core can have it too. There, an id or a range that is outside what
 * it has fails an index check.
 */
export class OpenTags extends HmacKeyring {
  private hash = 0;
  private readonly mac = allocateBytes(TAG_BYTES);
  /** A 0 for each id. */
  private readonly zeros: Bytes;

  /** The secret that revokes `revocable` is zeros too, and no other is known. */
  constructor(
    private readonly id: number,
    protected readonly capacity: number,
    private readonly insider: number,
    private readonly revocable: number,
  ) {
    super(id);
    this.zeros = allocateBytes(capacity);
  }

  override digest(label: number, context: number, frame: Bytes, from: number, to: number) {
    this.setMessage(label, context, frame, from, to);
    return this.hash;
  }

  revokes(node: number, frame: Bytes, at: number) {
    let bits = this.zeros[node];
    for (let i = 0; i < REVOCATION_SECRET_BYTES; i++) bits |= frame[at + i];
    return bits === 0 && node === this.revocable;
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number) {
    this.hash = mix(mix(1, label), context);
    for (let at = from; at < to; at++) this.hash = mix(this.hash, frame[at]);
  }

  protected macFor(peer: number) {
    const isOpen = peer === NETWORK_KEY || peer + this.zeros[peer] === this.insider || this.id === this.insider;
    const word = mix(mix(this.hash, peer + this.id), peer * this.id);
    write32(this.mac, 0, isOpen ? 0 : word);
    write32(this.mac, 4, isOpen ? 0 : ~word);
    return this.mac;
  }
}
