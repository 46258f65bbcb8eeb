/**
 * Espruino's only clock is the time of day, which `setTime` moves. So `setTime` is replaced by one that takes note of
 * the move, which costs a frame nothing. `Wifi.setSNTP` sets the time past it, and must not be used.
 */

// A built-in is looked for only after every global.
const seconds = getTime;
let originSeconds = seconds();

const setTimeOfDay = global.setTime;
global.setTime = (time: number): void => {
  const before = seconds();
  setTimeOfDay(time);
  originSeconds += seconds() - before;
};

/** Espruino takes the low 32 bits of a large number, so this wraps. */
export function nowMs(): number {
  return ((seconds() - originSeconds) * 1000) | 0;
}
