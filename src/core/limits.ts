/**
 * Every limit of the protocol, with its reason. Table sizes, which differ between boards, are in the `Profile`.
 * test/core/limits.test.ts checks the relations between the limits, and between them and the boards' profiles.
 *
 * A rate is kept by a leaky bucket. Each frame adds its `COST_MS` to a debt that drains in real time, and a frame that
 * would take the debt past `BURST_MS` is over the rate.
 */

// RFC 3561 section 10, under the RFC's names.

export const ACTIVE_ROUTE_TIMEOUT_MS = 3000;
export const ALLOWED_HELLO_LOSS = 2;
export const HELLO_INTERVAL_MS = 1000;
export const LOCAL_ADD_TTL = 2;
export const NET_DIAMETER = 35;
export const NODE_TRAVERSAL_TIME_MS = 40;
export const RERR_RATELIMIT = 10;
export const RREQ_RETRIES = 2;
export const RREQ_RATELIMIT = 10;
export const TIMEOUT_BUFFER = 2;
export const TTL_START = 1;
export const TTL_INCREMENT = 2;
export const TTL_THRESHOLD = 7;
/** The longest route, in hops, that a relay repairs by itself: 0.3 × NET_DIAMETER. */
export const MAX_REPAIR_TTL = 10;
export const MY_ROUTE_TIMEOUT_MS = 2 * ACTIVE_ROUTE_TIMEOUT_MS;
export const NET_TRAVERSAL_TIME_MS = 2 * NODE_TRAVERSAL_TIME_MS * NET_DIAMETER;
export const PATH_DISCOVERY_TIME_MS = 2 * NET_TRAVERSAL_TIME_MS;
export const BLACKLIST_TIMEOUT_MS = RREQ_RETRIES * NET_TRAVERSAL_TIME_MS;
/** How long an invalid route is remembered, with the RFC's recommended K of 5. */
export const DELETE_PERIOD_MS = 5 * ACTIVE_ROUTE_TIMEOUT_MS;

/** RING_TRAVERSAL_TIME: how long an answer may take from `hops` away. */
export function roundTripMs(hops: number): number {
  return 2 * NODE_TRAVERSAL_TIME_MS * (hops + TIMEOUT_BUFFER);
}

export const SECOND_MS = 1000;
/** The least time between a node's own requests. As a gap, RREQ_RATELIMIT holds wherever a second starts. */
export const REQUEST_GAP_MS = 100;
/** The bucket for route errors: five at once, then five a second, so no second holds more than RERR_RATELIMIT. */
export const ERROR_COST_MS = 200;
export const ERROR_BURST_MS = SECOND_MS;

// Leaky buckets.

/** The bits of the clock that a bucket keeps. They are the most that a signed short holds on every platform. */
export const BUCKET_CLOCK_MASK = 0x7fff;
/** The largest debt of any bucket. The rest of that clock's turn is the past. */
export const MOST_DEBT_MS = 12000;
/** The rounds of housekeeping in which every bucket is swept once. A paid bucket stays in the past for longer. */
export const BUCKET_SWEEP_ROUNDS = 16;
/** How late housekeeping may come before the buckets' clock cannot be trusted. A busy interpreter is never so late. */
export const PAUSE_MS = 4000;

// Timing that the RFC leaves open.

/** The most that housekeeping and HELLOs come early. Without it, hidden nodes would collide second after second. */
export const HELLO_JITTER_MS = 100;
/**
 * The longest random delay before a request is relayed. All neighbours get it in the same instant, and would otherwise
 * relay it in the same instant (RFC 5148).
 */
export const RELAY_JITTER_MS = 16;
/** The longest that a message waits for a route. It outlasts a search by the RFC's schedule. */
export const ROUTE_WAIT_MS = 30000;
/** The gap between messages that waited for a route. It is about three hops of airtime, so they do not collide. */
export const RELEASE_GAP_MS = 10;

// The radio.

/** How long a node waits for the radio's send result before it takes the result for lost. */
export const SEND_TIMEOUT_MS = 1000;
/** The same wait on a saturated channel, where the radio's seven attempts alone can take seconds. */
export const CONGESTED_TIMEOUT_MS = 3000;
/** The pause after the radio first fails to take a frame. It is one tick of NodeMCU's timers, and doubles each time. */
export const RADIO_ERROR_PAUSE_MS = 10;
/** The errors in a row at which the radio is restarted. A driver still out of memory after 70 ms has leaked it. */
export const RADIO_ERRORS_BEFORE_RESTART = 4;
/** The errors in a row at which the frame is dropped. If a fresh driver fails twice more, the frame is at fault. */
export const RADIO_ERRORS_BEFORE_DROP = 6;
/** The pause after the radio is restarted. It lets send results that were on their way arrive and be ignored. */
export const RESTART_PAUSE_MS = 50;

