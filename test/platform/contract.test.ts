import { createHmac, hkdfSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { keyRow, revocationSecret } from '../../src/keys/derive.js';
import { NETWORK_KEY } from '../../src/platform/contract.js';
import type { Memory } from '../../src/platform/contract.js';
import { HmacKey } from '../../src/platform/hmac.js';
import { HostKeyring } from '../../src/platform/keyring.js';
import * as nodeMemory from '../../src/platform/memory.js';

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const run = (byte: number, length: number) => Buffer.alloc(length, byte);
const MASTER = run(1, 32);
const ring = (node: number, master = MASTER) => new HostKeyring(keyRow(master, node));

test.each<[number, Buffer, Buffer | string, string]>([
  [1, run(0x0b, 20), 'Hi There', 'b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7'],
  [
    2,
    Buffer.from('Jefe'),
    'what do ya want for nothing?',
    '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843',
  ],
  [3, run(0xaa, 20), run(0xdd, 50), '773ea91e36800e46854db8ebd09181a72959098b3ef8c122d9635514ced565fe'],
  [
    4,
    Buffer.from(Array.from({ length: 25 }, (_, i) => i + 1)),
    run(0xcd, 50),
    '82558a389a443c0ea4cc819899f2083a85f0faa3e578f8077a2e3ff46729665b',
  ],
  [5, run(0x0c, 20), 'Test With Truncation', 'a3b6167473100ee06e0c796c2955552b'],
  [
    6,
    run(0xaa, 131),
    'Test Using Larger Than Block-Size Key - Hash Key First',
    '60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54',
  ],
  [
    7,
    run(0xaa, 131),
    'This is a test using a larger than block-size key and a larger than block-size data. ' +
      'The key needs to be hashed before being used by the HMAC algorithm.',
    '9b09ffa71b942fcb27635fbcd5b0e944bfdc63644f0713938a7f51535c3a35e2',
  ],
])('HMAC-SHA256 passes RFC 4231 case %d, twice under one key', (_, key, message, expected) => {
  const prepared = new HmacKey(key);
  for (const out of [new Uint8Array(32), new Uint8Array(32)]) {
    prepared.compute(Buffer.from(message), out);
    expect(hex(out).slice(0, expected.length)).toBe(expected);
  }
});

describe('key derivation', () => {
  // Among them 1 and 12, and 11 and 2, whose digits would run together alike.
  const ids = [0, 1, 2, 11, 12, 112, 1000];
  const pairs = ids.flatMap((a) => ids.filter((b) => a < b).map((b) => [a, b]));

  test('is HKDF-SHA256, with a salt and a purpose that flashed boards depend on', () => {
    const expected = new Uint8Array(hkdfSync('sha256', MASTER, 'levee keys 1', 'pair 3 7', 16));
    expect(keyRow(MASTER, 7).pairKey(3)).toEqual(expected);
  });

  test('gives both ends of a pair the same key', () => {
    for (const [a, b] of pairs) expect(keyRow(MASTER, a).pairKey(b)).toEqual(keyRow(MASTER, b).pairKey(a));
  });

  test('never gives one key twice, to pairs, the network, revocations or another mesh', () => {
    const keys = [MASTER, run(2, 32)].flatMap((master) => [
      ...pairs.map(([a, b]) => keyRow(master, a).pairKey(b)),
      ...ids.map((id) => revocationSecret(master, id)),
      keyRow(master, 0).networkKey(),
    ]);
    expect(new Set(keys.map(hex)).size).toBe(keys.length);
  });
});

describe('the keyring', () => {
  function signed() {
    const frame = Uint8Array.from({ length: 40 }, (_, i) => i);
    ring(1).sign(2, 5, -2, frame, 4, 20, 20);
    return frame;
  }

  test('a tag is the HMAC of label, context and message, cut to 8 bytes', () => {
    const frame = signed();
    const mac = createHmac('sha256', keyRow(MASTER, 1).pairKey(2)).update(Buffer.from('05fffffffe', 'hex'));
    expect(hex(frame.subarray(20, 28))).toBe(mac.update(frame.subarray(4, 20)).digest('hex').slice(0, 16));
    expect(frame[28]).toBe(28);
  });

  test.each([
    ['the peer', true, ring(2), 1, 5, -2],
    ['another label', false, ring(2), 1, 6, -2],
    ['another context', false, ring(2), 1, 5, 0x7ffffffe],
    ['another claimed sender', false, ring(2), 3, 5, -2],
    ['a third node', false, ring(3), 1, 5, -2],
    ['the network key', false, ring(2), NETWORK_KEY, 5, -2],
    ['another mesh', false, ring(2, run(2, 32)), 1, 5, -2],
  ])('for %s it verifies: %s', (_, verifies, keys, peer, label, context) => {
    expect(keys.verify(peer, label, context, signed(), 4, 20, 20)).toBe(verifies);
  });

  test('it covers each byte of the message and of itself, and no other', () => {
    for (let at = 0; at < 40; at++) {
      const frame = signed();
      frame[at] ^= 0x80;
      expect(ring(2).verify(1, 5, -2, frame, 4, 20, 20)).toBe(at < 4 || at >= 28);
    }
  });

  test('listed tags verify at the listed peers only, under their label and context', () => {
    const frame = new Uint8Array(40).fill(9);
    ring(1).signListed(5, 6, frame, 10, Int16Array.of(2, 3, 4, 5), 1, 2);
    const verifies = (node: number, label = 5, context = 6) => ring(node).verifyListed(1, label, context, frame, 10, 2);
    expect([2, 3, 4, 5].map((node) => verifies(node))).toEqual([false, true, true, false]);
    expect([verifies(3, 6, 6), verifies(3, 5, 7)]).toEqual([false, false]);
    frame[0] ^= 1;
    expect(verifies(3)).toBe(false);
  });

  test('members agree on a digest, which differs by label, context, message and mesh', () => {
    const digest = (keys: HostKeyring, label = 1, context = 1, to = 8) => keys.digest(label, context, run(3, 9), 0, to);
    expect(digest(ring(1))).toBe(digest(ring(2)));
    const keys = ring(1);
    const digests = [
      digest(keys),
      digest(keys, 2),
      digest(keys, 1, 2),
      digest(keys, 1, 1, 9),
      digest(ring(1, run(2, 32))),
    ];
    expect(new Set(digests).size).toBe(5);
  });

  test('a secret revokes its own node only', () => {
    const frame = Uint8Array.of(0, 0, ...revocationSecret(MASTER, 4));
    expect([4, 5].map((node) => ring(1).revokes(node, frame, 2))).toEqual([true, false]);
  });
});

const memory: Memory = nodeMemory;

describe('memory on Node meets the platform contract', () => {
  test('columns start filled, and hold their whole range', () => {
    expect(memory.allocateBytes(3)).toEqual(Uint8Array.of(0, 0, 0));
    expect(memory.allocateShorts(2, -32768)).toEqual(Int16Array.of(-32768, -32768));
    for (const fill of [0, 2 ** 31 - 1, -(2 ** 31)])
      expect(memory.allocateInts(2, fill)).toEqual(Int32Array.of(fill, fill));
  });

  test('slots keep each frame and its length apart, past 255 bytes too', () => {
    const slots = memory.allocateSlots(3, 300);
    for (const slot of [0, 1, 2]) memory.store(slots, slot, new Uint8Array(300).fill(slot + 1), 300);
    memory.store(slots, 1, Uint8Array.of(7, 8, 9), 2);
    const loaded = [0, 1, 2].map((slot) => {
      const into = new Uint8Array(300);
      return [memory.load(slots, slot, into), into[0], into[2], into[299]];
    });
    expect(loaded).toEqual([
      [300, 1, 1, 1],
      [2, 7, 0, 0],
      [300, 3, 3, 3],
    ]);
  });

  test('copy touches its range only', () => {
    const to = new Uint8Array(5);
    memory.copy(to, 1, Uint8Array.of(1, 2, 3, 4, 5), 2, 2);
    memory.copy(to, 0, Uint8Array.of(9), 0, 0);
    expect([...to]).toEqual([0, 3, 4, 0, 0]);
  });

  test('equal sees a difference anywhere in its range, and none outside', () => {
    const same = [0, 1, 2, 3, 4].map((at) =>
      memory.equal(new Uint8Array(3), 0, new Uint8Array(5).fill(1, at, at + 1), 1, 3),
    );
    expect(same).toEqual([true, false, false, false, true]);
  });

  test('find starts at its index, which may be one past the end, and findLeast takes the first', () => {
    const column = Int16Array.of(5, -1, 7, -1);
    expect([0, 1, 2, 4].map((from) => memory.find(column, -1, from))).toEqual([1, 1, 3, -1]);
    expect(memory.findLeast(column)).toBe(1);
  });

  test('integers are big-endian, 16 bits unsigned and 32 signed', () => {
    const bytes = new Uint8Array(7);
    memory.write16(bytes, 1, 0xfe01);
    memory.write32(bytes, 3, -0x7ffefdfd);
    expect([...bytes]).toEqual([0, 0xfe, 1, 0x80, 1, 2, 3]);
    expect([memory.read16(bytes, 1), memory.read32(bytes, 3)]).toEqual([0xfe01, -0x7ffefdfd]);
  });

  test('divide is exact beyond 24 bits', () => {
    expect([memory.divide(2 ** 31 - 1, 1), memory.divide(2 ** 31 - 1, 2), memory.divide(6, 7)]).toEqual([
      2 ** 31 - 1,
      2 ** 30 - 1,
      0,
    ]);
  });
});
