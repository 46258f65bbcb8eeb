/** The boot count that a board is flashed with. Its neighbours take a lower one than they have seen for a replay. */

/** More boots than a board makes between two flashes. The range of a count has room for 30,000 such steps. */
export const BOOT_FLOOR_STEP = 65_536;
/** The core counts in signed 32 bits, and a board needs room above its floor. The clock gets there in 2094. */
export const HIGHEST_BOOT_FLOOR = 0x7fffffff - BOOT_FLOOR_STEP;

const START_OF_2026_MS = Date.UTC(2026, 0, 1);

/**
 * Each source covers for the loss of the others: the board's count for an old store, the store's floor for an erased
 * board, and the clock for both, since a board boots less than once a second. A count that is not known is 0.
 */
export function nextBootFloor(boardCount: number, lastFloor: number, nowMs: number): number {
  return Math.max(boardCount, lastFloor + BOOT_FLOOR_STEP, Math.floor((nowMs - START_OF_2026_MS) / 1000)) + 1;
}