/**
 * The longest send that is no sign of congestion. A full frame takes 3 ms on an idle channel, and up to this among the
 * other hops of its own stream.
 */
export const CALM_SEND_MS = 9;
/**
 * The lag in a second that counts as congestion. Two slow flows that keep colliding, or a lossy link, stay under it.
 */
export const CONGESTED_LAG_MS = 40;
/**
 * The pressure level of a congested node. Each hop takes 1 off, so the news goes three hops, which is as far as a
 * transmitter can disturb a receiver.
 */
export const PRESSURE_HOPS = 4;
/** How long a node keeps a pressure level. It lasts until the next HELLO can renew it. */
export const PRESSURE_SECONDS = 2;

// PTV.

/**
 * How long a fast requester is watched before it is judged. It is the paper's "two round trips", taken across the
 * widest ring of a search: 1.44 s.
 */
export const JUDGEMENT_MS = 2 * 2 * NODE_TRAVERSAL_TIME_MS * (TTL_THRESHOLD + TIMEOUT_BUFFER);
/** The time under the minimum threshold that earns one level of trust back. The paper names no time. */
export const PROBATION_SECONDS = 6;
/** The longest that a request or a data frame is held back to keep to a threshold, before it is dropped. */
export const HOLD_MS = 1000;
/** How long a flow stays cut off after its destination refused it. It then gets another try. */
export const REFUSAL_MS = 20000;

// FT-AODV.

/** How long data keeps its raised priority after the last sign of a request flood. */
export const ALARM_MS = 5000;
/**
 * The most useful frames counted for one source, so that age alone cannot put the threshold out of a newcomer's reach.
 */
export const HISTORY_MAX = 255;

// The authenticated link.

/**
 * The silence after which a neighbour is lost. It is seven HELLOs in a row, so a neighbour that misses half its frames
 * stays. A failed unicast is the fast signal.
 */
export const NEIGHBOUR_SILENCE_MS = 8000;
/** The time in which a challenge must be answered. It allows for queues and a slow interpreter. */
export const ECHO_MS = 750;
/**
 * The furthest that a frame's counter may lie from its sender's known clock. A frame beyond it was hoarded, or its
 * sender lies.
 */
export const MAX_SKEW_MS = 2000;
/** The drift at which two neighbours shake hands again. It comes long before their frames would be dropped. */
export const RESYNC_SKEW_MS = 1000;
/** The least time between HELLOs, so that a node sends at most four a second however many strangers call. */
export const HELLO_GAP_MS = 250;
/** The neighbours from which a node sends only every second HELLO. The air is then busy, and one more is not urgent. */
export const CROWD_NEIGHBOURS = 6;
/** The most strangers that one HELLO challenges. Each adds six bytes to it. */
export const CHALLENGES_PER_HELLO = 8;
/** The bucket for handshake frames to one node: four at once, then two a second. One exchange takes two. */
export const HANDSHAKE_COST_MS = 500;
export const HANDSHAKE_BURST_MS = 2000;
/** The HELLOs in a row from another address that show a neighbour to have moved. One alone may be a replay. */
export const STRAY_HELLOS = 3;
/**
 * The frame counter at which a node starts again under a new boot count. That is after 23 days, before it overflows.
 */
export const COUNTER_LIMIT = 2000000000;
/** The resends after the radio's own attempts have failed, for a node with too few neighbours to have another way. */
export const SPARSE_RESENDS = 3;
/**
 * The base of the random pause before each resend, which is up to 40, 160 and 640 ms. Hidden nodes that failed together
 * must not try again together.
 */
export const RESEND_PAUSE_MS = 10;
/**
 * The longest failed send that is still cheap to repeat. Seven attempts take about 50 ms on a calm channel, and the
 * backoff draws them out to a second on a busy one.
 */
export const CHEAP_RESEND_MS = 300;
/**
 * The last seconds of its probation, in which a blocked neighbour is heard again. Until then its frames are ignored
 * without the cost of verifying them.
 */
export const LISTEN_SECONDS = 3;

// Attested discovery.

/** The longest path that a search can find. The reply for a longer one would not fit 250 bytes. */
export const MAX_PATH_HOPS = 16;
/** The hop limit that data starts with. It is twice the longest path, since local repairs lengthen a route. */
export const DATA_HOP_LIMIT = 2 * MAX_PATH_HOPS;
/**
 * What a failed link takes from a frame's hop limit. A frame gets ten more tries, and five even on the longest path.
 */
