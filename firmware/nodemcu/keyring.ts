/** The contract's `Keyring` on NodeMCU's `crypto` module. */
import { KEY_BYTES, NETWORK_KEY, REVOCATION_SECRET_BYTES, TAG_BYTES } from '../../src/platform/contract.js';
import type { Bytes } from '../../src/platform/contract.js';
import { HmacKeyring } from '../../src/platform/hmac-keyring.js';
import { allocateBytes } from './memory.js';
import { putText, textOf } from './text.js';

function entry(entries: string, index: number): string {
  return string.sub(entries, index * KEY_BYTES + 1, (index + 1) * KEY_BYTES);
}

export class BoardKeyring extends HmacKeyring {
  private readonly mac = allocateBytes(TAG_BYTES);
  private message = '';

  /** `keys` is the network's key and then one for each id, and `revocationHashes` one for each id, `KEY_BYTES` each. */
  constructor(
    node: number,
    private keys: string,
    private readonly revocationHashes: string,
  ) {
    super(node);
  }

  load(_node: number, keys: string): void {
    this.keys = keys;
  }

  revokes(node: number, frame: Bytes, at: number): boolean {
    const hasher = crypto.new_hash('SHA256');
    hasher.update(textOf(frame, at, at + REVOCATION_SECRET_BYTES));
    return entry(hasher.finalize(), 0) === entry(this.revocationHashes, node);
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number): void {
    this.message = string.pack('>Bi4', label, context) + textOf(frame, from, to);
  }

  protected macFor(peer: number): Bytes {
    const hasher = crypto.new_hmac('SHA256', entry(this.keys, peer - NETWORK_KEY));
    hasher.update(this.message);
    putText(this.mac, hasher.finalize(), TAG_BYTES);
    return this.mac;
  }
}
