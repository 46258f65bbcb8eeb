/** `levee flash` on one virtual board. */
import { copyFileSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WIFI_FILE } from '../../../firmware/shared/identity.js';
import { keyRow, revocationSecret } from '../../../src/keys/derive.js';
import { withRevoked } from '../../../src/keys/mesh.js';
import { reachPrompt } from '../../../tools/device/flash/prompt.js';
import type { Uploader } from '../../../tools/device/flash/uploader.js';
import { buildFirst } from '../../cli/levee.js';
import {
  DEFAULT_CAPACITY,
  ESPRUINO,
  NODEMCU,
  PASSWORD,
  SSID,
  refused,
  running,
  setUpDesk,
  statusOf,
  withLines,
} from './desk.js';
import type { DeskBoard } from './desk.js';

buildFirst();

function atPrompt<T>(board: DeskBoard, task: (uploader: Uploader) => Promise<T>): Promise<T> {
  return withLines(board, async (lines) => task((await reachPrompt(lines, 'espruino', 20_000)).uploader));
}

function flashOf({ folder }: DeskBoard): Buffer {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return Buffer.concat(paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path)));
}

test('a board gets its own keys alone, keeps its id and its count, and gives all back', async () => {
  const { store, plugIn, flash } = await setUpDesk(DEFAULT_CAPACITY);
  const backup = `${store.path}.backup`;
  copyFileSync(store.path, backup);
  const { master } = (await store.update((mesh) => ({ mesh: withRevoked(mesh, 0) }))).mesh;
  let board = await plugIn(ESPRUINO);
  const holds = (bytes: Uint8Array) => flashOf(board).includes(Buffer.from(bytes));
  const bootCount = async () => Number((await statusOf(board)).boot);

  await atPrompt(board, (uploader) => uploader.write('.bootcde', Buffer.from('var mine;'), () => undefined));
  expect(await flash(board)).toEqual(refused(0, 'is now its file before-levee'));
  const ownKey = keyRow(master, 1).pairKey(2);
  expect([ownKey, revocationSecret(master, 0), Buffer.from('var mine;')].map(holds)).not.toContain(false);
  expect([master, keyRow(master, 2).pairKey(3), revocationSecret(master, 2)].map(holds)).not.toContain(true);
  const first = await bootCount();

  copyFileSync(backup, store.path);
  expect(await flash(board)).toEqual(running(1));
  expect(store.read().members.map(({ state }) => state)).toEqual(['revoked', 'flashed']);
  const afterBackup = await bootCount();
  expect(afterBackup).toBeGreaterThan(first);

  await board.device.close();
  rmSync(board.folder, { recursive: true });
  board = await plugIn(ESPRUINO, { mac: board.device.mac });
  expect(await flash(board)).toEqual(running(1));
  expect(await bootCount()).toBeGreaterThan(afterBackup);

  expect(await flash({ ...board, profile: NODEMCU })).toEqual(refused(2, `Use --board ${ESPRUINO}`));
  expect(await statusOf(board)).toMatchObject({ state: 'running' });

  expect(await flash(board, '--wipe')).toEqual(refused(0, 'are removed'));
  expect(await atPrompt(board, (uploader) => uploader.list())).toEqual([]);
  expect([holds(ownKey), store.read().members[1].state]).toEqual([false, 'wiped']);
});

test('stock Espruino is sent to UDP, and takes its network as data', async () => {
  const { store, plugIn, flash } = await setUpDesk(DEFAULT_CAPACITY);
  const board = await plugIn(ESPRUINO, { without: ['levee'] });
  expect(await flash(board)).toEqual(refused(2, '--radio udp'));
  expect(await flash(board, '--radio', 'udp')).toEqual(refused(2, 'Add --wifi SSID'));
  expect(store.read().members).toEqual([]);
  const outcome = await flash(board, '--radio', 'udp', '--wifi', SSID);
  expect(outcome).toEqual(running(0));
  expect(outcome.output).not.toContain(PASSWORD);
  const stored = await atPrompt(board, (uploader) => uploader.read(WIFI_FILE));
  expect(Buffer.from(stored ?? []).toString()).toBe(`${SSID}\n${PASSWORD}`);
});

test('a busy port and bad options are refused before the board is touched', async () => {
  const { plugIn, flash } = await setUpDesk(DEFAULT_CAPACITY);
  const board = await plugIn(ESPRUINO);
  expect(await withLines(board, () => flash(board, '--wipe'))).toEqual(refused(1, 'is busy'));
  expect(await flash(board, '--node', '32')).toEqual(refused(2, 'from 0 to 31'));
  expect(await flash(board, '--radio', 'udp', '--wifi', 'a\nb')).toEqual(refused(2, 'one line'));
});
