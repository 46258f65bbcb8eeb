/// <reference path="port.d.ts" />
/** The contract's `Keyring` for a compiled core: HMAC (RFC 2104) over the port's SHA-256. */
import { NONE } from '../../src/core/node-id.js';
import { KEY_BYTES, NETWORK_KEY, REVOCATION_SECRET_BYTES } from '../../src/platform/contract.js';
import type { Bytes, Column } from '../../src/platform/contract.js';
import { HmacKeyring, INNER_PAD, OUTER_PAD, PREFIX_BYTES } from '../../src/platform/hmac-keyring.js';
import { allocateBytes, allocateShorts, copy, equal, write32 } from '../../src/platform/memory.js';
import type { LoadableKeyring } from '../shared/device.js';
import { IDENTITY_KEYS_AT, identityBytes } from '../shared/identity.js';
import { atMost, bytesOfText, viewOf } from './builtins.js';

const BLOCK_BYTES = 64;
const HASH_BYTES = 32;
/**
 * A key that is ready has its two padded blocks hashed, which halves the work for a short frame and takes 64 bytes.
 * This many cover the radio's 20 peers, the network's key and a dozen distant ends of flows.
 */
const READY_KEYS = 33;

export class CompiledKeyring extends HmacKeyring implements LoadableKeyring {
  /** The keys, and after them the revocation hashes, where an identity file of up to the largest capacity has them. */
  readonly store: Bytes;
  private hashesAt = 0;
  /** For each key, the place of its two states, counted from 1, or 0. The network's key is the first. */
  private readonly places: Bytes;
  /** For each place, the key that has it, or `NONE`. */
  private readonly holders: Column;
  private readonly placeCount: number;
  /** The place that is given away next. */
  private cursor = 0;
  private readonly states: Bytes;
  private readonly block = allocateBytes(BLOCK_BYTES);
  private readonly prefix = allocateBytes(PREFIX_BYTES);
  private readonly mac = allocateBytes(HASH_BYTES);
  /** What the next MAC covers after the prefix. Nothing changes it before that is computed. */
  private message: Bytes = this.prefix;

  constructor(private readonly mostCapacity: number) {
    super(NONE);
    this.store = allocateBytes(identityBytes(mostCapacity));
    this.places = allocateBytes(mostCapacity + 1);
    this.placeCount = atMost(mostCapacity + 1, READY_KEYS);
    this.holders = allocateShorts(this.placeCount, NONE);
    this.states = allocateBytes(this.placeCount * 2 * HASH_BYTES);
  }

  load(node: number, keys: string, revocationHashes: string): void {
    this.node = node;
    this.hashesAt = IDENTITY_KEYS_AT + keys.length;
    copy(this.store, IDENTITY_KEYS_AT, bytesOfText(keys), 0, keys.length);
    copy(this.store, this.hashesAt, bytesOfText(revocationHashes), 0, revocationHashes.length);
    for (let key = 0; key < this.mostCapacity + 1; key++) this.places[key] = 0;
    for (let place = 0; place < this.placeCount; place++) this.holders[place] = NONE;
  }

  revokes(node: number, frame: Bytes, at: number): boolean {
    const nothing = viewOf(this.mac, 0, 0);
    leveePortSha256Finish(nothing, viewOf(frame, at, REVOCATION_SECRET_BYTES), nothing, this.mac);
    return equal(this.mac, 0, this.store, this.hashesAt + node * KEY_BYTES, KEY_BYTES);
  }

  protected setMessage(label: number, context: number, frame: Bytes, from: number, to: number): void {
    this.prefix[0] = label;
    write32(this.prefix, 1, context);
    this.message = viewOf(frame, from, to - from);
  }

  protected macFor(peer: number): Bytes {
    const key = peer - NETWORK_KEY;
    if (this.places[key] === 0) this.prepare(key);
    const at = (this.places[key] - 1) * 2 * HASH_BYTES;
    leveePortSha256Finish(viewOf(this.states, at, HASH_BYTES), this.prefix, this.message, this.mac);
    leveePortSha256Finish(viewOf(this.states, at + HASH_BYTES, HASH_BYTES), this.mac, viewOf(this.mac, 0, 0), this.mac);
    return this.mac;
  }

  /** Gives a key the place that has been taken for longest. */
  private prepare(key: number): void {
    const place = this.cursor;
    this.cursor = (place + 1) % this.placeCount;
    if (this.holders[place] !== NONE) this.places[this.holders[place]] = 0;
    this.holders[place] = key;
    this.places[key] = place + 1;
    this.hashPadded(key, INNER_PAD, place * 2 * HASH_BYTES);
    this.hashPadded(key, OUTER_PAD, place * 2 * HASH_BYTES + HASH_BYTES);
  }

  private hashPadded(key: number, pad: number, stateAt: number): void {
    const keyAt = IDENTITY_KEYS_AT + key * KEY_BYTES;
    for (let i = 0; i < BLOCK_BYTES; i++) this.block[i] = i < KEY_BYTES ? this.store[keyAt + i] ^ pad : pad;
    leveePortSha256Begin(this.block, viewOf(this.states, stateAt, HASH_BYTES));
  }
}
