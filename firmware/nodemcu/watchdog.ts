/** The chip restarts if its idle task has not run for five seconds, as when a program always has work to do. */
import { nowMs } from './clock.js';

/** A rest lasts until the next tick of 10 ms, which may be too soon to count. So there are three in those five seconds. */
const REST_EVERY_MS = 1500;

let restedMs = 0;

/** Lets the idle task run, if that is due. A board that lacks these modules is waiting, and has little to do. */
export function rest(): void {
  if (_G.tmr === undefined || _G.time === undefined || ((nowMs() - restedMs) | 0) < REST_EVERY_MS) return;
  tmr.wdclr();
  restedMs = nowMs();
}
