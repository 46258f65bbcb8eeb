/** The contract's `Keyring` on stock Espruino, which has SHA-256 and no HMAC (RFC 2104). */
import { KEY_BYTES, NETWORK_KEY, REVOCATION_SECRET_BYTES } from '../../src/platform/contract.js';
import type { Bytes } from '../../src/platform/contract.js';
import { HmacKeyring, INNER_PAD, OUTER_PAD, PREFIX_BYTES } from '../../src/platform/hmac-keyring.js';
import { copy, equal, write32 } from './memory.js';

const BLOCK_BYTES = 64;
const HASH_BYTES = 32;
const MESSAGE_AT = BLOCK_BYTES + PREFIX_BYTES;

const sha256 = require('crypto').SHA256;

export class BoardKeyring extends HmacKeyring {
  /** Every key is padded at start, since doing so for each tag would take longer than the two hashes. */
  private readonly innerKeys: Uint8Array;
  private readonly outerKeys: Uint8Array;
  /** The two inputs to SHA-256. Each starts with a block of padding, over whose first bytes goes a padded key. */
  private readonly inner: Uint8Array;
  private readonly outer = new Uint8Array(BLOCK_BYTES + HASH_BYTES).fill(OUTER_PAD);
  private innerLength = 0;

  /** `keys` is the network's key and then one for each id, and `revocationHashes` one for each id, `KEY_BYTES` each. */
  constructor(
    node: number,
    keys: string,
    private readonly revocationHashes: string,
    frameBytes: number,
  ) {
    super(node);
    this.innerKeys = new Uint8Array(keys.length);
    this.outerKeys = new Uint8Array(keys.length);
    this.load(node, keys);
    this.inner = new Uint8Array(MESSAGE_AT + frameBytes).fill(INNER_PAD);
  }

  load(_node: number, keys: string): void {
    for (let i = 0; i < keys.length; i++) {
      this.innerKeys[i] = keys.charCodeAt(i) ^ INNER_PAD;
      this.outerKeys[i] = keys.charCodeAt(i) ^ OUTER_PAD;
    }
  }

  revokes(node: number, frame: Bytes, at: number): boolean {
    const hash = new Uint8Array(sha256((frame as Uint8Array).subarray(at, at + REVOCATION_SECRET_BYTES)));
    return equal(hash, 0, new Uint8Array(E.toArrayBuffer(this.revocationHashes)), node * KEY_BYTES, KEY_BYTES);
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number): void {
    this.inner[BLOCK_BYTES] = label;
    write32(this.inner, BLOCK_BYTES + 1, context);
    copy(this.inner, MESSAGE_AT, frame, from, to - from);
    this.innerLength = MESSAGE_AT + to - from;
  }

  protected macFor(peer: number): Bytes {
    const at = (peer - NETWORK_KEY) * KEY_BYTES;
    this.inner.set(this.innerKeys.subarray(at, at + KEY_BYTES));
    this.outer.set(this.outerKeys.subarray(at, at + KEY_BYTES));
    this.outer.set(new Uint8Array(sha256(this.inner.subarray(0, this.innerLength))), BLOCK_BYTES);
    return new Uint8Array(sha256(this.outer));
  }
}
