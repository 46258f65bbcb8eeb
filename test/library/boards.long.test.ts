/** The examples as `levee build --app` makes them, with a probe on their pins. Node and fengari play the boards. */
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BOARDS } from '../../boards/index.js';
import { bootFile, identityFile } from '../../tools/flash/board-files.js';
import { BLUETOOTH_OFF } from '../../tools/virtual/espruino/script.js';
import { ROOT, buildFirst, levee } from '../cli/levee.js';
import { ESPRUINO, NODEMCU, setUpDesk, withLines } from '../flash/desk.js';
import { scratchFolder } from '../support/scratch.js';

/** Pin 4 reads at `level` if it is an input with its pull-up on. Pin 5 says when it goes high as an output. */
const PROBES: Record<string, (level: 0 | 1) => string> = {
  [ESPRUINO]: (level) => `var probePort = global[E.getConsole()], probeModes = {};
    Pin.prototype.mode = function (mode) { probeModes[this.valueOf()] = mode; };
    Pin.prototype.read = function () { return (probeModes[4] === 'input_pullup') === ${level === 1}; };
    Pin.prototype.write = function (high) {
      if (high && this.valueOf() == 5 && probeModes[5] === 'output') probePort.println('pin high');
    };`,
  [NODEMCU]: (level) => `do local modes = {}
    gpio.config = function(settings) modes[settings.gpio] = settings end
    gpio.read = function(pin)
      return modes[pin] and modes[pin].dir == gpio.IN and modes[pin].pull == gpio.PULL_UP and ${level} or ${1 - level}
    end
    gpio.write = function(pin, level)
      if pin == 5 and level == 1 and modes[5].dir == gpio.OUT then print('pin high') end
    end end`,
};

buildFirst();

test.for([
  { app: 'sensors', reader: 3, level: 1, driver: 0 },
  { app: 'switch', reader: 0, level: 0, driver: 3 },
] as const)('$app: a pin on one board drives a pin on another', { timeout: 400_000 }, async (example) => {
  const built = scratchFolder();
  for (const board of [ESPRUINO, NODEMCU]) {
    const app = `${ROOT}examples/${example.app}.ts`;
    expect(levee(built, 'build', '--board', board, '--app', app, '--out', board)).toMatchObject({
      status: 0,
      stderr: '',
    });
  }
  for (const boards of [
    [ESPRUINO, NODEMCU],
    [NODEMCU, ESPRUINO],
  ]) {
    const { store, plugIn } = await setUpDesk(BOARDS[ESPRUINO].tables.capacity);
    const start = (board: string, id: number) => {
      const folder = scratchFolder();
      const flash = join(folder, board === ESPRUINO ? 'storage' : 'spiffs');
      mkdirSync(flash);
      if (board === ESPRUINO) writeFileSync(join(folder, BLUETOOTH_OFF), '');
      const program = readdirSync(join(built, board)).map((name) => {
        const probe = ['levee.js', 'init.lua'].includes(name) ? `${PROBES[board](example.level)}\n` : '';
        return { name, content: probe + readFileSync(join(built, board, name), 'utf8') };
      });
      for (const { name, content } of [bootFile(0), identityFile(store.read(), id), ...program])
        writeFileSync(join(flash, board === ESPRUINO ? `f${Buffer.from(name).toString('hex')}` : name), content);
      return plugIn(board, { folder });
    };
    const driver = await start(boards[0], example.driver);
    await withLines(driver, async (lines) => {
      const heard: string[] = [];
      lines.listen({ line: (line) => heard.push(line), lost: () => {} });
      await expect
        .poll(() => (lines.write('status\n'), heard.join()), { timeout: 60_000, interval: 500 })
        .toContain('state=running');
      expect(heard).not.toContain('pin high');
      const reader = await start(boards[1], example.reader);
      await expect.poll(() => heard, { timeout: 60_000 }).toContain('pin high');
      await reader.device.close();
    });
    await driver.device.close();
  }
});
