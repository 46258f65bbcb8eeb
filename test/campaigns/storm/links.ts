/** Which honest links really work, as the air shows. */
import { ATTEMPTS } from '../../../src/sim/radio/timing.js';
import { pairKey } from '../../../src/sim/judges/roster.js';
import type { NodePair } from '../../../src/sim/scenario.js';
import type { AirFrame } from '../../../src/sim/simulation.js';

/**
 * An attacker that answers for a node which is within earshot too spoils each of its ACKs. That is jamming, which
 * nothing is promised against. A link is taken for jammed if most frames on it need the radio's last attempt.
 */
export class Links {
  /** By sender and receiver: those frames, less the others. */
  private readonly balances = new Map<number, number>();

  constructor(private readonly pairs: readonly NodePair[]) {}

  aired({ transmitter, receiver, attempt }: AirFrame): void {
    const key = pairKey(transmitter, receiver);
    if (receiver >= 0 && (attempt === 1 || attempt === ATTEMPTS))
      this.balances.set(key, (this.balances.get(key) ?? 0) + (attempt === 1 ? -1 : 2));
  }

  /** Whether a path joins the two with no jammed link on it. */
  join(from: number, to: number): boolean {
    const isJammed = (a: number, b: number): boolean => (this.balances.get(pairKey(a, b)) ?? 0) > 0;
    const clear = this.pairs.filter(([a, b]: NodePair): boolean => !isJammed(a, b) && !isJammed(b, a));
    const reached = new Set([from]);
    for (const node of reached) for (const [a, b] of clear) if (a === node || b === node) reached.add(a).add(b);
    return reached.has(to);
  }
}
