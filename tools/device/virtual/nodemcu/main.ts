/** The process of a virtual NodeMCU board. */
import { BOARDS } from '../../../../boards/index.js';
import { joinAir } from '../air-link.js';
import { RESET_EXIT_CODE } from '../contract.js';
import type { FromAir, Launch } from '../contract.js';
import { codeStoreModule } from './code-store.js';
import { cryptoModules } from './crypto.js';
import { Files } from './files.js';
import { confineLibraries } from './libraries.js';
import { Lua, LuaError } from './lua.js';
import type { Value } from './lua.js';
import type { Machine } from './machine.js';
import { Pins } from './pins.js';
import { Radio } from './radio.js';
import { Serial } from './serial.js';
import { systemModules } from './system.js';
import { HIGH_PRIORITY, Tasks } from './tasks.js';

const FILES_FOLDER = 'spiffs';
/** How long NodeMCU runs on after a callback's error. */
const ERROR_RESTART_MS = 2000;

/** How often the watchdog looks into a task that goes on and on. */
const WATCHED_INSTRUCTIONS = 100_000;

const launch = JSON.parse(process.argv[2]) as Launch;
const { chip } = BOARDS[launch.board];
const lua = new Lua();
const tasks = new Tasks((reason: string): void => {
  machine.write(`${reason}\n`);
  machine.restart();
});

function succeeds(task: () => void): boolean {
  try {
    task();
    return true;
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    machine.write(`${error.message}\n`);
    return false;
  }
}

const machine: Machine = {
  lua,
  tasks,
  write: (text: string): void => void process.stdout.write(text, 'latin1'),
  callBack: (callback: Value, ...given: Value[]): void => {
    if (!succeeds((): unknown => lua.call(callback, ...given))) setTimeout(machine.restart, ERROR_RESTART_MS);
  },
  restart: (): never => process.exit(RESET_EXIT_CODE),
};

const files = new Files(lua, FILES_FOLDER);
const serial = new Serial(machine);
const post = joinAir(launch, (message: FromAir): void =>
  message.type === 'hold' ? pins.hold(message.pin, message.high) : radio.hear(message),
);
const radio = new Radio(machine, launch, post);
const pins = new Pins(chip, post);
for (const pin of launch.lowPins ?? []) pins.hold(pin, false);

confineLibraries(machine);
lua.every(WATCHED_INSTRUCTIONS, (): void => tasks.checkWatchdog());
lua.define({
  ...files.globals(),
  ...systemModules(machine, chip, codeStoreModule(machine, files)),
  ...cryptoModules((): boolean => radio.isOn),
  gpio: pins.gpioModule(),
  wifi: radio.wifiModule(),
  espnow: radio.espnowModule(),
  // Without `console`, the board is one with older firmware.
  ...(launch.without.includes('console') ? { uart: serial.uartModule() } : { console: serial.consoleModule() }),
});
for (const name of launch.without) lua.define({ [name]: undefined });

machine.write('\nNodeMCU stand-in powered by Lua 5.3 [5.3-int32] on fengari\n');
tasks.rest();
succeeds((): unknown => lua.call(files.compile('init.lua')));
serial.prompt();
process.stdin.on('data', (bytes: Buffer): void =>
  tasks.postWaiting(HIGH_PRIORITY, (): void => serial.receive(bytes.toString('latin1'))),
);
process.stdin.on('end', (): never => process.exit());
