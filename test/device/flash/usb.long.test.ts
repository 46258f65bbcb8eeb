/** What a board's USB socket and reset lines do to the commands that reach it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { planOf } from '../../../tools/image/request.js';
import { diagnose } from '../../../tools/device/doctor/diagnose.js';
import { admit } from '../../../tools/device/doctor/examine.js';
import { checkModules, reachPrompt } from '../../../tools/device/flash/prompt.js';
import { NO_TABLES } from '../../../tools/device/inspect/board.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { UnpluggedError, openPort } from '../../../tools/device/serial/port.js';
import { CHIP_USB, CP210X, DriverStandIn } from './driver-stand-in.js';
import { FakePort } from './fake-port.js';
import { RomStandIn } from './rom-stand-in.js';

async function open(board: FakePort, usb: object, platform: NodeJS.Platform = 'linux') {
  const driver = new DriverStandIn(platform);
  driver.plugIn('port0', board, usb);
  const port = await openPort(undefined, driver.system);
  onTestFinished(() => port.close());
  return { driver, port, lines: new Lines(port) };
}

/** The message that `task` fails with, without the wait for its timeouts. */
async function failureOf(task: () => Promise<unknown>): Promise<string> {
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  let message: string | undefined;
  task().then(
    () => (message = 'no failure'),
    (error: Error) => (message = error.message),
  );
  while (message === undefined) {
    await sleep(2);
    vi.advanceTimersToNextTimer();
  }
  vi.useRealTimers();
  return message;
}

test.for(['win32', 'linux'] as const)(
  'on %s, the reset button starts the program while the port is open',
  async (platform) => {
    const board = new RomStandIn('esp32');
    await open(board.port, CP210X, platform);
    board.pressReset();
    expect(board.mode).toBe('program');
  },
);

describe("a chip's own USB port, which leaves the bus while the reset button is down", () => {
  function echoing(name: string) {
    const board = new FakePort();
    board.onWrite = () => board.say(`${name}\n`);
    return board;
  }
  const ask = (lines: Lines, timeoutMs: number) => lines.ask('who\n', (line) => line, timeoutMs);

  test('is opened again, under whatever name it comes back', async () => {
    const ours = { ...CHIP_USB, serialNumber: 'A' };
    const { driver, port, lines } = await open(echoing('before'), ours);
    await port.setBaudRate(460_800);
    for (const [from, to] of [
      ['port0', 'port1'],
      ['port1', 'port0'],
    ]) {
      driver.unplug(from);
      await sleep(300);
      const board = echoing(to);
      driver.plugIn(to, board, ours);
      await vi.waitFor(async () => expect(await ask(lines, 100)).toBe(to), 3000);
      expect(board.baudRate).toBe(460_800);
    }
  });

  test("is not mistaken for another board's, which would get its keys", async () => {
    const { driver, lines } = await open(new FakePort(), { ...CHIP_USB, serialNumber: 'A' });
    driver.unplug('port0');
    const stranger = new FakePort();
    stranger.onSignals = vi.fn();
    driver.plugIn('port0', stranger, { ...CHIP_USB, serialNumber: 'B' });
    await expect(ask(lines, 30_000)).rejects.toThrow(UnpluggedError);
    expect(stranger.onSignals).not.toHaveBeenCalled();
  });

  test('is not waited for on a serial adapter, which no reset takes away', async () => {
    const usb = { ...CP210X, serialNumber: '0001' };
    const { driver, lines } = await open(new FakePort(), usb);
    driver.unplug('port0');
    driver.plugIn('port0', echoing('another with the same number'), usb);
    await expect(ask(lines, 30_000)).rejects.toThrow(UnpluggedError);
  });
});

describe('a board that is silent', () => {
  const flashSays = async (board: RomStandIn, usb: object, expected: 'espruino' | 'nodemcu' = 'espruino') => {
    const { lines } = await open(board.port, usb);
    return failureOf(() => reachPrompt(lines, expected, 0));
  };

  test.for(['esp32c3', 'esp32s3'] as const)('is an %s with Espruino behind a serial adapter', async (chip) => {
    const message = await flashSays(new RomStandIn(chip).withInterpreter(), CP210X);
    expect(message).toMatch(/Espruino listens only on the chip's own USB port.*socket.*NodeMCU/);
    expect(message).not.toContain('needs --image');
  });

  test.for([
    ['a C3 with an empty flash', new RomStandIn('esp32c3'), CP210X, 'espruino'],
    ['a C3 on its own port', new RomStandIn('esp32c3').withInterpreter(), CHIP_USB, 'espruino'],
    ['a C3 that is to run NodeMCU', new RomStandIn('esp32c3').withInterpreter(), CP210X, 'nodemcu'],
    ['an ESP32', new RomStandIn('esp32').withInterpreter(), CP210X, 'espruino'],
  ] as const)('is %s, and needs an interpreter', async ([, board, usb, expected]) => {
    const message = await flashSays(board, usb, expected);
    expect(message).toContain('needs --image');
    expect(message).not.toContain('own USB port');
  });

  test('has an image that was made for a larger flash', async () => {
    const board = new RomStandIn('esp32s3').withInterpreter(8);
    expect(await flashSays(board, CHIP_USB)).toMatch(/made for a larger flash.*--image/);
  });

  test('is told of the other socket by doctor, only behind an adapter', async () => {
    const [behind, own] = [await open(new FakePort(), CP210X), await open(new FakePort(), CHIP_USB)];
    expect(await failureOf(() => admit(behind.port))).toContain("chip's own USB port");
    expect(await failureOf(() => admit(own.port))).not.toContain("chip's own USB port");
  });
});

test.for([
  ['esp32', /no Espruino for the original ESP32 can have it.*--radio udp.*--board esp32-nodemcu/],
  ['esp32c3', /native library.*--image/],
] as const)('flash and doctor give the way to ESP-NOW on an %s with stock Espruino', ([chip, way]) => {
  const board = `${chip}-espruino`;
  const prompt = { kind: { name: 'espruino' }, interpreter: { chip, missingModules: ['levee'] } };
  expect(() => checkModules(prompt as never, planOf({ board }))).toThrow(way);
  const status = new Map(Object.entries({ board, state: 'waiting', problem: 'no-module-levee' }));
  const [finding] = diagnose({ port: 'p', status, tables: NO_TABLES, selfTest: null }, [], undefined);
  expect(finding.fix).toMatch(way);
});
