/** Every limit of the protocol, with its reason. Table sizes, which differ between boards, are in the `Profile`. */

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
/** 0.3 × NET_DIAMETER. */
export const MAX_REPAIR_TTL = 10;
export const MY_ROUTE_TIMEOUT_MS = 2 * ACTIVE_ROUTE_TIMEOUT_MS;
export const NET_TRAVERSAL_TIME_MS = 2 * NODE_TRAVERSAL_TIME_MS * NET_DIAMETER;
export const PATH_DISCOVERY_TIME_MS = 2 * NET_TRAVERSAL_TIME_MS;
export const BLACKLIST_TIMEOUT_MS = RREQ_RETRIES * NET_TRAVERSAL_TIME_MS;
/** With the recommended K of 5. */
export const DELETE_PERIOD_MS = 5 * ACTIVE_ROUTE_TIMEOUT_MS;

/** RING_TRAVERSAL_TIME: how long an answer may take from `hops` away. */
export function roundTripMs(hops: number): number {
  return 2 * NODE_TRAVERSAL_TIME_MS * (hops + TIMEOUT_BUFFER);
}

export const SECOND_MS = 1000;
/** RREQ_RATELIMIT as a gap, so that no second holds more, wherever it starts. */
export const REQUEST_GAP_MS = 100;
/** RERR_RATELIMIT as a burst of five and then five a second, for the same reason. */
export const ERROR_COST_MS = 200;
export const ERROR_BURST_MS = SECOND_MS;

// Timing that the RFC leaves open.

/** Housekeeping and HELLOs come this much early at most, so that hidden nodes do not collide second after second. */
export const HELLO_JITTER_MS = 100;
/** All neighbours get a request in the same instant, and would relay it in the same instant (RFC 5148). */
export const RELAY_JITTER_MS = 16;
/** The longest that a message waits for a route. It outlasts a search by the RFC's schedule. */
export const ROUTE_WAIT_MS = 30000;
/** Messages that waited leave this far apart, about three hops of airtime, so that they do not run into each other. */
export const RELEASE_GAP_MS = 10;

// The radio.

/** After this a send result is taken for lost. On a saturated channel, seven attempts alone can take seconds. */
export const SEND_TIMEOUT_MS = 1000;
export const CONGESTED_TIMEOUT_MS = 3000;
/** The first pause after a refusal, one tick of NodeMCU's timers. It doubles with each refusal. */
export const RADIO_ERROR_PAUSE_MS = 10;
/** A driver that is still out of memory after 70 ms of pauses has leaked it. */
export const RADIO_ERRORS_BEFORE_RESTART = 4;
/** A frame that a fresh driver refuses twice more is at fault itself. */
export const RADIO_ERRORS_BEFORE_DROP = 6;
/** Lets results that were already on their way to the interpreter arrive, and be ignored. */
export const RESTART_PAUSE_MS = 50;

/** A full frame takes 3 ms on an idle channel, and up to this among the other hops of its own stream. */
export const CALM_SEND_MS = 9;
/** So much lag a second is congestion. Two slow flows that keep colliding, or a lossy link, stay under it. */
export const CONGESTED_LAG_MS = 40;
/** Word of congestion goes three hops, as far as a transmitter can disturb a receiver, and lasts until the next HELLO. */
export const PRESSURE_HOPS = 4;
export const PRESSURE_SECONDS = 2;

// PTV.

/** The paper's "two round trips", taken across the widest ring of a search: 1.44 s. */
export const JUDGEMENT_MS = 2 * 2 * NODE_TRAVERSAL_TIME_MS * (TTL_THRESHOLD + TIMEOUT_BUFFER);
/** Seconds under the minimum threshold that earn one level back. The paper names no time. */
export const PROBATION_SECONDS = 6;
/** The longest that a request or a data frame is held back to keep to a threshold, before it is dropped. */
export const HOLD_MS = 1000;
/** How long a flow stays cut off after its destination refused it. It then gets another try. */
export const REFUSAL_MS = 20000;

// FT-AODV.

/** Data keeps its raised priority this long after the last sign of a request flood. */
export const ALARM_MS = 5000;
/** Histories stop growing here, so that age alone cannot put the threshold out of a newcomer's reach. */
export const HISTORY_MAX = 255;

// The authenticated link.

