/** `levee flash` on Espruino as it comes from the factory: Bluetooth on, with an open access point and Telnet. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { IDENTITY_FILE } from '../../../firmware/shared/identity.js';
import { fixFor } from '../../../tools/device/flash/greeting.js';
import { reachPrompt } from '../../../tools/device/flash/prompt.js';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import type { Lines } from '../../../tools/device/serial/lines.js';
import { BLUETOOTH_OFF, WRONG_PASSWORD } from '../../../tools/device/virtual/espruino/script.js';
import { buildFirst } from '../../cli/levee.js';
import { requireEngine } from '../virtual/desk.js';
import { DEFAULT_CAPACITY, ESPRUINO, SSID, deliver, refused, running, setUpDesk, statusOf, withLines } from './desk.js';
import type { DeskBoard } from './desk.js';

buildFirst();

const UDP = ['--radio', 'udp', '--wifi', SSID];
const STORAGE = 'require("Storage")';
const WAYS_IN = `(/AP/.test(require("Wifi").getStatus().mode) ? "ap" : "") + (require("TelnetServer").isListening ? "telnet" : "")`;

function valueOf(lines: Lines, code: string) {
  return lines.ask(`\x10print("@" + (${code}))\n`, (line) => /@(.*)/.exec(line)?.[1], 20_000);
}

/** Leaves Levee, if it runs, and gives the value of `code`. */
function atPrompt(board: DeskBoard, code: string) {
  return withLines(board, async (lines) => {
    await reachPrompt(lines, 'espruino', 20_000);
    return valueOf(lines, code);
  });
}

describe.for(['node', 'native'] as const)('on %s', (engine) => {
  async function setUp(context: TestContext) {
    requireEngine(engine, context);
    return setUpDesk(DEFAULT_CAPACITY);
  }

  test.for([
    ['espnow', []],
    ['udp', UDP],
  ] as const)('a new board runs %s, and waits if Bluetooth is turned on again', async ([, flags], context) => {
    const { plugIn, flash } = await setUp(context);
    const board = await plugIn(ESPRUINO, { engine });
    await atPrompt(board, `${STORAGE}.write(".bootrst", "var mine;")`);
    const first = await flash(board, ...flags);
    expect(first).toEqual(running(0));
    expect(first.output).toMatch(/Bluetooth/);
    expect(first.output).not.toMatch(/not joined/);
    expect(await atPrompt(board, `${STORAGE}.read("before-levee.bootrst")`)).toBe('var mine;');

    rmSync(join(board.folder, BLUETOOTH_OFF));
    await board.device.restart();
    expect(await statusOf(board)).toMatchObject({ state: 'waiting', problem: 'bluetooth-on' });
    expect(fixFor('bluetooth-on')).toContain('"levee flash"');
    expect(await flash(board, ...flags)).toEqual(running(0));
  });

  test('no access point or Telnet is open on a board that holds keys', async (context) => {
    const { plugIn, flash } = await setUp(context);
    const board = await plugIn('esp32s3-espruino', { engine });
    const afterRestart = async (code: string) => {
      await atPrompt(board, code);
      await board.device.restart();
      return atPrompt(board, WAYS_IN);
    };
    expect(await atPrompt(board, WAYS_IN)).toBe('aptelnet');
    await atPrompt(board, `${STORAGE}.write(".boot3", "var mine;")`);
    for (const flags of [[], UDP]) {
      expect(await flash(board, ...flags)).toEqual(running(0));
      expect(await atPrompt(board, WAYS_IN)).toBe('');
    }
    expect(await afterRestart(`${STORAGE}.write(".wificfg", '{"mode":3}')`), 'a saved access point').toBe('');
    expect(await afterRestart(`${STORAGE}.write("${IDENTITY_FILE}", "damaged")`), 'waiting').toBe('');
    expect(await afterRestart(`${STORAGE}.erase(".bootcde")`), 'an upload that was cut off').toBe('');

    expect(await flash(board, '--wipe')).toEqual(refused(0, 'are removed'));
    expect(await atPrompt(board, `${STORAGE}.list().sort()`)).toBe('.wificfg,before-levee.boot3');
  });

  test.for([ESPRUINO, 'esp32c3-espruino'])('a long send reaches an %s whole', async (profile, context) => {
    const { plugIn, flash } = await setUp(context);
    const boards = [await plugIn(profile, { engine }), await plugIn(ESPRUINO)];
    for (const [id, board] of boards.entries()) expect(await flash(board)).toEqual(running(id));
    expect(await deliver(boards[0], boards[1], 1, 'A long line, '.repeat(15))).toBe('0');
    // Lines of each length up to an event's, which a USB ring cuts at many places.
    await withLines(boards[0], async (lines) => {
      const client = new BoardConsole(lines);
      for (let length = 12; length < 70; length++) await client.command('help '.padEnd(length, 'x'));
    });
  });
});

test('a wrong Wi-Fi password is named', async () => {
  const { plugIn, flash } = await setUpDesk(DEFAULT_CAPACITY);
  const board = await plugIn(ESPRUINO, { without: ['levee'] });
  await atPrompt(board, `${STORAGE}.write("levee.wifi", "shed\\n${WRONG_PASSWORD}")`);
  expect(await flash(board, '--radio', 'udp')).toEqual(refused(0, 'not joined its network (4WAY_HANDSHAKE_TIMEOUT)'));
});
