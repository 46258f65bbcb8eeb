/** A board's processor. A node's calls take no simulated time, so this books the time, and its frames leave after it. */
import type { EventLoop } from '../event-loop.js';

export class Processor {
  /** When it will have caught up with all that it has been handed. */
  caughtUpMicros = 0;
  /** A ring: when each of the latest frames in the inbox is done with. */
  private readonly doneMicros: Float64Array;
  private newest = 0;

  constructor(
    private readonly loop: EventLoop,
    inboxFrames: number,
  ) {
    this.doneMicros = new Float64Array(inboxFrames);
  }

  /** Takes a received frame into the inbox, unless that is full. */
  admit(): boolean {
    const oldest = (this.newest + 1) % this.doneMicros.length;
    if (this.doneMicros[oldest] > this.loop.nowMicros) return false;
    this.newest = oldest;
    this.spend(0);
    return true;
  }

  spend(micros: number): void {
    this.caughtUpMicros = Math.max(this.caughtUpMicros, this.loop.nowMicros) + micros;
    this.doneMicros[this.newest] = this.caughtUpMicros;
  }
}
