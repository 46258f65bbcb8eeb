/** `levee flash` and `levee doctor` on Espruino whose native library does not fit. */
import { expect, test } from 'vitest';
import { libraryDigest } from '../../../tools/image/espruino-digest.js';
import { buildFirst } from '../../cli/levee.js';
import { on, setUpMesh } from '../inspect/desk.js';
import { ESPRUINO, refused, running, statusOf } from './desk.js';
import type { DeskBoard } from './desk.js';

buildFirst();

const BUILD = `"levee build --board ${ESPRUINO} --out DIR"`;

async function doctor({ run }: Awaited<ReturnType<typeof setUpMesh>>, board: DeskBoard) {
  await statusOf(board);
  const { status, stdout } = await run(['doctor', '--seconds', '2', ...on(board)]);
  return { status, output: stdout };
}

test('a library with no core is named, and still runs another stack', async () => {
  const desk = await setUpMesh(32);
  const board = await desk.member(1, { without: ['levee-core'] });
  const advice = `holds no compiled core.\n  Run ${BUILD}`;
  expect(await doctor(desk, board)).toEqual(refused(1, advice));
  expect(await desk.flash(board)).toEqual(refused(2, advice.replace('\n ', '')));
  expect(await desk.flash(board, '--stack', 'aodv')).toEqual(running(1));
});

test('a program for another library waits, until the board is flashed again', async () => {
  const desk = await setUpMesh(32);
  const board = await desk.member(1, { edit: (code) => code.replace(libraryDigest(), '0123456789ab') });
  expect(await doctor(desk, board)).toEqual(refused(1, 'different versions of Levee.\n  Flash it again.'));
  expect(await desk.flash(board)).toEqual(running(1));
});

test('a library with too few ids is named, with the capacity to build for', async () => {
  const desk = await setUpMesh(40);
  const board = await desk.member(1, { library: { capacity: 36 } });
  const outcomes = [await doctor(desk, board), await desk.flash(board)];
  expect(outcomes).toEqual([refused(1, 'holds 36 ids'), refused(2, 'holds 36 ids, and this mesh has 40')]);
  for (const { output } of outcomes) expect(output).toContain('--capacity 40');
});
