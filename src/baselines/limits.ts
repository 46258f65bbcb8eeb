/** Every limit of the baselines, with its reason. */
import { RREQ_RATELIMIT } from '../core/limits.js';

// FAP.

/** The paper names no threshold. Its verdict is final, so this leaves room for an honest node's requests to bunch. */
export const FAP_THRESHOLD = RREQ_RATELIMIT + (RREQ_RATELIMIT >>> 1);

// AMTT.

/** The paper's four round trips, taken as PTV's are, to the nearest second. */
export const AMTT_PERIOD_SECONDS = 3;
/** Half of all honest sources are above the average, so the threshold is never less than RFC 3561 allows. */
export const AMTT_LEAST_THRESHOLD = RREQ_RATELIMIT * AMTT_PERIOD_SECONDS;
/** A flow that has been quiet this long has finished. Its route lasts a second more, to carry the announcement. */
export const FINISHED_MS = 1500;

// SAODV.

/** RSA-1024, the size of the paper's day. With RSA-2048 a request would not fit ESP-NOW's 250 bytes. */
export const SIGNATURE_BYTES = 128;
/** The length of the paper's SHA. */
export const CHAIN_BYTES = 20;
/**
 * ESP-IDF's tests allow an ESP32's accelerator 190 ms to sign and 19 ms to verify with RSA-2048. Half the key takes an
 * eighth and a quarter of that.
 */
export const SIGN_MICROS = 24000;
export const VERIFY_MICROS = 5000;

// DSR.

/** Nodes in a source route. A full one leaves 200 bytes of payload on ESP-NOW. */
export const ROUTE_NODES = 16;
/** The count has four bits. */
export const MOST_SALVAGES = 15;
/** Routes in each half of the cache: those that a node asked for, and those that it came by. */
export const CACHED_ROUTES = 32;
/** The first request goes one hop, since a neighbour's cache often answers it. */
export const NEIGHBOUR_REQUEST_MS = 30;
/** The wait for a reply doubles from the first of these to the second. */
export const REQUEST_PERIOD_MS = 500;
export const MOST_REQUEST_PERIOD_MS = 10000;
/** The search then ends, after about ROUTE_WAIT_MS. */
export const DSR_ATTEMPTS = 7;
/** A cached reply waits this long for each hop of its route, so that the shortest comes first. */
export const REPLY_HOP_MS = 2;
/** A node offers one source a short cut this often. */
export const SHORT_CUT_GAP_MS = 1000;
/** An error older than this is not worth spreading on a request. */
export const PIGGYBACK_MS = 1000;

// Hardened DSR.

/** Offers of a short cut count towards the paper's t while they are no further apart than this. */
export const SIGHTING_MS = 3 * SHORT_CUT_GAP_MS;
/** How long a node remembers a packet that it sent on: longer than an error takes to come back through full queues. */
export const PACKET_MEMORY_MS = 5000;
/** A route is proven once it has carried data and no error has come in this time. */
export const PROOF_MS = 1000;
/** A copy is not worth a route that is longer than the best by more hops than this. */
export const COPY_DETOUR_HOPS = 2;
