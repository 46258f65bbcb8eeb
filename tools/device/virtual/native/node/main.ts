/** The process of a virtual native board on a computer with no C compiler: a bare relay, with its port on Node. */
import { randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { NO_LED } from '../../../../../firmware/shared/build.js';
import { planOf } from '../../../../image/request.js';
import { joinAir } from '../../air-link.js';
import { RESET_EXIT_CODE } from '../../contract.js';
import type { FromAir, Launch } from '../../contract.js';
import { CORE_FILE, CORE_NAME } from './core.js';
import type { Core } from './core.js';
import { fileFunctions } from './files.js';
import { Radio } from './radio.js';
import { sha256Functions } from './sha256.js';

/** Roughly what an ESP32-C3 has left. Nothing here is taken from it. */
const FREE_BYTES = 136_000;

const launch = JSON.parse(process.argv[2]) as Launch;
const { ledPin } = planOf({ board: launch.board });
const post = joinAir(launch, (message: FromAir): void => serve((): void => radio.hear(message, core)));
const radio = new Radio(launch.mac, post);
let timer: NodeJS.Timeout | undefined;
let isRestarting = false;

/** Every call to the core may change when its next tick is due. */
function serve(call: () => void): void {
  if (isRestarting) return;
  call();
  clearTimeout(timer);
  timer = setTimeout(serve, core.leveeCoreIdleMs(), (): void => core.leveeCoreTick());
}

Object.assign(globalThis, fileFunctions(), sha256Functions(), radio.portFunctions(), {
  leveePortNowMs: (): number => performance.now() | 0,
  leveePortRandom: (bound: number): number => randomInt(bound),
  leveePortPrint: (line: string): void => void process.stdout.write(`${line}\r\n`, 'latin1'),
  leveePortSetLed: (high: boolean): void => {
    if (ledPin !== NO_LED) post({ type: 'drive', pin: ledPin, high });
  },
  leveePortFreeBytes: (): number => FREE_BYTES,
  leveePortBoard: (): string => launch.board,
  leveePortSerial: (): string => launch.mac,
  leveePortProblem: (): string => '',
  leveePortExit: (): void => undefined,
  leveePortRestart: (): void => {
    isRestarting = true;
    process.stdout.write('', (): never => process.exit(RESET_EXIT_CODE));
  },
  leveePortDeliver: (): boolean => true,
  leveePortNotify: (): void => undefined,
});
const core = runInThisContext(`${readFileSync(CORE_FILE, 'utf8')}\n${CORE_NAME}`, CORE_FILE) as Core;

serve((): void => undefined);
process.stdin.on('data', (bytes: Buffer): void => serve((): void => core.leveeCoreInput(bytes.toString('latin1'))));
process.stdin.on('end', (): never => process.exit());
