/** Every key of a mesh, derived from its master secret with HKDF-SHA256 (RFC 5869). Host only. */
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { KEY_BYTES, REVOCATION_SECRET_BYTES } from '../platform/contract.js';
import type { KeyRow } from '../platform/keyring.js';

export const MASTER_SECRET_BYTES = 32;

const SALT = utf8ToBytes('levee keys 1');

function derive(master: Uint8Array, purpose: string, length: number): Uint8Array {
  return hkdf(sha256, master, SALT, utf8ToBytes(purpose), length);
}

/** Releasing this at any node revokes `node`. */
export function revocationSecret(master: Uint8Array, node: number): Uint8Array {
  return derive(master, `revoke ${node}`, REVOCATION_SECRET_BYTES);
}

export function keyRow(master: Uint8Array, node: number): KeyRow {
  return {
    node,
    networkKey: (): Uint8Array => derive(master, 'network', KEY_BYTES),
    pairKey: (peer: number): Uint8Array =>
      derive(master, `pair ${Math.min(node, peer)} ${Math.max(node, peer)}`, KEY_BYTES),
    revocationHash: (revoked: number): Uint8Array => sha256(revocationSecret(master, revoked)).slice(0, KEY_BYTES),
  };
}
