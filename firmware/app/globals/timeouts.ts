/** `setTimeout` and its like, which know a timer by a number. */
import { guard } from '../board/guard.js';
import { schedule } from '../board/timers.js';

/** Far above the numbers of Espruino's own timers, so that one which strays to its `clearTimeout` stops nothing. */
const FIRST_NUMBER = 0x40000000;
const LAST_NUMBER = 0x7ffffffe;

interface Running {
  readonly task: () => void;
  cancel: () => void;
}

const running: Record<number, Running | undefined> = {};
let lastNumber = LAST_NUMBER;

function startTimer(callback: unknown, delayMs: unknown, repeats: boolean, given: unknown[]): number {
  do lastNumber = lastNumber === LAST_NUMBER ? FIRST_NUMBER : lastNumber + 1;
  while (running[lastNumber] !== undefined);
  const number = lastNumber;
  const task = (): void => {
    if (!repeats) stopTimer(number);
    guard((): unknown => applyFunction(callback, undefined, given));
  };
  running[number] = { task, cancel: schedule(delayMs, repeats, task) };
  return number;
}

function findTimer(number: unknown): Running | undefined {
  return typeof number === 'number' && number >= FIRST_NUMBER ? running[int32(number)] : undefined;
}

export function startTimeout(callback: unknown, delayMs: unknown, ...given: unknown[]): number {
  return startTimer(callback, delayMs, false, given);
}

export function startInterval(callback: unknown, delayMs: unknown, ...given: unknown[]): number {
  return startTimer(callback, delayMs, true, given);
}

export function stopTimer(number: unknown): void {
  const timer = findTimer(number);
  if (timer === undefined) return;
  timer.cancel();
  removeOwn(running, int32(number as number));
}

/** Espruino's `changeInterval`. Its own would not find the library's timers. */
export function changeTimer(number: unknown, delayMs: unknown): void {
  const timer = findTimer(number);
  if (timer === undefined) return;
  timer.cancel();
  timer.cancel = schedule(delayMs, true, timer.task);
}