/** Seven HELLOs in a row: a neighbour that misses half its frames stays. A failed unicast is the fast signal. */
export const NEIGHBOUR_SILENCE_MS = 8000;
/** A challenge must be answered within this, queues and a slow interpreter included. */
export const ECHO_MS = 750;
/** A frame whose counter is further than this from its sender's known clock was hoarded, or its sender lies. */
export const MAX_SKEW_MS = 2000;
/** Clocks that have drifted this far apart shake hands again, long before frames are refused. */
export const RESYNC_SKEW_MS = 1000;
/** At most four HELLOs a second, however many strangers call. */
export const HELLO_GAP_MS = 250;
/** With this many neighbours one more is no urgent matter and the air is busy, so HELLOs go every second beat. */
export const CROWD_NEIGHBOURS = 6;
/** Strangers challenged by one HELLO. Each adds six bytes. */
export const CHALLENGES_PER_HELLO = 8;
/** Handshake frames to one node: a burst of four, then two a second. One exchange takes two. */
export const HANDSHAKE_COST_MS = 500;
export const HANDSHAKE_BURST_MS = 2000;
/** HELLOs in a row from another address before a neighbour is believed to have moved. One may be a replay. */
export const STRAY_HELLOS = 3;
/** The counter starts again under a new boot count after 23 days, before it can overflow. */
export const COUNTER_LIMIT = 2000000000;
/** Further tries after the radio's own have failed, for a node with so few neighbours that it has no other way. */
export const SPARSE_RESENDS = 3;
/** The pause before each is random, up to 40, 160 and 640 ms: hidden nodes that failed together must not try together. */
export const RESEND_PAUSE_MS = 10;
/** Seven attempts take about 50 ms on a calm channel. On a busy one, the backoff draws them out to a second. */
export const CHEAP_RESEND_MS = 300;
/** A blocked neighbour is ignored, unverified, for all but these last seconds of its probation. */
export const LISTEN_SECONDS = 3;

// Attested discovery.

/** The longest path whose reply fits 250 bytes. */
export const MAX_PATH_HOPS = 16;
/** Twice that, since local repairs lengthen a route. */
export const DATA_HOP_LIMIT = 2 * MAX_PATH_HOPS;
/** What a failed link takes from that limit. A frame gets ten more tries, and five even on the longest path. */
export const FAILED_LINK_HOPS = 3;
/** The first ring, and the growth of each. Wider steps than the RFC's, because every request spends allowance. */
export const RING_STEP = 3;
/** Eight requests a second: clear of RREQ_RATELIMIT even when one leaves late and the next on time. */
export const OWN_REQUEST_GAP_MS = 125;
/** A broken link is nearly always bridged by one more hop. Each ring beyond that doubles what a request costs. */
export const REPAIR_ADD_TTL = 1;
/** A new route is seldom longer than the last by more than this, so a search need not wait for more. */
export const LIKELY_DETOUR_HOPS = 5;
/** From this attempt on, counted from 0, each node collects copies of the request and picks one at random. */
export const COLLECT_FROM_ATTEMPT = 2;
/** A node holds a request for the first and up to the second more, while copies come from its other neighbours. */
export const REQUEST_HOLD_MS = 20;
export const REQUEST_JITTER_MS = 32;
/** Before that, a node does not relay a request of which it has heard this many copies (Ni and others, 1999). */
export const COPIES_TO_YIELD = 3;

/** A node with no more neighbours than this unicasts a request to each. For a retry, twice as many. */
export const SPARSE_NEIGHBOURS = 2;
/** From this attempt on, every second request leaves out a random quarter of the relays. */
export const THIN_FROM_ATTEMPT = 3;
/** From this attempt on, all of a node's searches share one request a second, well inside its allowance. */
export const SLOW_FROM_ATTEMPT = 3;
/** From this attempt on, the destination is probably off, and attempts are ABSENT_GAP_MS apart. */
export const ABSENT_FROM_ATTEMPT = 10;
export const ABSENT_GAP_MS = 6000;
/** The search then ends, after about ROUTE_WAIT_MS. */
export const SEARCH_ATTEMPTS = 13;
/** A relay tries this often to mend a route before it tells the source. */
export const REPAIR_ATTEMPTS = 2;

// Fair shares. Each is a bucket: a frame costs some milliseconds, which drain away in real time.

/** A neighbour's own new requests: 16 at once, then two a second. */
export const OWN_REQUEST_COST_MS = 500;
/** New requests that a neighbour relays for others: 32 at once, then four a second. */
export const RELAYED_REQUEST_COST_MS = 250;
export const REQUEST_BURST_MS = 8000;
/** Refused requests are charged too, up to this, so a flooder gets less than its allowance, not more. */
export const REQUEST_DEBT_MS = 12000;
/** A refused relayed request costs a quarter. An honest relay, which the cap below binds, is then never shut out. */
export const REFUSED_RELAY_SHIFT = 2;
/** Requests relayed for all neighbours together: ten a second, under 2% of this node's airtime, and 20 at once. */
export const RELAY_COST_MS = 100;
export const RELAY_BURST_MS = 2000;

