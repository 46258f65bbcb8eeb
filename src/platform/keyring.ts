/** The contract's `Keyring` on Node. */
import { sha256 } from '@noble/hashes/sha2.js';
import { NETWORK_KEY, REVOCATION_SECRET_BYTES } from './contract.js';
import type { Bytes } from './contract.js';
import { HmacKey } from './hmac.js';
import { HmacKeyring, PREFIX_BYTES } from './hmac-keyring.js';
import { copy, equal, write32 } from './memory.js';

/** What one node is given: nothing in it opens a conversation between two others. */
export interface KeyRow {
  readonly node: number;
  networkKey(): Uint8Array;
  pairKey(peer: number): Uint8Array;
  /** SHA-256 of the secret that revokes `node`, or its first bytes. */
  revocationHash(node: number): Uint8Array;
}

const mac = new Uint8Array(sha256.outputLen);
/** One buffer for each length of message, so that a tag allocates nothing. */
const inputs: (Uint8Array | undefined)[] = [];

export class HostKeyring extends HmacKeyring {
  private readonly prepared = new Map<number, HmacKey>();
  private input: Uint8Array = new Uint8Array(0);

  constructor(private readonly row: KeyRow) {
    super(row.node);
  }

  revokes(node: number, frame: Bytes, at: number): boolean {
    const secret = new Uint8Array(REVOCATION_SECRET_BYTES);
    copy(secret, 0, frame, at, secret.length);
    const expected = this.row.revocationHash(node);
    return equal(sha256(secret), 0, expected, 0, expected.length);
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number): void {
    const input = (inputs[to - from] ??= new Uint8Array(PREFIX_BYTES + to - from));
    input[0] = label;
    write32(input, 1, context);
    copy(input, PREFIX_BYTES, frame, from, to - from);
    this.input = input;
  }

  protected macFor(peer: number): Bytes {
    this.keyOf(peer).compute(this.input, mac);
    return mac;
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
