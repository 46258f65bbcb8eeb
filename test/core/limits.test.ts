/** The relations that the comments in src/core/limits.ts rely on. Changing one limit shows here which others must follow. */
import { describe, expect, test } from 'vitest';
import { BOARDS, interpretedTables } from '../../boards/index.js';
import * as L from '../../src/core/limits.js';
import { EXTENSION_HEADER_BYTES } from '../../src/core/wire/aodv.js';
import { BROADCAST_PAYLOAD_AT } from '../../src/core/wire/broadcast.js';
import { SEALED_PAYLOAD_AT } from '../../src/core/wire/data.js';
import { ATTESTED_ENTRIES_AT, PATH_ENTRY_BYTES } from '../../src/core/wire/discovery.js';
import { HELLO_END } from '../../src/core/wire/link.js';
import { FRAGMENT_AT, INDEX_MASK } from '../../src/core/wire/transfer.js';
import { LISTED_ENTRY_BYTES, TAG_BYTES } from '../../src/platform/contract.js';

/** ESP-NOW's frame, the smallest that a board has. */
const FRAME_BYTES = 250;
const BYTE_MAX = 0xff;

const perSecond = (costMs: number) => L.SECOND_MS / costMs;
const sum = (count: number, term: (index: number) => number) =>
  Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b, 0);
const broadcastBytes = (end: number, tags: number) => end + tags * LISTED_ENTRY_BYTES + 1;
const replyBytes = (hops: number) =>
  ATTESTED_ENTRIES_AT + (hops + 1) * PATH_ENTRY_BYTES + EXTENSION_HEADER_BYTES + hops * TAG_BYTES + TAG_BYTES;

/** Each row is a claim, then figures that must not fall from left to right. */
function inOrder(rows: [string, ...number[]][]) {
  test.for(rows)('%s', ([, ...figures]) => {
    expect(figures.every(Number.isFinite)).toBe(true);
    expect(figures).toEqual([...figures].sort((a, b) => a - b));
  });
}

describe('frames', () => {
  const fragmentBytes = SEALED_PAYLOAD_AT + FRAGMENT_AT + L.FRAGMENT_BYTES + 2 * TAG_BYTES;
  inOrder([
    [
      'the longest path is the longest whose reply fits',
      replyBytes(L.MAX_PATH_HOPS),
      FRAME_BYTES,
      replyBytes(L.MAX_PATH_HOPS + 1) - 1,
    ],
    ['a HELLO holds its challenges', broadcastBytes(HELLO_END, L.CHALLENGES_PER_HELLO), FRAME_BYTES],
    ['a broadcast has room for four tags', broadcastBytes(BROADCAST_PAYLOAD_AT + L.BROADCAST_BYTES, 4), FRAME_BYTES],
    ['a fragment has room to pin twelve hops', fragmentBytes + 2 * 12, FRAME_BYTES],
    ['the fragments hold the longest message', L.MESSAGE_BYTES, L.MESSAGE_FRAGMENTS * L.FRAGMENT_BYTES],
    [
      "a message's fragments fit the acknowledgement's byte and the count's field",
      L.MESSAGE_FRAGMENTS,
      Math.min(8, INDEX_MASK),
    ],
    ["both ends of every suspect fit a request's list to avoid", 2 * L.SUSPECTS, L.MAX_PATH_HOPS],
    ['the window of messages fits an integer', L.LOSSES_TO_ACT, L.WINDOW_MESSAGES, 32],
    [
      'what is kept in a byte fits it',
      Math.max(L.NET_DIAMETER, L.DATA_HOP_LIMIT, L.LEAK_HELLOS, L.TRAIL_USES, L.SEARCH_ATTEMPTS, L.PROBATION_SECONDS),
      BYTE_MAX,
    ],
    ['the counter starts again a day before it overflows', L.COUNTER_LIMIT + 86400 * L.SECOND_MS, 0x7fffffff],
  ]);
});

