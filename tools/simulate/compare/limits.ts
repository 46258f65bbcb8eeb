/** The fewest whose 95% interval says anything: with two, it is six times as wide as the gap between them. */
export const DEFAULT_SEEDS = 3;
/** Days of work on one machine. It stops a slip, and keeps the plan and the results in memory. */
export const MOST_RUNS = 100_000;
/** How often a probed run is looked at, and so the resolution of its times. */
export const PROBE_SECONDS = 0.05;
/** A flood has stopped if none of it was relayed in its last seconds. This outlasts the pauses of a rate limit. */
export const QUIET_SECONDS = 10;
