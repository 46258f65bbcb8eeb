/** Seeded randomness. Each use has a stream of its own, so a change in one leaves the others' draws alone. */
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import type { Entropy } from '../platform/contract.js';

/** 32 bytes that depend on nothing but the two arguments. */
export function seededBytes(seed: number, purpose: string): Uint8Array {
  return sha256(utf8ToBytes(`${seed} ${purpose}`));
}

/** Marsaglia's xorshift128, with its output multiplied to break up the linearity of the high bits. */
export class Random implements Entropy {
  private readonly state = new Int32Array(4);

  constructor(seed: number, purpose: string) {
    const bytes = new DataView(seededBytes(seed, purpose).buffer);
    for (let i = 0; i < this.state.length; i++) this.state[i] = bytes.getInt32(4 * i);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    const state = this.state;
    const oldest = state[0] ^ (state[0] << 11);
    const newest = state[3];
    state[0] = state[1];
    state[1] = state[2];
    state[2] = newest;
    state[3] = newest ^ (newest >>> 19) ^ oldest ^ (oldest >>> 8);
    return (Math.imul(state[3], 0x9e3779bb) >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  chance(probability: number): boolean {
    return probability > 0 && this.fraction() < probability;
  }
}