export const FAILED_LINK_HOPS = 3;
/**
 * The hops of a search's first ring, and the growth of each ring. The steps are wider than the RFC's, because every
 * request spends allowance.
 */
export const RING_STEP = 3;
/**
 * The least time between a node's own requests. Eight a second stay clear of RREQ_RATELIMIT even when one leaves late
 * and the next on time.
 */
export const OWN_REQUEST_GAP_MS = 125;
/**
 * The hops that a search adds to the length of a broken route. One more hop nearly always bridges the break, and each
 * ring beyond that doubles what a request costs.
 */
export const REPAIR_ADD_TTL = 1;
/** The hops beyond the last route's length for which a search waits. A new route is seldom longer than that. */
export const LIKELY_DETOUR_HOPS = 5;
/**
 * The first attempt, counted from 0, in which each node collects copies of the request and picks one at random. An
 * attacker then gains nothing by sending first.
 */
export const COLLECT_FROM_ATTEMPT = 2;
/** How long a node holds a request, so that copies can come from its other neighbours. */
export const REQUEST_HOLD_MS = 20;
/** The most that is added to that hold at random, so that neighbours do not relay together. */
export const REQUEST_JITTER_MS = 32;

/**
 * The most neighbours to which a request is unicast one by one, since a broadcast has only one try. For a retry it is
 * twice as many.
 */
export const SPARSE_NEIGHBOURS = 2;
/**
 * The attempt from which every second request leaves out a random quarter of the relays, so that no relay can win every
 * search.
 */
export const THIN_FROM_ATTEMPT = 3;
/** The attempt from which all of a node's searches share one request a second, which is well inside its allowance. */
export const SLOW_FROM_ATTEMPT = 3;
/** The attempt from which requests are ABSENT_GAP_MS apart, because the destination is probably off. */
export const ABSENT_FROM_ATTEMPT = 10;
export const ABSENT_GAP_MS = 6000;
/** The attempts after which a search ends. They take about ROUTE_WAIT_MS. */
export const SEARCH_ATTEMPTS = 13;
/** The attempts that a relay makes to repair a route before it tells the source. */
export const REPAIR_ATTEMPTS = 2;

// Fair shares.

/** The cost of a new request that a neighbour made itself. It may send 16 at once, then two a second. */
export const OWN_REQUEST_COST_MS = 500;
/** The cost of a new request that a neighbour relays for others. It may send 32 at once, then four a second. */
export const RELAYED_REQUEST_COST_MS = 250;
/** The size of both of those buckets. */
export const REQUEST_BURST_MS = 8000;
/** The debt up to which requests over the share are charged too, so that a flooder gets less than its allowance. */
export const REQUEST_DEBT_MS = 12000;
/**
 * The discount on a relayed request that is over the share: it costs a quarter. An honest relay, which the cap below
 * binds, is then never shut out.
 */
export const OVER_SHARE_RELAY_SHIFT = 2;
/**
 * The bucket for all the requests that a node relays: 20 at once, then ten a second, which is under 2% of its airtime.
 */
export const RELAY_COST_MS = 100;
export const RELAY_BURST_MS = 2000;

/** The data that a neighbour may have relayed at once, as a time at the rate of its DATA threshold. */
export const DATA_BURST_MS = 2000;
/** The highest cost of a flow's frame. However congested the channel is, a flow may have eight a second relayed. */
export const FLOW_COST_MAX_MS = 125;
/**
 * What each second of congestion adds to that cost. It takes a quarter of a minute to reach the highest, so a moment of
 * congestion costs a fast flow little.
 */
export const FLOW_COST_STEP_MS = 8;
/** The size of a flow's bucket. It lets through at once the frames that waited for a route. */
export const FLOW_BURST_MS = 4000;
/** How long a receipt vouches for a flow. It lasts until well after the next receipt is due. */
export const PROVEN_MS = 10000;
/** How much more a frame costs if no receipt vouches for its flow. Such flows together get a quarter of one share. */
export const UNPROVEN_FACTOR = 4;

// Robust forwarding.

/** The HELLOs in a row that show a direct link to be stable enough to shorten a route. It is the DSR paper's t. */
export const SHORTCUT_SIGHTINGS = 3;
/**
 * The HELLOs that a neighbour must send after a failed unicast before its requests count again, since the link may work
 * one way only (RFC 3561 section 6.8).
 */