/** The data that a neighbour may have relayed at once, in seconds of its DATA threshold. */
export const DATA_BURST_MS = 2000;
/** However congested the channel, a flow may have eight frames a second relayed, and at once what waited for a route. */
export const FLOW_COST_MAX_MS = 125;
/** It takes a quarter of a minute of congestion to get there, so a moment of it costs a fast flow little. */
export const FLOW_COST_STEP_MS = 8;
export const FLOW_BURST_MS = 4000;
/** A receipt vouches for a flow until well after the next is due. The flows with none get a quarter of one's share. */
export const PROVEN_MS = 10000;
export const UNPROVEN_FACTOR = 4;

// Robust forwarding.

/** HELLOs in a row that show a direct link to be stable enough to shorten a route: the DSR paper's t. */
export const SHORTCUT_SIGHTINGS = 3;
/** HELLOs that a neighbour must send after a failed unicast before its requests count again (RFC 3561 section 6.8). */
export const DOUBT_HELLOS = 2;
/** HELLOs for which a link that has swallowed data is a last resort: four to eight minutes. */
export const LEAK_HELLOS = 255;
/** A source asks for a receipt this often. A dropper costs a flow this long before it is first missed. */
export const RECEIPT_INTERVAL_MS = 3000;
/** Less often near congestion, but well within PROVEN_MS. */
export const CONGESTED_RECEIPT_INTERVAL_MS = 7000;
/** Troubles in a row that are excused, for each hop that congestion is nearer than three. */
export const EXCUSES_PER_LEVEL = 2;
/** Receipts missed in a row that start a probe. One alone may have been lost by chance. */
export const MISSES_TO_ACT = 2;
/** The messages that a destination remembers of each origin: the bits of one integer. */
export const WINDOW_MESSAGES = 32;
/** So many of those missing have the same effect. A dropper that stays under this takes less than a tenth. */
export const LOSSES_TO_ACT = 4;
/** A route that has grown by more than this is searched for again. A search costs what one hop does in a few seconds. */
export const DETOUR_HOPS = 1;
/** A route error counts this much, and a receipt takes 1 off. So three errors within a few seconds are trouble too. */
export const ERROR_STRIKE = 4;
export const STRIKES_TO_ACT = 10;
/** Links under suspicion at once. Each adds up to eight bytes to a request. */
export const SUSPECTS = 6;
export const SUSPICION_MS = 120000;
/** After this only the link is avoided, unless one end is on another: most suspects were only congested, or moving. */
export const SHUN_MS = 15000;
/** A search avoids both ends of each suspected link, then one end at a time, and from this attempt only the links. */
export const AVOID_LINKS_FROM_ATTEMPT = 3;
/** From this one on it avoids nothing: suspicion must never cut the only path. */
export const AVOID_NOTHING_FROM_ATTEMPT = 4;
/** A second, disjoint path is a bonus, and not worth a long search. */
export const SPARE_ATTEMPTS = 3;
/** Messages that one forwarded frame may carry back: a probe's answers from every hop, a receipt and an error. */
export const TRAIL_USES = MAX_PATH_HOPS + 2;

// Messaging.

/** The longest message, unless one frame holds more. A board keeps several whole, in and out. */
export const MESSAGE_BYTES = 1024;
export const MESSAGE_FRAGMENTS = 6;
/** A sixth of the longest message. It leaves a frame room to pin a path of twelve hops. */
export const FRAGMENT_BYTES = 171;
/** The pace that a path of eight hops keeps up, so that a message's fragments do not run into each other. */
export const FRAGMENT_GAP_MS = 30;
/** The wait for an acknowledgement doubles up to this. Each retry also moves the search for a dropper on. */
export const RETRY_MOST_MS = 2000;
/** How long a message is tried for. It outlasts a whole search, and then leaves time for retries. */
export const TRANSFER_MS = 45000;
/** Fragments that a destination with messages waiting must leave free, so that a dead one cannot stop the others. */
export const SPARE_FRAGMENTS = 1;
/** A sender keeps its reassembly space this long against all others: time for a message and two retries. */
export const REASSEMBLY_LEASE_MS = 3000;
/** With its header, this leaves a frame room for four neighbours' tags. */
export const BROADCAST_BYTES = 200;
/** A node's own broadcasts: four at once, then one a second, which is half of what its neighbours allow it. */
export const BROADCAST_COST_MS = 1000;
export const BROADCAST_BURST_MS = 4000;
/** Broadcasts spend the requests' allowances, but only this much of each burst, so that routes still come first. */
export const BROADCAST_SHARE_SHIFT = 1;
/** All neighbours get a broadcast in the same instant, and a full frame takes 3 ms to relay. */
export const BROADCAST_JITTER_MS = 100;
