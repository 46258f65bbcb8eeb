/** The contract's `Keyring` on Espruino with the native library, which holds one row of keys. */
import type { Keyring } from '../../../src/platform/contract.js';

const levee = require('levee');

export class BoardKeyring implements Keyring {
  readonly sign = levee.sign;
  readonly verify = levee.verify;
  readonly signListed = levee.signListed;
  readonly verifyListed = levee.verifyListed;
  readonly digest = levee.digest;
  readonly revokes = levee.revokes;
  readonly load = levee.setKeys;

  /** `keys` is the network's key and then one for each id, and `revocationHashes` one for each id, `KEY_BYTES` each. */
  constructor(node: number, keys: string, revocationHashes: string) {
    levee.setKeys(node, keys, revocationHashes);
  }
}
