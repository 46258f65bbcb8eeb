/** What `levee flash` does about a NodeMCU board's channels, flash code store and heap. */
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { buildImage } from '../../../tools/image/image.js';
import { checkChannel, fitToBoard } from '../../../tools/device/flash/nodemcu-fit.js';
import { makeStoreImage } from '../../../tools/device/flash/store-image.js';
import { NODEMCU, refused, setUpDesk } from '../../device/flash/desk.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { BOARD, identityFiles, programFiles } from './files.js';
import { BOOT_MS, plugIn, statusOf } from './virtual.js';

vi.setConfig({ testTimeout: 90_000 });
beforeEach(() => onTestFinished(() => void vi.unstubAllEnvs()));

const HEAD = '1b4c7561530b19930d0a1a0a040404';
/** The size of the firmware's floats. */
const FLOAT = '04';

/** Plays luac.cross: its image is `image` in hexadecimal, and takes 100,000 bytes once installed. */
function useCompiler(image: string) {
  const script = `#!${process.execPath}
    const made = process.argv.includes('-a') ? Buffer.alloc(100000) : Buffer.from('${image}', 'hex');
    if (made.length > 0) require('fs').writeFileSync(process.argv[3], made);`;
  const path = join(scratchFolder({ 'luac.cross': script }), 'luac.cross');
  chmodSync(path, 0o755);
  vi.stubEnv('NODEMCU_LUA', path);
}

/** A board that has the program, at its prompt. */
async function atPrompt(store?: object, lua = '', more = {}) {
  const board = await plugIn({ ...programFiles(), ...identityFiles(0), ...more });
  const storeFile = join(board.flash, '..', 'lfs.json');
  if (store) {
    writeFileSync(storeFile, JSON.stringify({ modules: {}, ...store }));
    await Promise.all([board.hears(/^NodeMCU/), board.board.restart()]);
  }
  await board.console.command('exit', BOOT_MS);
  await board.hears(/^ready/, `${lua} print("ready")\n`);
  await board.uploader.detect();
  return {
    ...board,
    storeFile,
    fit: async () => (await fitToBoard(board.uploader, buildImage({ board: BOARD }))).join('\n'),
  };
}

test('with a compiler and a large enough partition, the program runs from the store, and its image is removed', async () => {
  useCompiler(HEAD + FLOAT);
  const board = await atPrompt({ bytes: 0x20000, modules: { levee: 'return "an older build"' } });
  expect(await board.fit()).toBe('The program goes into the flash code store.');
  expect(readdirSync(board.flash)).toContain('levee.img');
  await Promise.all([board.hears(/! hello/), board.uploader.restart()]);
  expect(readdirSync(board.flash)).not.toContain('levee.img');
  writeFileSync(join(board.flash, 'levee.lua'), '');
  await board.hears(/! hello/, 'restart\n');
  expect(await statusOf(board)).toMatchObject({ state: 'running' });
});

test.for<[string, string, object, object?]>([
  [
    '65,536 bytes, and the program takes 100,000. Give the partition "lfs" a size of 0x20000',
    FLOAT,
    { bytes: 0x10000 },
  ],
  ['it holds other code', FLOAT, { bytes: 0x20000, modules: { mine: 'return 1' } }],
  ['other floats than the board', '08', { bytes: 0x20000 }],
  ['no room for its image', FLOAT + '00'.repeat(20_000), { bytes: 0x20000 }, { ballast: Buffer.alloc(372_000) }],
])('the store is left as it was: %s', async ([reason, tail, store, more]) => {
  useCompiler(HEAD + tail);
  const board = await atPrompt(store, '', more);
  const before = readFileSync(board.storeFile, 'utf8');
  expect(await board.fit()).toContain(reason);
  expect(await Promise.all([board.hears(/state=running/), board.uploader.restart()])).toContain('state=running');
  expect(readFileSync(board.storeFile, 'utf8')).toBe(before);
});

test.for([
  ['', 'made no image'],
  ['1b4c756151', 'is not for Lua 5.3'],
])('a compiler that writes "%s" is named as the fault', async ([image, reason]) => {
  useCompiler(image);
  expect(await (await atPrompt()).fit()).toMatch(new RegExp(`not used: ".*${reason}`));
});

test('without a compiler nothing is said, unless the real heap is too small', async () => {
  const [roomy, small] = await Promise.all([atPrompt(), atPrompt(undefined, 'node.heap=function() return 128000 end')]);
  vi.stubEnv('NODEMCU_LUA', '');
  vi.stubEnv('PATH', scratchFolder());
  expect(await roomy.fit()).toBe('');
  expect(await small.fit()).toMatch(/has about 112,000 bytes of heap for Lua.*put its luac.cross on PATH/);
});

test('a channel is refused only if the board refuses it', async () => {
  const [plain, wider] = await Promise.all([atPrompt(), atPrompt(undefined, 'wifi.ap.config=function() end')]);
  await checkChannel(plain.uploader, 11);
  await checkChannel(wider.uploader, 13);
  await expect(checkChannel(plain.uploader, 12)).rejects.toThrow('only channels 1 to 11. Change "channel"');
});

test('levee flash refuses channel 13 with the way out, and once that is taken, fills the code store', async () => {
  useCompiler(HEAD + FLOAT);
  const desk = await setUpDesk();
  const board = await desk.plugIn(NODEMCU);
  await desk.store.update((mesh) => ({ mesh: { ...mesh, channel: 13 } }));
  expect(await desk.flash(board)).toEqual(
    refused(2, 'the mesh is on channel 13, and NodeMCU has only channels 1 to 11'),
  );
  expect(desk.store.read().members).toEqual([]);
  await desk.store.update((mesh) => ({ mesh: { ...mesh, channel: 11 } }));
  const { status, output } = await desk.flash(board);
  expect(output).toMatch(/^Node 0 is running.*The program goes into the flash code store/s);
  expect(status).toBe(0);
});

test("NodeMCU's own compiler makes an image, which is too large for its default partition", (context) => {
  const image = makeStoreImage(requireProgram('nodemcu_lua', context), programFiles()['levee.lua']);
  if (typeof image === 'string') expect.unreachable(image);
  expect(image.floatBytes).toBe(4);
  expect(image.installedBytes).toBeGreaterThan(Math.max(0x10000, 1.5 * image.bytes.length));
});
