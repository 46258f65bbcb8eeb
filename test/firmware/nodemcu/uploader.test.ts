import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { plugIn } from './virtual.js';

vi.setConfig({ testTimeout: 60_000 });

const EVERY_BYTE = Buffer.from(Array.from({ length: 1000 }, (_, i) => i));
const ignore = () => {};

describe.each([
  ['console', ['espnow', 'time']],
  ['uart', ['espnow', 'time', 'console']],
])('through %s', (_, without) => {
  test('any bytes go there and back under any name, without an echo', async () => {
    const { uploader, heard, board } = await plugIn({}, without);
    const name = '"]]) node.restart() --\\\n';
    expect(await uploader.detect()).toEqual({
      version: 'Lua 5.3',
      chip: 'esp32',
      serial: board.mac,
      missingModules: ['espnow', 'time'],
    });
    const progress: number[] = [];
    await uploader.write(name, Buffer.from('old'), ignore);
    await uploader.write(name, EVERY_BYTE, (bytes) => progress.push(bytes));
    await uploader.write('empty', Buffer.alloc(0), ignore);
    expect(progress.at(-1)).toBe(EVERY_BYTE.length);
    expect(heard.join()).not.toContain('0001020304');
    expect((await uploader.list()).sort()).toEqual([name, 'empty']);
    expect(await uploader.read(name)).toEqual(EVERY_BYTE);
    expect(await uploader.read('empty')).toHaveLength(0);
    await uploader.remove(name);
    expect(await uploader.read(name)).toBeUndefined();
  });
});

test('a cut upload, a half-typed line and a damaged piece each leave the old file, and the next upload works', async () => {
  const { uploader, lines, flash } = await plugIn({ kept: 'old' });
  await uploader.detect();
  const cut = () => expect.unreachable('cut');
  await expect(uploader.write('kept', EVERY_BYTE, cut)).rejects.toThrow('cut');
  lines.write('--00');
  expect(await uploader.detect()).toBeDefined();
  lines.write('function LV.x() print("a');
  expect(await uploader.detect()).toBeDefined();

  const write = lines.write.bind(lines);
  const noise = vi.spyOn(lines, 'write').mockImplementation((text) => write(text.replace('--0001', '--0101')));
  await expect(uploader.write('kept', EVERY_BYTE, ignore)).rejects.toThrow('was damaged');
  expect(readFileSync(join(flash, 'kept'), 'utf8')).toBe('old');
  noise.mockRestore();

  await uploader.write('kept', EVERY_BYTE, ignore);
  expect(readFileSync(join(flash, 'kept'))).toEqual(EVERY_BYTE);
  expect(readdirSync(flash)).toEqual(['kept']);
});

test('a full flash is reported', async () => {
  const { uploader } = await plugIn({ ballast: Buffer.alloc(0x70000 - 200) });
  await uploader.detect();
  await expect(uploader.write('more', EVERY_BYTE, ignore)).rejects.toThrow('no room for "more"');
});

test("the stand-in keeps NodeMCU's line limit, and restarts after a callback's error", async () => {
  const { hears, heard } = await plugIn({});
  expect(await hears(/^\d+$/, `${'-'.repeat(255)}=1<<30\n`)).toBe('1073741824');
  expect(await hears(/^NodeMCU/, 'tmr.create():alarm(10,0,function() error("boom") end)\n')).toBeDefined();
  expect(heard).toContainEqual(expect.stringMatching(/: boom$/));
});
