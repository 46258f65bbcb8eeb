import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import type { TestContext } from 'vitest';
import { InputError } from '../../../tools/input-error.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { openPort } from '../../../tools/device/serial/port.js';
import { startVirtualBoard } from '../../../tools/device/virtual/board.js';
import type { BoardOptions } from '../../../tools/device/virtual/contract.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { openAir, plugIn, requireEngine } from './desk.js';

const WAIT = { timeout: 30_000 };
const RELAY_VARIABLES = ['PYTHON3', 'PERL', 'SOCAT'];
/** For the relay to pass on, or drop, what it has been given. */
const RELAY_MS = 1000;
const QUICK = { engine: 'node', without: ['levee'] } as const;

afterEach(() => vi.unstubAllEnvs());

function processesIn(folder: string) {
  return readdirSync('/proc').filter((id) => {
    try {
      return readlinkSync(`/proc/${id}/cwd`) === folder;
    } catch {
      return false;
    }
  });
}

test.runIf(process.platform === 'linux')(
  'a board in an endless loop dies with a parent that is killed',
  async (context) => {
    requireEngine(undefined, context);
    const folder = realpathSync(scratchFolder());
    const parent = spawn(process.execPath, ['--import', 'tsx', join(import.meta.dirname, 'orphan.ts'), folder]);
    onTestFinished(() => void parent.kill('SIGKILL'));
    const port = await openPort(String(await once(parent.stdout, 'data')).trim());
    onTestFinished(() => port.close());
    const lines = new Lines(port);
    const lost = new Promise((resolve) => lines.listen({ line: () => {}, lost: resolve }));
    const answer = await lines.ask('print(6 * 7); while (true);\n', (line) => /^42/.exec(line)?.[0], WAIT.timeout);
    expect(answer).toBe('42');
    expect(processesIn(folder)).not.toEqual([]);
    parent.kill('SIGKILL');
    await expect.poll(() => processesIn(folder), WAIT).toEqual([]);
    lines.write('\n');
    await lost;
  },
);

test('Ctrl-C ends a loop on the real Espruino, and the board goes on', async (context) => {
  requireEngine('stock', context);
  const { lines, type, run } = await plugIn(await openAir(), { engine: 'stock', without: ['levee'] });
  await type('\x10kept = 7; print("\\x40"); while (true);\n');
  await lines.ask(' \x03', (line) => /Interrupted|CTRL-C/i.exec(line)?.[0], WAIT.timeout);
  await expect.poll(() => lines.ask(' \nkept\n', (line) => /^=7/.exec(line)?.[0], 1000), WAIT).toBe('=7');
  expect(await run('kept')).toBe(7);
});

function leaveOnly(relay: string, context: TestContext) {
  const path = requireProgram(relay, context);
  for (const name of RELAY_VARIABLES) vi.stubEnv(name, name === relay.toUpperCase() ? path : '');
  // A python3 may be a script that looks for the real one on PATH, and it is tried first anyway.
  if (relay !== 'python3') vi.stubEnv('PATH', scratchFolder());
}

test.for(['python3', 'perl'])(
  'with %s, what nobody read is gone when the port is next opened',
  async (relay, context) => {
    leaveOnly(relay, context);
    const { board, port } = await plugIn(await openAir(), QUICK);
    await port.close();
    const copied: string[] = [];
    new Lines(board.overhearConsole()).listen({ line: (line) => copied.push(line), lost: () => {} });
    for (let round = 0; round < 20; round++) {
      const opened = await openPort(board.port);
      const lines = new Lines(opened);
      const first = await lines.ask(
        `\x10print('round', ${round})\n`,
        (line) => /round.*|stale/.exec(line)?.[0],
        WAIT.timeout,
      );
      expect(first).toBe(`round ${round}`);
      // Far more than a pseudo-terminal holds, once the port is closed.
      const flood = `for (var i = 0; i < 4000; i++) print('stale', '${'x'.repeat(60)}'); print('done');`;
      if (round === 10) lines.write(`\x10setTimeout(function () { ${flood} }, 300)\n`);
      await opened.close();
      if (round !== 10) continue;
      await expect.poll(() => copied.includes('done'), WAIT).toBe(true);
      await sleep(RELAY_MS);
    }
  },
);

test.for(['perl', 'socat'])(
  '%s serves where there is no python3, and a folder keeps its address',
  async (relay, context) => {
    leaveOnly(relay, context);
    const [air, folder] = [await openAir(), scratchFolder()];
    const first = await plugIn(air, { ...QUICK, folder });
    await first.board.close();
    const second = await plugIn(air, { ...QUICK, folder });
    expect(await second.run('require("Wifi").getIP().mac')).toBe(first.board.mac);
  },
);

test.for<[Partial<BoardOptions>, RegExp]>([
  [{}, /need python3 or socat/],
  [{ board: 'constructor' }, /no board "constructor". Choose from esp32-espruino/],
  [{ mac: '2:0:0:0:0:1' }, /not a MAC address/],
  [{ folder: join(import.meta.filename, 'flash') }, /part of that path is not a folder/],
  [{ engine: 'native' }, /Set ESPRUINO_NATIVE/],
  [{ engine: 'stock' }, /No stock Espruino/],
])('with no programs to be found, %j is refused with the fix', async ([options, message]) => {
  for (const name of [...RELAY_VARIABLES, 'ESPRUINO', 'ESPRUINO_NATIVE']) vi.stubEnv(name, '');
  vi.stubEnv('PATH', scratchFolder());
  const air = await openAir();
  const started = startVirtualBoard({ board: 'esp32-espruino', air, folder: scratchFolder(), ...QUICK, ...options });
  await expect(started).rejects.toThrow(message);
  await expect(started).rejects.toBeInstanceOf(InputError);
});
