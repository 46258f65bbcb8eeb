/** Plays Espruino under Node, for a computer that has none. It has no memory limit, and is no sandbox. */
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import { hasUsbConsole } from '../../../../../boards/espruino.js';
import type { RadioFunctions } from '../../../../../firmware/espruino/native/radio-module.js';
import { RESET_EXIT_CODE } from '../../contract.js';
import type { FromAir, Launch } from '../../contract.js';
import { joinWithHeldPins } from '../held-pins.js';
import { standInScript } from '../script.js';
import type { Setup } from '../script.js';
import type { Link } from '../stand-ins/scope.js';
import { coreFunctions } from './core.js';
import { builtIns, BYTE_STRINGS, VERSION } from './globals.js';
import { openStorage } from './storage.js';
import { PORT_NAME, Terminal } from './terminal.js';
import { makeTimers } from './timers.js';

/** Espruino runs these first, in this order, even after `reset()`. */
const EARLY_FILES = ['.boot0', '.boot1', '.boot2', '.boot3'];

export function runUnderNode(launch: Launch, setup: Setup): void {
  let scope = createContext();
  const evaluate = (code: string): unknown => runInContext(code, scope);
  const terminal = new Terminal(evaluate, hasUsbConsole(setup.chip));
  const timers = makeTimers((task: () => unknown): void => terminal.attempt(task), evaluate);
  const storage = openStorage();
  const link: Link = {
    listeners: [],
    post: joinWithHeldPins(launch, (message: FromAir): void => {
      for (const listener of link.listeners) listener(message);
    }),
    random: (): number => randomBytes(4).readUInt32BE(),
    hasSetting: existsSync,
    keepSetting: (name: string, isSet: boolean): void =>
      isSet ? writeFileSync(name, '') : rmSync(name, { force: true }),
    abort: (words: string): never => {
      writeSync(process.stdout.fd, `${words}\r\n`);
      process.exit(RESET_EXIT_CODE);
    },
    reboot: (): void => void process.stdout.write('', (): never => process.exit(RESET_EXIT_CODE)),
  };

  const coreOver = (driver: RadioFunctions): object =>
    typeof setup.core === 'object' ? coreFunctions(setup.core, driver, storage) : {};

  function boot(startFile: string | undefined): void {
    timers.clearInterval();
    link.listeners.length = 0;
    terminal.port.removeAllListeners();
    terminal.process.removeAllListeners();
    terminal.device = PORT_NAME;
    terminal.echoes = true;
    scope = createContext({
      ...builtIns(terminal, storage, evaluate),
      ...timers,
      reset: (): void => void queueMicrotask((): void => boot(undefined)),
      load: (file: string = '.bootcde'): void => void queueMicrotask((): void => boot(file)),
    });
    evaluate(`var global = this; ${BYTE_STRINGS}`);
    const script = standInScript(launch, setup, 'given', '{}', 'coreOver(driver)');
    (evaluate(`(function (given, coreOver) { ${script} })`) as (...values: unknown[]) => void)(link, coreOver);
    terminal.print(`\r\nA stand-in for Espruino ${VERSION}, under Node`);
    const last = storage.read('.bootrst') ?? (startFile === undefined ? undefined : storage.read(startFile));
    for (const code of [...EARLY_FILES.map((file: string): string | undefined => storage.read(file)), last])
      terminal.attempt((): unknown => evaluate(code ?? ''));
    terminal.prompt();
  }

  boot('.bootcde');
  process.stdin
    .on('data', (bytes: Buffer): void => terminal.receive(bytes.toString('latin1')))
    .on('end', (): never => process.exit());
}
