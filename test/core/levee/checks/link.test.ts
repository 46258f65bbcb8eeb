/** Checks of the link that others stand behind, each met by a frame that is wrong in that one way. */
import { expect, test } from 'vitest';
import { MAX_SKEW_MS } from '../../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../../src/core/node-id.js';
import { Drop } from '../../../../src/core/outcomes.js';
import { MessageType, TYPE_AT } from '../../../../src/core/wire/frame.js';
import { ECHO_BOOT_AT, ECHO_COUNTER_AT, HANDSHAKE_BOOT_AT } from '../../../../src/core/wire/link.js';
import { write32 } from '../../../../src/platform/memory.js';
import { Mesh, chain, untagged } from '../../../support/mesh.js';
import { request } from '../forge.js';

const isHandshake = (message: Uint8Array) => message[TYPE_AT] === MessageType.Handshake;

test('a broadcast is taken once', () => {
  const mesh = new Mesh(chain(2)).until(3);
  let taken = 0;
  mesh.listen(1, (message) => void (message[TYPE_AT] === MessageType.Request && taken++));
  mesh.speak(0, BROADCAST, request(mesh, 0, 40, 1));
  mesh.advanceBy(0.05);
  const [{ source, bytes }] = mesh.frames(MessageType.Request, 0);
  mesh.inject(1, source, bytes);
  expect(taken).toBe(1);
});

test.each([
  [0.1, 1],
  [MAX_SKEW_MS / 1000 + 0.1, 0],
])('a HELLO that was held back for %f s is taken %i times', (heldSeconds, expected) => {
  const mesh = new Mesh(chain(2)).until(3);
  mesh.partition([0]);
  while (mesh.frames(MessageType.Reply, 0, 3).length === 0) mesh.advanceBy(0.01);
  mesh.advanceBy(heldSeconds);
  expect(mesh.knows(1, 0)).toBe(true);
  let taken = 0;
  mesh.listen(1, () => taken++);
  const [{ source, bytes }] = mesh.frames(MessageType.Reply, 0, 3);
  mesh.inject(1, source, bytes);
  expect(taken).toBe(expected);
});

test("a neighbour's HELLO under a new boot count ends the routes through it, before any handshake", () => {
  const mesh = new Mesh(chain(3)).until(3);
  expect(mesh.reaches(0, 2)).toBe(true);
  mesh.intercept(1, (message) => !isHandshake(message));
  // As when its counter runs out. After a real reboot it would tag nothing for node 0, and fall silent first.
  mesh.stacks[1].sessions.boot.current++;
  mesh.advanceBy(1.5);
  expect([mesh.stacks[0].sessions.boots[1], mesh.knows(0, 1), mesh.hop(0, 2)]).toEqual([2, false, NONE]);
});

test.each([
  ['nothing wrong', ECHO_BOOT_AT, 1, true],
  ['a boot count that its tag does not cover', HANDSHAKE_BOOT_AT, 2, false],
  ['the echo of another boot', ECHO_BOOT_AT, 2, false],
  ['the echo of a counter still to come', ECHO_COUNTER_AT, 1_000_000, false],
])('a handshake with %s', (_, at, value, meets) => {
  const mesh = new Mesh(chain(2)).until(0.01);
  mesh.intercept(1, (message) => {
    if (isHandshake(message)) write32(message, at, value);
    return true;
  });
  expect(mesh.until(4).knows(0, 1)).toBe(meets);
});

test('a handshake is taken once', () => {
  const mesh = new Mesh(chain(2)).until(0.01);
  while (!mesh.knows(0, 1)) mesh.advanceBy(0.001);
  const { source, bytes } = mesh.frames(MessageType.Handshake, 1).at(-1)!;
  const before = mesh.dropped(0, Drop.Replayed);
  mesh.inject(0, source, bytes);
  expect(mesh.dropped(0, Drop.Replayed)).toBe(before + 1);
});

test('a fresh handshake that is carried from another address does not move a live neighbour', () => {
  const mesh = new Mesh(chain(2)).until(3);
  mesh.reaches(0, 1, 0.2);
  const handshake = untagged(mesh.frames(MessageType.Handshake, 1)[0].bytes);
  write32(handshake, ECHO_COUNTER_AT, mesh.stacks[0].sessions.counter);
  mesh.partition([0]);
  mesh.speak(1, BROADCAST, handshake);
  mesh.advanceBy(0.01);
  mesh.partition([]);
  mesh.inject(0, 0x02aa_bbcc_ddee, mesh.frames(MessageType.Handshake, 1, 3)[0].bytes);
  expect(mesh.frames(MessageType.Handshake, 1, 3)).toHaveLength(1);
  expect(mesh.reaches(0, 1, 0.2)).toBe(true);
  expect(mesh.air.filter(({ receiver }) => receiver === NONE)).toEqual([]);
});
