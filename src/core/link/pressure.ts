import { PRESSURE_HOPS, PRESSURE_SECONDS } from '../limits.js';
import type { Transmitter } from './transmitter.js';

/**
 * How near congestion is. Those who relay a flood often get the air easily, and the nodes that starve are hidden from
 * them, so HELLOs pass the word on: `PRESSURE_HOPS` from a congested node, one less from each node that hears it.
 */
export class Pressure {
  /** 0 if there is none near. */
  level = 0;
  private seconds = 0;

  constructor(private readonly transmitter: Transmitter) {}

  heard(level: number): void {
    if (level <= this.level || level > PRESSURE_HOPS) return;
    this.level = level - 1;
    this.seconds = PRESSURE_SECONDS;
  }

  housekeep(): void {
    if (this.transmitter.isCongested()) {
      this.level = PRESSURE_HOPS;
      this.seconds = PRESSURE_SECONDS;
    } else if (this.seconds > 0) this.seconds--;
    else this.level = 0;
  }
}
