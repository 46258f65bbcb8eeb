/** What the `levee` stack may cost on a board. docs/performance.md gives the reasons. */
import { WORKS } from '../../boards/costs.js';
import type { Costs, Work } from '../../boards/costs.js';

export const ESPRUINO_INSTRUCTIONS: Partial<Costs> = {
  forward: 1_500_000,
  forged: 300_000,
  replayed: 300_000,
  blocked: 300_000,
  request: 3_000_000,
};
export const LUA_FORWARD_INSTRUCTIONS = 3000;
/** These two are for the whole firmware, of which the stack is a part. The rest of a board is its application's. */
export const BUNDLE_BYTES = 96 * 1024;
export const BLOCKS = 3000;

/** Another compiler moves Espruino's counts by a few per cent. The simulator's assumption about time is far coarser. */
const DRIFT = 0.1;

/** The kinds of work whose recorded cost is no longer near the measured one. */
export function staleWorks(measured: Costs, recorded: Costs): Work[] {
  return WORKS.filter((work: Work): boolean => Math.abs(recorded[work] / measured[work] - 1) > DRIFT);
}
