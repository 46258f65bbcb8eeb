import { expect, test } from 'vitest';
import { BROADCAST } from '../../../src/core/node-id.js';
import { Drop, SendResult, Trust } from '../../../src/core/outcomes.js';
import { MessageType } from '../../../src/core/wire/frame.js';
import { REVOCATION_END, REVOKED_NODE_AT, REVOKED_SECRET_AT } from '../../../src/core/wire/link.js';
import { revocationSecret } from '../../../src/keys/derive.js';
import { masterSecret } from '../../../src/sim/board/fleet.js';
import { Mesh, NO_HARM, paths, range } from '../../support/mesh.js';

/** Node 5 is the short way from 0 to 4. */
const RING = paths([0, 1, 2, 3, 4, 5, 0]);
const shunning = (mesh: Mesh, revoked: number) =>
  range(5).filter((node) => mesh.isOn(node) && mesh.endpoint(node).trust(revoked) === Trust.Blocked);

test('a released secret floods once, and traffic goes round the revoked board', () => {
  const mesh = new Mesh(RING).until(3);
  mesh.reaches(0, 4);
  expect(mesh.hop(0, 4)).toBe(5);
  mesh.revoke(5);
  expect(shunning(mesh.until(7), 5)).toEqual(range(5));
  expect(mesh.reaches(0, 4, 4)).toBe(true);
  expect(mesh.hop(0, 4)).toBe(1);
  expect(mesh.reaches(5, 2, 10)).toBe(false);
  expect(mesh.send(2, 5, Uint8Array.of(1))).toBe(SendResult.BadDestination);
  expect(mesh.frames(MessageType.Revocation, undefined, 8)).toEqual([]);
  expect(mesh.result()).toMatchObject(NO_HARM);
});

test('several revocations reach a board that was off', () => {
  const mesh = new Mesh(RING).until(3);
  mesh.switchOff(2);
  const revoked = [5, 40, 41];
  for (const node of revoked) mesh.revoke(node);
  mesh.until(30).switchOn(2);
  mesh.advanceBy(20);
  for (const node of revoked) expect(shunning(mesh, node)).toEqual(range(5));
});

test('a board that reboots alone still knows', () => {
  const mesh = new Mesh(RING).until(3);
  mesh.revoke(5);
  mesh.advanceBy(2);
  for (const node of range(4)) mesh.switchOff(node);
  mesh.reboot(4);
  expect(shunning(mesh.until(20), 5)).toEqual([4]);
  expect(mesh.knows(4, 5)).toBe(false);
});

test.each(['short', 'garbled', 'missing'] as const)('a record that a power cut left %s is mended', (damage) => {
  const mesh = new Mesh(RING).until(3);
  mesh.cutPowerInNextWrite(1, damage);
  mesh.revoke(5);
  expect(mesh.until(3.5).isOn(1)).toBe(false);
  expect(shunning(mesh.until(15), 5)).toEqual(range(5));
  for (const node of [0, 2]) mesh.switchOff(node);
  mesh.reboot(1);
  expect(shunning(mesh.until(17), 5)).toContain(1);
});

test.each([
  ['zeros', new Uint8Array(16)],
  ["another board's", revocationSecret(masterSecret(1), 4)],
  ["another network's", revocationSecret(masterSecret(2), 5)],
])('a wrong secret (%s) is refused from the operator and from an insider', (_, secret) => {
  const mesh = new Mesh(RING).until(3);
  expect(mesh.endpoint(0).revoke(5, secret, mesh.clockMs(0))).toBe(false);
  const message = new Uint8Array(REVOCATION_END);
  message.set([MessageType.Revocation, 0, 0, 5], REVOKED_NODE_AT - 2);
  message.set(secret, REVOKED_SECRET_AT);
  mesh.speak(1, BROADCAST, message);
  expect(shunning(mesh.until(6), 5)).toEqual([]);
  expect(mesh.dropped(0, Drop.Forged)).toBe(1);
  expect(mesh.frames(MessageType.Revocation)).toHaveLength(1);
});
