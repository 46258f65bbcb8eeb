/** The fixed parts of the console protocol, which docs/console.md describes. A list is one string, to stay in flash. */

export const PROTOCOL_VERSION = 1;
/** The longest message takes under 750 bytes with every byte escaped. A longer line would only use up memory. */
export const LINE_BYTES = 1024;

export const COMMANDS = 'status,neighbours,routes,counters,send,revoke,events,help,restart,exit';
/** In the order of `NodeEvent`. */
export const EVENT_NAMES =
  'neighbour-found neighbour-lost trust route-found route-lost unreachable link-suspected revoked radio-restarted';
/** In the order of `Drop`. */
export const DROP_NAMES =
  'malformed version unknown-type stranger forged replayed blocked rate-limited unsolicited unwanted queue-full no-route hop-limit link-failed radio-fault';
