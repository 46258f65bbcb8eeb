/** The uploader on the real interpreter. */
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { USB_RING_BYTES } from '../../../firmware/espruino/serial-limits.js';
import { reachPrompt } from '../../../tools/device/flash/prompt.js';
import { requireProgram } from '../../support/programs.js';
import { ESPRUINO, setUpDesk, withLines } from './desk.js';

const ignore = () => undefined;

test('Espruino stores any bytes, shows none of them, and can be made to forget them', async (context) => {
  requireProgram('espruino', context);
  const board = await (await setUpDesk()).plugIn(ESPRUINO, { engine: 'stock' });
  const secret = randomBytes(1000);
  const inFlash = () => readFileSync(join(board.folder, 'espruino.flash')).includes(secret.subarray(500, 516));
  await withLines(board, async (lines) => {
    await reachPrompt(lines, 'espruino', 20_000);
    await lines.ask('print("stu"+"ck");for(;;);\n', (line) => line.endsWith('stuck') || undefined, 10_000);
    const { uploader } = await reachPrompt(lines, 'espruino', 0);

    let heard = '';
    lines.listen({ line: (line) => (heard += line), lost: ignore });
    await uploader.write('a"\\b', secret, ignore);
    await expect(uploader.write('huge', Buffer.concat([secret, Buffer.alloc(1e6)]), ignore)).rejects.toThrow('is full');
    await lines.ask(
      'print(JSON.stringify(global["\\xff"].history)+"end")\n',
      (line) => line.endsWith(']end') || undefined,
      10_000,
    );
    expect(heard).toContain(']end');
    expect(heard).not.toContain(secret.toString('base64', 0, 12));
    expect([await uploader.list(), await uploader.read('a"\\b')]).toEqual([['a"\\b'], secret]);

    await uploader.remove('a"\\b');
    expect([await uploader.read('a"\\b'), inFlash()]).toEqual([undefined, true]);
    await uploader.purge?.();
    expect(inFlash()).toBe(false);
  });
});

test('a byte that changes on its way to Espruino fails the checksum, and leaves no file', async () => {
  const board = await (await setUpDesk()).plugIn(ESPRUINO);
  await withLines(board, async (lines) => {
    const { uploader } = await reachPrompt(lines, 'espruino', 20_000);
    const write = lines.write.bind(lines);
    lines.write = (text) => write(text.replace('AAAAAAAA', 'AAAABAAA'));
    await expect(uploader.write('zeros', Buffer.alloc(100), ignore)).rejects.toThrow('was damaged');
    expect(await uploader.list()).toEqual([]);
  });
});

test("an upload survives a C3's USB driver, which drops what overfills its ring", async () => {
  const board = await (await setUpDesk()).plugIn('esp32c3-espruino');
  await withLines(board, async (lines) => {
    // The chip empties the ring only while the computer pauses.
    let room = USB_RING_BYTES;
    const write = lines.write.bind(lines);
    lines.write = (text) => {
      write(text.slice(0, room));
      room = Math.max(0, room - text.length);
      setImmediate(() => (room = USB_RING_BYTES));
    };
    const { uploader } = await reachPrompt(lines, 'espruino', 20_000);
    const content = randomBytes(2000);
    await uploader.write('file', content, ignore);
    expect(await uploader.read('file')).toEqual(content);
  });
});
