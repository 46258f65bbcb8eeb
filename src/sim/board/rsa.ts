/** The RSA key pairs of a simulated mesh. They come from a label alone, so that a run repeats byte for byte. */
import { checkPrimeSync, createPrivateKey, createPublicKey } from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { shake256 } from '@noble/hashes/sha3.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { SIGNATURE_BYTES } from '../../baselines/limits.js';

export interface KeyPair {
  readonly privateKey: KeyObject;
  readonly publicKey: KeyObject;
}

const EXPONENT = 65537n;
/** Finding two primes takes tens of milliseconds, so every run of a process shares them. */
const pairs = new Map<string, KeyPair>();

function primeOf(label: string): bigint {
  const bytes = shake256(utf8ToBytes(label), { dkLen: SIGNATURE_BYTES / 2 });
  // With its top two bits set, the product of two has its full length.
  bytes[0] |= 0xc0;
  let candidate = BigInt(`0x${bytesToHex(bytes)}`) | 1n;
  while (candidate % EXPONENT === 1n || !checkPrimeSync(candidate)) candidate += 2n;
  return candidate;
}

/** The extended Euclidean algorithm. */
function inverse(value: bigint, modulus: bigint): bigint {
  let [remainder, next, factor, nextFactor] = [value % modulus, modulus, 1n, 0n];
  while (next > 0n) {
    const quotient = remainder / next;
    [remainder, next, factor, nextFactor] = [
      next,
      remainder - quotient * next,
      nextFactor,
      factor - quotient * nextFactor,
    ];
  }
  return (factor + modulus) % modulus;
}

function encode(value: bigint): string {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, 'hex').toString('base64url');
}

/** Node makes keys only from its own randomness, so this gives it the numbers of RFC 8017 section 3.2. */
function generate(label: string): KeyPair {
  const p = primeOf(`${label} p`);
  const q = primeOf(`${label} q`);
  const d = inverse(EXPONENT, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e: EXPONENT, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  const fields = Object.entries(numbers).map(([name, value]: [string, bigint]): [string, string] => [
    name,
    encode(value),
  ]);
  const privateKey = createPrivateKey({ format: 'jwk', key: { kty: 'RSA', ...Object.fromEntries(fields) } });
  return { privateKey, publicKey: createPublicKey(privateKey) };
}

export function keyPairOf(label: string): KeyPair {
  const pair = pairs.get(label) ?? generate(label);
  pairs.set(label, pair);
  return pair;
}