describe('rates', () => {
  inOrder([
    ['own requests keep to RREQ_RATELIMIT', perSecond(L.REQUEST_GAP_MS), L.RREQ_RATELIMIT],
    ['attested requests keep to it even when one leaves late', perSecond(L.OWN_REQUEST_GAP_MS) + 1, L.RREQ_RATELIMIT],
    ['errors keep to RERR_RATELIMIT', (L.ERROR_BURST_MS + L.SECOND_MS) / L.ERROR_COST_MS, L.RERR_RATELIMIT],
    [
      'slow searches and broadcasts together fit the allowance',
      1 + perSecond(L.BROADCAST_COST_MS),
      perSecond(L.OWN_REQUEST_COST_MS),
    ],
    ["a whole search fits a neighbour's burst", L.SEARCH_ATTEMPTS, L.REQUEST_BURST_MS / L.OWN_REQUEST_COST_MS],
    [
      "a burst of broadcasts fits a neighbour's share",
      L.BROADCAST_BURST_MS / L.BROADCAST_COST_MS,
      (L.REQUEST_BURST_MS >>> L.BROADCAST_SHARE_SHIFT) / L.OWN_REQUEST_COST_MS,
    ],
    [
      'every debt fits a bucket',
      Math.max(
        L.REQUEST_DEBT_MS,
        L.PROVEN_MS,
        L.FLOW_BURST_MS,
        L.DATA_BURST_MS,
        L.RELAY_BURST_MS,
        L.HANDSHAKE_BURST_MS,
      ),
      L.MOST_DEBT_MS,
    ],
    [
      'a paid bucket is swept before it can look like a debt',
      L.BUCKET_SWEEP_ROUNDS * L.HELLO_INTERVAL_MS + L.PAUSE_MS,
      L.BUCKET_CLOCK_MASK - L.MOST_DEBT_MS,
    ],
    ['a flooder runs into debt', L.REQUEST_BURST_MS + L.OWN_REQUEST_COST_MS, L.REQUEST_DEBT_MS],
    [
      'an honest relay at its cap is never shut out',
      L.RELAYED_REQUEST_COST_MS >>> L.OVER_SHARE_RELAY_SHIFT,
      L.RELAY_COST_MS - 1,
    ],
    ['a burst of handshake frames holds two exchanges', 4, L.HANDSHAKE_BURST_MS / L.HANDSHAKE_COST_MS],
    ['a flow without a receipt can still send', L.UNPROVEN_FACTOR * L.FLOW_COST_MAX_MS, L.PROVEN_MS],
    ['a frame gets five tries on the longest path', 5, (L.DATA_HOP_LIMIT - L.MAX_PATH_HOPS) / L.FAILED_LINK_HOPS],
    ['it takes three route errors to act', 2 * L.ERROR_STRIKE + 1, L.STRIKES_TO_ACT, 3 * L.ERROR_STRIKE],
    ['a dropper that goes unnoticed takes less than a tenth', (L.LOSSES_TO_ACT - 1) / L.WINDOW_MESSAGES, 0.1],
  ]);
});

