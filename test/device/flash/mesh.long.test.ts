/** Four virtual boards in a line, flashed by the built command over their pseudo-terminals. */
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { reachPrompt } from '../../../tools/device/flash/prompt.js';
import type { BoardOptions } from '../../../tools/device/virtual/contract.js';
import { buildFirst } from '../../cli/levee.js';
import { findProgram } from '../../../tools/device/virtual/programs.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { ESPRUINO, NODEMCU, SSID, deliver, refused, running, setUpDesk, statusOf, withLines } from './desk.js';
import type { DeskBoard } from './desk.js';

const MIXED = [ESPRUINO, NODEMCU, ESPRUINO, NODEMCU];
const TIMEOUT_MS = 300_000;

buildFirst();

function lastChangeMs(folder: string): number {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Math.max(...names.map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0));
}

/** Beside a compiled core, the program is otherwise uploaded before a cable can be pulled. */
function longApp() {
  const path = join(scratchFolder(), 'long.ts');
  writeFileSync(path, `export default () => console.log('${'long '.repeat(6000)}');`);
  return path;
}

/** Gives up when `command` ends, since nothing changes after that. */
async function untilChanged(read: () => number, times: number, command: Promise<unknown>) {
  let ended = false;
  void command.then(() => (ended = true));
  for (let change = 0; change < times; change++) {
    const before = read();
    while (!ended && read() === before) await sleep(5);
  }
}

async function runLine(profiles: string[], options: Partial<BoardOptions>, ...flags: string[]) {
  const { air, store, plugIn, flash } = await setUpDesk();
  const boards = await Promise.all(profiles.map((profile) => plugIn(profile, options)));
  const macs = boards.map(({ device }) => device.mac);
  air.setLayout((from, to) => Math.abs(macs.indexOf(from) - macs.indexOf(to)) === 1);
  // Two at a time, so that the second pair finds its bundles made.
  for (const pair of [
    [0, 1],
    [2, 3],
  ]) {
    const outcomes = await Promise.all(pair.map((id) => flash(boards[id], '--node', `${id}`, ...flags)));
    expect(outcomes).toEqual(pair.map(running));
  }
  expect(await deliver(boards[0], boards[3], 3, 'first, 100% é')).toBe('0');

  await boards[1].device.kill();
  await boards[1].device.restart();
  expect(await statusOf(boards[1])).toMatchObject({ state: 'running', id: '1' });
  expect(await deliver(boards[3], boards[0], 0, 'after a power cut')).toBe('3');

  async function cutOffAndRepeat(id: number): Promise<DeskBoard> {
    const { device, profile, folder } = boards[id];
    const boot = Number((await statusOf(boards[id])).boot);
    const isCompiled = profile === ESPRUINO && !flags.includes('udp');
    const cutOff = flash(boards[id], ...flags, ...(isCompiled ? ['--app', longApp()] : []));
    // The store changes just before the upload, and the board's flash with each piece.
    await untilChanged(() => store.read().members[id].bootFloor, 1, cutOff);
    await untilChanged(() => lastChangeMs(folder), 20, cutOff);
    await device.close();
    expect(await cutOff).toEqual(refused(1, 'is gone'));

    const board = await plugIn(profile, { ...options, folder });
    await withLines(board, async (lines) => {
      const { kind, uploader } = await reachPrompt(lines, profile === NODEMCU ? 'nodemcu' : 'espruino', 20_000);
      expect(await uploader.list()).not.toContain(kind.startupFile);
    });
    expect(await flash(board, ...flags)).toEqual(running(id));
    expect(Number((await statusOf(board)).boot)).toBeGreaterThan(boot);
    return board;
  }
  await Promise.all([1, 2].map(cutOffAndRepeat));
  expect(await deliver(boards[0], boards[3], 3, 'after a pulled cable')).toBe('0');
}

function requireNative(context: TestContext) {
  if (findProgram('espruino_native') !== undefined) return;
  const reason = "Set ESPRUINO_NATIVE to an Espruino that has Levee's native library.";
  process.stderr.write(`Skipped "${context.task.name}": ${reason}\n`);
  context.skip(reason);
}

test('Lua boards and the Node stand-in for Espruino', () => runLine(MIXED, { engine: 'node' }), TIMEOUT_MS);

test(
  'Lua boards and Espruino with the compiled core',
  async (context) => {
    requireNative(context);
    await runLine(MIXED, { engine: 'native' });
  },
  TIMEOUT_MS,
);

test(
  'stock Espruino alone, over UDP',
  async (context) => {
    requireProgram('espruino', context);
    const profiles = MIXED.map(() => ESPRUINO);
    await runLine(profiles, { engine: 'stock', without: ['levee'] }, '--radio', 'udp', '--wifi', SSID);
  },
  TIMEOUT_MS,
);
