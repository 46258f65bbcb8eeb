/**
 * The file that `levee flash` gives a board beside its bundle. It is the only place on a board that holds keys.
 *
 *     | version | id (2) | capacity (2) | channel | the network's key | a key for each id | a revocation hash for each id |
 */
import { KEY_BYTES } from '../../src/platform/contract.js';

export const IDENTITY_FILE = 'levee.id';
export const IDENTITY_VERSION = 1;
export const IDENTITY_NODE_AT = 1;
export const IDENTITY_CAPACITY_AT = 3;
export const IDENTITY_CHANNEL_AT = 5;
export const IDENTITY_KEYS_AT = 6;

export function identityHashesAt(capacity: number): number {
  return IDENTITY_KEYS_AT + (capacity + 1) * KEY_BYTES;
}

export function identityBytes(capacity: number): number {
  return identityHashesAt(capacity) + capacity * KEY_BYTES;
}

/**
 * For `--radio udp`, with a line feed between them: the network's name, its password and, if they are not the usual
 * ones, the address and the port that datagrams go to.
 */
export const WIFI_FILE = 'levee.wifi';
/** The core's saved record n is the file of this name with n after it. */
export const RECORD_FILE_PREFIX = 'levee.r';
/** A compiled core is a bench board if this file is not empty when it starts. */
export const BENCH_FILE = 'levee.bench';
