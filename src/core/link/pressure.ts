import { PRESSURE_HOPS, PRESSURE_SECONDS } from '../limits.js';
import type { Transmitter } from './transmitter.js';

/**
 * Pressure says how near this node is to congestion. The nodes that relay a flood often get the air easily, and those
 * that starve are hidden from them. So HELLOs carry a level, which is `PRESSURE_HOPS` at a congested node and one less
 * at each node that hears it.
 */
export class Pressure {
  /** The level in this node's HELLOs. It is 0 if no congestion is near. */
  level = 0;
  /** How much longer the level holds unless it is renewed. */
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
