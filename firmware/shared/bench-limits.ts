/** The limits that a bench's boards and its host share. */

/** ESP-NOW has 20 peers, broadcast included, so with this many boards each can still reach all the others. */
export const MOST_BENCH_BOARDS = 20;
/** A filter that is not set again within this time lifts itself, so a host that dies leaves no board deaf. */
export const FILTER_LAPSE_SECONDS = 15;
/** Half of what 115,200 baud carries. Reported frames may take one half, and the flows' messages the other. */
export const SERIAL_BYTES_PER_SECOND = 5760;
