import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { fieldBytes } from '../../../tools/device/serial/protocol.js';
import { scratchFolder } from '../../support/scratch.js';
import { identityFiles, programFiles } from './files.js';
import { after, BOOT_MS, openAir, plugIn, statusOf } from './virtual.js';

vi.setConfig({ testTimeout: 90_000, hookTimeout: 90_000 });

type Files = Record<string, string | Uint8Array>;
let program: Files;
beforeAll(() => void (program = programFiles()));

test('three boards in a line carry any bytes, though one has old firmware and one no heap to keep code in', async () => {
  const air = await openAir();
  const boards = await Promise.all([
    plugIn({ ...program, ...identityFiles(0) }, ['console'], air),
    plugIn(after('node.heap=function() return 0 end', { ...program, ...identityFiles(1) }), [], air),
    plugIn({ ...program, ...identityFiles(2) }, [], air),
  ]);
  air.setLayout((from, to) => [from, to].includes(boards[1].board.mac));
  const channels = new Set<number>();
  air.tap((frame) => channels.add(frame.channel));
  const data = Buffer.from(Array.from({ length: 128 }, (_, i) => 2 * i));
  const message = boards[2].console.nextEvent('message', BOOT_MS);
  await boards[0].console.send(2, data);
  expect(fieldBytes((await message)!.fields, 'data')).toEqual(data);
  const { rows } = await boards[0].console.command('routes');
  expect(rows.map((row) => Object.fromEntries(row.fields))).toContainEqual({ to: '2', via: '1', hops: '2' });
  expect([...channels]).toEqual([6]);

  expect(await boards[0].hears(/boot=\d+/, 'restart\r')).toBe('boot=2');
  await boards[0].console.command('exit');
  expect(await boards[0].uploader.detect()).toMatchObject({ missingModules: [] });
});

test.for<[string, string[], string, Files]>([
  ['no-identity', [], '', {}],
  ['no-module-espnow', ['espnow'], '', identityFiles(0)],
  ['no-module-tmr', ['tmr'], '', identityFiles(0)],
  ['no-module-node', ['node'], '', identityFiles(0)],
  ['no-pin-2', [], 'gpio.config=function() error("invalid argument") end', identityFiles(0)],
  ['integers-not-32-bit', [], 'math=setmetatable({maxinteger=2^63},{__index=math})', identityFiles(0)],
  ['radio-error-258', [], 'wifi.start=function() error("failed to start wifi, code 258") end', identityFiles(0)],
  ['radio-channel-12-not-in-1-to-11', [], '', identityFiles(0, 12)],
  // ESP-IDF's guide says that the driver falls back to channel 1, though its users report an error.
  ['radio-channel-13-not-in-1-to-11', [], 'wifi.ap.config=function() end', identityFiles(0, 13)],
])('a board says %s and waits', async ([problem, without, lua, identity]) => {
  const board = await plugIn(after(lua, { ...program, ...identity }), without);
  expect(await statusOf(board)).toMatchObject({ state: 'waiting', problem });
});

test('a board that is built with no LED runs, and drives no pin', async () => {
  const dark = programFiles({ led: 'none' });
  const noPins = 'gpio.config=function() error("no pin") end gpio.write=gpio.config';
  const board = await plugIn(after(noPins, { ...dark, ...identityFiles(0) }), []);
  expect(await statusOf(board)).toMatchObject({ state: 'running' });
});

test('init.lua leaves the prompt alone if the program is not its own', async () => {
  const { uploader, heard } = await plugIn({ ...program, 'levee.lua': 'if ... then return "other" end' });
  await vi.waitFor(() => expect(heard).toContain('Levee is incomplete. Run "levee flash" again.'), BOOT_MS);
  expect(await uploader.detect()).toBeDefined();
});

test('the program runs from the flash code store if that holds this very build', async () => {
  const fromStore = 'node.LFS.get=function() return loadfile("stored.lua") end';
  const files = { ...program, ...identityFiles(0) };
  const moved = await plugIn(after(fromStore, { ...files, 'stored.lua': program['levee.lua'], 'levee.lua': '' }));
  const stale = await plugIn(after(fromStore, { ...files, 'stored.lua': 'if ... then return "old" end error()' }));
  for (const board of [moved, stale]) expect(await statusOf(board)).toMatchObject({ state: 'running' });
});

test('a board outlives an application that throws, a failing callback, and the date being set', async () => {
  const app = `export default (mesh: import('levee-mesh').Mesh) => {
    let calls = 0;
    mesh.every(25, () => { if (++calls === 40) throw new Error('from the app ' + [1, 2].map((n) => n * mesh.id).join()); });
  };`;
  const files = programFiles({ app: join(scratchFolder({ 'app.ts': app }), 'app.ts') });
  const faults = `
    local get, reads, writes = time.get, 0, 0
    function time.get() reads = reads + 1 local s, us = get() return s + (reads > 30 and -86400 or 2147483), us end
    local write = gpio.write
    function gpio.write(...) writes = writes + 1 if writes == 3 then error("pin fault", 0) end write(...) end`;
  const board = await plugIn(after(faults, { ...files, ...identityFiles(3) }));
  await vi.waitFor(async () => expect(Number((await statusOf(board)).uptime)).toBeGreaterThan(2), BOOT_MS);
  expect(board.heard.filter((line) => line.startsWith('! app-error')).sort()).toEqual([
    '! app-error text=Error%3A%20from%20the%20app%203%2C6',
    '! app-error text=pin%20fault',
  ]);
  expect(await statusOf(board)).toMatchObject({ boot: '1' });
});
