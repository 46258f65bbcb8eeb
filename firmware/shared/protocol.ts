/** The fixed parts of the console protocol, which docs/console.md describes. */
import { FRAME_VERSION } from '../../src/core/wire/frame.js';

export const PROTOCOL_VERSION = 1;
/** The longest message takes under 3,100 bytes with every byte escaped. A longer line would only use up memory. */
export const LINE_BYTES = 3100;
/** The longest name of a reason to wait. A driver's own words for its error may be a part of it. */
export const PROBLEM_BYTES = 64;
/** The tags that `selftest` computes: those of ten relayed frames, enough to show on a clock of milliseconds. */
export const SELF_TEST_TAGS = 30;

/** The first fields of the greeting. */
export function buildFields(board: string, stack: string, radio: string): string {
  return `protocol=${PROTOCOL_VERSION} frames=${FRAME_VERSION} board=${board} stack=${stack} radio=${radio}`;
}

// Each list is one string in a function, whose text stays in flash where a constant would take memory.

export function commandNames(): string {
  return 'status,neighbours,routes,counters,send,post,broadcast,ping,revoke,selftest,events,help,restart,exit';
}

/** In the order of `NodeEvent`. The last, `Settled`, has a line of its own. */
export function eventNames(): string {
  return 'neighbour-found neighbour-lost trust route-found route-lost unreachable link-suspected revoked radio-restarted pong hop';
}

/** In the order of `Drop`. */
export function dropNames(): string {
  return 'malformed version unknown-type stranger forged replayed blocked rate-limited unsolicited unwanted queue-full no-route hop-limit link-failed radio-fault duplicate-id';
}
