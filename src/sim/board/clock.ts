import { MICROS_PER_MS } from '../event-loop.js';
import type { Random } from '../random.js';

/** A cheap crystal's tolerance. */
const MOST_DRIFT = 50e-6;
/** A clock starts up to this long before the scenario's `clockStartMs`, so a wrap just after that is never skipped. */
const MOST_OFFSET_MS = 1000;

/** A board's millisecond clock: a signed 32-bit integer that drifts, wraps, and starts again at each boot. */
export class Clock {
  private readonly msPerMicro: number;
  private readonly startMs: number;
  private bootMicros = 0;

  constructor(clockStartMs: number, random: Random) {
    this.msPerMicro = (1 + (2 * random.fraction() - 1) * MOST_DRIFT) / MICROS_PER_MS;
    this.startMs = (clockStartMs - random.below(MOST_OFFSET_MS)) | 0;
  }

  restart(nowMicros: number): void {
    this.bootMicros = nowMicros;
  }

  readMs(nowMicros: number): number {
    return (this.startMs + this.uptimeMs(nowMicros)) | 0;
  }

  /** When the clock will read `deadlineMs`, or now if that has passed. */
  microsAt(deadlineMs: number, nowMicros: number): number {
    const uptimeMs = this.uptimeMs(nowMicros);
    const waitMs = (deadlineMs - this.startMs - uptimeMs) | 0;
    // The extra microsecond keeps rounding from landing just short of the deadline.
    return waitMs <= 0 ? nowMicros : this.bootMicros + Math.ceil((uptimeMs + waitMs) / this.msPerMicro) + 1;
  }

  private uptimeMs(nowMicros: number): number {
    return Math.floor((nowMicros - this.bootMicros) * this.msPerMicro);
  }
}