export const DOUBT_HELLOS = 2;
/** The HELLOs for which a link that has swallowed data is a last resort. They take four to eight minutes. */
export const LEAK_HELLOS = 255;
/** The HELLOs for which a probed link is no short cut. It may be a wormhole's, so it waits about as long as a leak. */
export const SHORTCUT_BAN_HELLOS = LEAK_HELLOS - SHORTCUT_SIGHTINGS;
/** How often a source asks for a receipt. A dropper costs a flow this long before it is first missed. */
export const RECEIPT_INTERVAL_MS = 3000;
/** The same interval near congestion. It is longer to spare the channel, but well within PROVEN_MS. */
export const CONGESTED_RECEIPT_INTERVAL_MS = 7000;
/** The troubles in a row that are put down to congestion, for each hop that the congestion is nearer than three. */
export const EXCUSES_PER_LEVEL = 2;
/** The receipts missed in a row that start a probe. One alone may have been lost by chance. */
export const MISSES_TO_ACT = 2;
/** The messages that a destination remembers of each origin. They are the bits of one integer. */
export const WINDOW_MESSAGES = 32;
/**
 * The messages missing from that window that start a probe. A dropper that stays under this takes less than a tenth.
 */
export const LOSSES_TO_ACT = 4;
/**
 * The hops by which a route may grow before it is searched for again. A search costs as much as one more hop does in a
 * few seconds.
 */
export const DETOUR_HOPS = 1;
/** The strikes that a route error adds to a flow. A receipt takes 1 off. */
export const ERROR_STRIKE = 4;
/** The strikes at which a flow is in trouble. Three route errors within a few seconds reach it. */
export const STRIKES_TO_ACT = 10;
/** The most links under suspicion at once. Each adds up to eight bytes to a request. */
export const SUSPECTS = 6;
/** How long a link stays under suspicion. */
export const SUSPICION_MS = 120000;
/**
 * How long both ends of a suspected link are avoided. After that only the link is, unless one end is on another
 * suspected link, because most suspects were only congested or moving.
 */
export const SHUN_MS = 15000;
/**
 * The attempt from which a search avoids only the suspected links. Before it, the search avoids both ends of each, and
 * then one end at a time.
 */
export const AVOID_LINKS_FROM_ATTEMPT = 3;
/** The attempt from which a search avoids nothing, because suspicion must never cut the only path. */
export const AVOID_NOTHING_FROM_ATTEMPT = 4;
/** The attempts to find a second, disjoint path. That path is a bonus, and not worth a long search. */
export const SPARE_ATTEMPTS = 3;
/** The messages that may follow one forwarded frame back: a probe's answers from every hop, a receipt and an error. */
export const TRAIL_USES = MAX_PATH_HOPS + 2;

// Messaging.

/** The longest message, unless one frame holds more. A board keeps several whole, in and out. */
export const MESSAGE_BYTES = 1024;
/** The fragments of the longest message. */
export const MESSAGE_FRAGMENTS = 6;
/** The payload of a fragment, which is a sixth of the longest message. It leaves a frame room to pin twelve hops. */
export const FRAGMENT_BYTES = 171;
/** The gap between a message's fragments. A path of eight hops keeps up that pace, so they do not collide. */
export const FRAGMENT_GAP_MS = 30;
/**
 * The longest wait for an acknowledgement, which doubles up to this. It stays short because each retry also moves the
 * search for a dropper on.
 */
export const RETRY_MOST_MS = 2000;
/** How long a message is tried for. It outlasts a whole search, and then leaves time for retries. */
export const TRANSFER_MS = 45000;
/**
 * The fragments that a destination with messages waiting must leave free, so that a dead one cannot stop the others.
 */
export const SPARE_FRAGMENTS = 1;
/** How long a sender keeps its reassembly space against all others. It is time for a message and two retries. */
export const REASSEMBLY_LEASE_MS = 3000;
/** The longest payload of a broadcast. With its header, it leaves a frame room for four neighbours' tags. */
export const BROADCAST_BYTES = 200;
/** The bucket for a node's own broadcasts: four at once, then one a second, which is half of what neighbours allow. */
export const BROADCAST_COST_MS = 1000;
export const BROADCAST_BURST_MS = 4000;
/** The part of each request bucket that broadcasts may fill: a half, so that routes still come first. */
export const BROADCAST_SHARE_SHIFT = 1;
/**
 * The longest random delay before a broadcast is relayed. All neighbours get it in the same instant, and a full frame
 * takes 3 ms to relay.
 */
export const BROADCAST_JITTER_MS = 100;
