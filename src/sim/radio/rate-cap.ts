import { MICROS_PER_SECOND } from '../event-loop.js';

/** Enough for one frame with all its retries. */
const LONGEST_BURST = 8;

/** Holds an attack to its rate. It may send in short bursts, but no second holds more than `perSecond`. */
export class RateCap {
  private readonly lastMicros: Float64Array;
  private readonly windowMicros: number;
  private oldest = 0;

  constructor(perSecond: number) {
    // A second must be a whole number of windows, or one could hold part of an extra burst.
    let burst = LONGEST_BURST;
    while (burst > 1 && perSecond % burst !== 0) burst--;
    this.lastMicros = new Float64Array(burst).fill(-Number.MAX_SAFE_INTEGER);
    this.windowMicros = Math.ceil((burst * MICROS_PER_SECOND) / perSecond);
  }

  nextMicros(): number {
    return this.lastMicros[this.oldest] + this.windowMicros;
  }

  spend(nowMicros: number): void {
    this.lastMicros[this.oldest] = nowMicros;
    this.oldest = (this.oldest + 1) % this.lastMicros.length;
  }
}
