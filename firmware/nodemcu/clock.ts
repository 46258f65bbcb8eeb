/**
 * Milliseconds from the `time` module, whose seconds and microseconds are integers. `node.uptime()` is a 32-bit float,
 * which moves in steps of 8 ms after a day and of half a second after two months.
 */

/** The board reads the clock eight times a second, so a longer step, like one backwards, is the date being set. */
const LONGEST_STEP_MS = 60000;

let lastReadMs = 0;
let elapsedMs = 0;

export function nowMs(): number {
  const [seconds, microseconds] = time.get();
  const readMs = (seconds * 1000 + floorDivide(microseconds, 1000)) | 0;
  const stepMs = (readMs - lastReadMs) | 0;
  lastReadMs = readMs;
  if (stepMs > 0 && stepMs <= LONGEST_STEP_MS) elapsedMs = (elapsedMs + stepMs) | 0;
  return elapsedMs;
}
