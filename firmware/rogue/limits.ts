/** What a rogue board can be told to do. The simulator has no neighbours to disturb, and so has wider limits. */

/** Longer than an experiment on a desk. A rogue whose cable is pulled is quiet again within ten minutes. */
export const MOST_ROGUE_SECONDS = 600;
/**
 * Ten times RREQ_RATELIMIT, which is past every threshold of the defences. At 1 Mbit/s, so many full frames take about a
 * quarter of a channel that other people's Wi-Fi shares.
 */
export const MOST_ROGUE_PER_SECOND = 100;
