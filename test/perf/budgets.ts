/** What the `levee` stack may cost on a board. docs/performance.md gives the reasons. */
import { WORKS } from '../../boards/costs.js';
import type { Costs, Work } from '../../boards/costs.js';

/** On RV32, with SHA-256 in software. Its memory's budgets are in boards/compiled.ts. */
export const COMPILED_INSTRUCTIONS: Partial<Costs> = {
  forward: 75_000,
  request: 150_000,
  forged: 25_000,
  replayed: 300,
};
/** Of those for forwarding. A chip's SHA engine leaves little but these. */
export const FORWARD_OUTSIDE_HASHING = 6000;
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
