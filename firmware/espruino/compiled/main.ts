/**
 * Starts a board whose native library holds the core. The interpreter keeps only the serial port, the pins and the
 * timers, and gives an application what firmware/shared/app-port.ts does.
 */
import { NONE } from '../../../src/core/node-id.js';
import type { SendOption, SendResult } from '../../../src/core/outcomes.js';
import type { Deliver, Notify } from '../../shared/firmware.js';
import { EspruinoDevice, describe } from '../device.js';
import { findProblem } from '../problem.js';
import { pieceBytesOn } from '../serial-limits.js';
import { waitWithoutCore } from './waiting.js';

const levee = require('levee');

let device: EspruinoDevice;
let id = NONE;
let hasCore = false;

class CoreRadio {
  stop(): void {
    if (hasCore) levee.coreStop();
  }
}

function onUncaught(error: unknown): void {
  levee.coreReport('app-error', describe(error));
}

/** A core from other sources may speak another protocol, or want another host. */
function libraryProblem(digest: string): string {
  if (typeof levee.coreDigest !== 'function') return 'old-library';
  return levee.coreDigest() === digest ? '' : 'other-library';
}

/** `digest` is that of the library which this program was built with. */
export function start(board: string, ledPin: number, digest: string): void {
  device = new EspruinoDevice(ledPin, new CoreRadio(), levee.coreTurn);
  const unfit = libraryProblem(digest);
  const problem = findProblem(ledPin, device);
  if (unfit !== '') {
    waitWithoutCore(device, board, pieceBytesOn(board), problem === '' ? unfit : problem);
    return;
  }
  hasCore = true;
  device.takeConsole(levee.coreInput);
  id = levee.coreStart({
    board,
    problem,
    print: (line: string): void => device.print(line),
    setLed: (on: boolean): void => device.setLed(on),
    freeBytes: (): number => device.freeBytes(),
    setTimer: (delayMs: number): void => device.setTimer(delayMs),
    exit: (): void => device.exit(),
    restart: (): void => device.restart(),
  });
  process.on('uncaughtException', onUncaught);
}

export function leveeAttach(deliver: Deliver, notify: Notify): number {
  if (id !== NONE) levee.coreListen(deliver, notify);
  return id;
}

export function leveePost(to: number, text: string, options: SendOption): SendResult {
  return levee.corePost(to, text, options);
}

export function leveeTicket(): number {
  return levee.coreTicket();
}

export function leveeNowMs(): number {
  return device.nowMs();
}

export function leveeAlarm(delayMs: number, task: () => void): void {
  device.schedule(delayMs, false, task);
}

export function leveeOutput(pin: number): (high: boolean) => void {
  return device.output(pin).write;
}

export function leveeInput(pin: number): () => boolean {
  return device.input(pin).read;
}

export function leveeReport(event: string, text: string): void {
  levee.coreReport(event, text);
}
