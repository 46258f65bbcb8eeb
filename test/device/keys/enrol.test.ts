import { describe, expect, test } from 'vitest';
import { BOOT_FLOOR_STEP } from '../../../src/keys/boot-floor.js';
import { revokedIds, withRevoked } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { enrol, withWiped } from '../../../tools/device/keys/enrol.js';
import type { Applicant } from '../../../tools/device/keys/enrol.js';
import { newMesh, newStore } from './store.js';

const NOW_MS = Date.UTC(2027, 0, 1);
const SECONDS_OF_2026 = 365 * 86_400;

function flash(mesh: Mesh, serial: string, found: Partial<Applicant> = {}, chosenId?: number, nowMs = NOW_MS) {
  const applicant = { serial, board: 'esp32-espruino', id: undefined, bootCount: 0, revoked: [], ...found };
  return enrol(mesh, applicant, chosenId, nowMs);
}

describe('ids', () => {
  test('a new board takes the next free id, and an erased one keeps its own', () => {
    const second = flash(flash(newMesh(), 'a').mesh, 'b');
    expect([second.id, flash(second.mesh, 'a').id, flash(second.mesh, 'b').id]).toEqual([1, 0, 1]);
  });

  test('boards that are flashed at once get different ids', async () => {
    const store = await newStore();
    const results = await Promise.all([...'abcd'].map((serial) => store.update((mesh) => flash(mesh, serial))));
    expect(results.map(({ id }) => id).sort()).toEqual([0, 1, 2, 3]);
  });

  test('a revoked id is never given out again', () => {
    const mesh = withRevoked(flash(newMesh(), 'a').mesh, 0);
    expect([flash(mesh, 'a', { id: 0 }).id, flash(mesh, 'b').id]).toEqual([1, 1]);
    expect(() => flash(mesh, 'a', {}, 0)).toThrow('id 0 is revoked');
  });

  test("a board's id passes to another only once it is wiped, and only when asked for", () => {
    const { mesh, bootFloor } = flash(newMesh(), 'a');
    expect(() => flash(mesh, 'b', {}, 0)).toThrow('belongs to the board a');
    const wiped = withWiped(mesh, 'a', bootFloor + 500_000);
    expect([flash(wiped, 'a').id, flash(wiped, 'b').id]).toEqual([0, 1]);
    const heir = flash(wiped, 'b', {}, 0);
    expect(heir.bootFloor).toBeGreaterThan(bootFloor + 500_000);
    expect(flash(heir.mesh, 'a').id).toBe(1);
  });

  test('a board that is moved to another id keeps that one', () => {
    const moved = flash(flash(newMesh(), 'a').mesh, 'a', { id: 0 }, 5).mesh;
    expect(flash(moved, 'a').id).toBe(5);
  });

  test('an old store learns ids and revocations from a board', () => {
    const { id, mesh } = flash(newMesh(), 'a', { id: 4, revoked: [0] });
    expect([id, revokedIds(mesh), flash(mesh, 'b').id]).toEqual([4, [0], 1]);
  });

  test('a full mesh says so', () => {
    expect(() => flash(flash(flash(newMesh(2), 'a').mesh, 'b').mesh, 'c')).toThrow('all 2 ids');
  });
});

describe('the boot count that a board is given', () => {
  const first = flash(newMesh(), 'a');

  test('passes the clock when the board is erased and the store is old', () => {
    expect(first.bootFloor).toBeGreaterThan(SECONDS_OF_2026);
  });

  test("passes the store's floor by a wide step when the board is erased and the clock is wrong", () => {
    expect(flash(first.mesh, 'a', {}, undefined, 0).bootFloor).toBeGreaterThan(first.bootFloor + BOOT_FLOOR_STEP);
  });

  test("passes the board's own when the store is old", () => {
    expect(flash(newMesh(), 'a', { bootCount: 900_000_000 }).bootFloor).toBeGreaterThan(900_000_000);
  });

  test('never wraps', () => {
    expect(() => flash(first.mesh, 'a', { bootCount: 0x7fffffff })).toThrow('no boot count is left');
    expect(() => flash(first.mesh, 'a', {}, undefined, Date.UTC(2100, 0))).toThrow("this computer's date");
  });
});