describe('times', () => {
  const rings = Math.floor((L.TTL_THRESHOLD - L.TTL_START) / L.TTL_INCREMENT) + 1;
  const rfcSearchMs =
    sum(rings, (ring) => L.roundTripMs(L.TTL_START + ring * L.TTL_INCREMENT)) +
    sum(L.RREQ_RETRIES + 1, (retry) => L.NET_TRAVERSAL_TIME_MS << retry);
  inOrder([
    [
      "a message outwaits the RFC's search, and is then retried",
      rfcSearchMs,
      L.ROUTE_WAIT_MS,
      L.TRANSFER_MS - 2 * L.RETRY_MOST_MS,
    ],
    [
      'a route outlives the HELLOs that may be lost',
      L.ALLOWED_HELLO_LOSS * L.HELLO_INTERVAL_MS,
      L.ACTIVE_ROUTE_TIMEOUT_MS,
      L.DELETE_PERIOD_MS,
    ],
    [
      'a request is remembered until its reply and the way back have passed',
      2 * L.roundTripMs(L.MAX_PATH_HOPS),
      L.PATH_DISCOVERY_TIME_MS,
    ],
    ['a neighbour may miss seven HELLOs', 7 * L.HELLO_INTERVAL_MS + 1, L.NEIGHBOUR_SILENCE_MS],
    [
      'the gap between HELLOs does not hold up the regular one',
      L.HELLO_GAP_MS,
      L.HELLO_INTERVAL_MS - L.HELLO_JITTER_MS,
    ],
    ['pressure lasts until the next HELLO, in a crowd too', 2 * L.HELLO_INTERVAL_MS, L.PRESSURE_SECONDS * L.SECOND_MS],
    ['clocks are set again long before frames are dropped', L.ECHO_MS, L.RESYNC_SKEW_MS, L.MAX_SKEW_MS / 2],
    ['a send is slow before it is lost', L.CALM_SEND_MS, L.CHEAP_RESEND_MS, L.SEND_TIMEOUT_MS, L.CONGESTED_TIMEOUT_MS],
    ['a blocked neighbour is ignored first, and then heard', 1, L.LISTEN_SECONDS, L.PROBATION_SECONDS - 1],
    [
      'a receipt vouches for a flow until the next has come',
      L.RECEIPT_INTERVAL_MS,
      L.CONGESTED_RECEIPT_INTERVAL_MS,
      L.PROVEN_MS - L.roundTripMs(L.MAX_PATH_HOPS),
    ],
    ["a suspect's ends are let off before its link", L.SHUN_MS, L.SUSPICION_MS],
    [
      'a lease outlasts a message and the longest wait for a retry',
      L.MESSAGE_FRAGMENTS * L.FRAGMENT_GAP_MS + L.RETRY_MOST_MS,
      L.REASSEMBLY_LEASE_MS,
    ],
  ]);
});

describe('attempts', () => {
  inOrder([
    ['a search collects before it thins', 1, L.COLLECT_FROM_ATTEMPT, L.THIN_FROM_ATTEMPT, L.SEARCH_ATTEMPTS - 1],
    ['a search slows down before it ends', L.SLOW_FROM_ATTEMPT, L.ABSENT_FROM_ATTEMPT, L.SEARCH_ATTEMPTS - 1],
    [
      'a search avoids less and less, and tries every link before it gives up',
      L.AVOID_LINKS_FROM_ATTEMPT + 1,
      L.AVOID_NOTHING_FROM_ATTEMPT,
      L.ABSENT_FROM_ATTEMPT - 1,
    ],
    ['a request that allows any link carries flags', L.COLLECT_FROM_ATTEMPT, L.AVOID_NOTHING_FROM_ATTEMPT],
    [
      'repairs and spares never use the slow allowance',
      Math.max(L.REPAIR_ATTEMPTS, L.SPARE_ATTEMPTS),
      L.SLOW_FROM_ATTEMPT,
    ],
    [
      'the radio is restarted before a frame is given up',
      L.RADIO_ERRORS_BEFORE_RESTART + 1,
      L.RADIO_ERRORS_BEFORE_DROP,
    ],
  ]);
});

const PROFILES = Object.values(BOARDS).flatMap((board) => [
  board,
  ...(board.interpreter === 'espruino' ? (['espnow', 'udp'] as const) : []).map((radio) => ({
    name: `${board.name}, interpreted over ${radio}`,
    tables: interpretedTables(board, radio),
    inboxFrames: board.inboxFrames,
  })),
]);

describe.for(PROFILES)('$name', ({ tables, inboxFrames }) => {
  inOrder([
    ['ids cover the longest path, and fit a signed short', L.MAX_PATH_HOPS + 1, tables.capacity, 0x7fff],
    [
      'two of the longest messages can wait, beside the spare',
      2 * L.MESSAGE_FRAGMENTS + L.SPARE_FRAGMENTS,
      tables.outgoingFragments,
    ],
    ["the inbox holds a message's fragments", L.MESSAGE_FRAGMENTS, inboxFrames],
    ['the queue holds a request for each of a few neighbours', 2 * L.SPARSE_NEIGHBOURS, tables.queueFrames],
    ["a flow's burst holds all that waited for a route", tables.parkedFrames, L.FLOW_BURST_MS / L.FLOW_COST_MAX_MS],
    [
      "half the ring of requests holds a neighbour's own burst",
      L.REQUEST_BURST_MS / L.OWN_REQUEST_COST_MS,
      tables.recentRequests / 2,
    ],
    ['a challenge can be answered in time', 2 * tables.workMs, L.ECHO_MS],
  ]);
});
