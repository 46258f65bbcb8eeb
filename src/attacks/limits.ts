/** Every limit of the attacks, with its reason. */
import { RELAYED_REQUEST_COST_MS, SEND_TIMEOUT_MS } from '../core/limits.js';

/** An attack that has nothing to say yet, or whose radio refused a frame, looks again after this. */
export const RETRY_MS = 20;
/** Seven attempts, each held back by a cap of one a second. After this, the result is lost. */
export const RESULT_TIMEOUT_MS = 8 * SEND_TIMEOUT_MS;
/** An attack that answers what it hears may spend an eighth of a second's frames at once, since requests bunch. */
export const BURST_SHIFT = 3;
/** More than a node's own number grows between two forgeries, so a forged one is always the fresher. */
export const SEQUENCE_LEAD = 100;
/** The data frames whose ends a rogue remembers. Enough for the flows that pass one place. */
export const HEARD_FLOWS = 16;
/** Nine requests a second: under RREQ_RATELIMIT even when one is held up on the air and the next is not. */
export const SLOW_REQUEST_GAP_MS = 111;
/** Twice RREQ_RATELIMIT in each victim's name, which is still over it when a third of the frames are lost. */
export const FRAMING_PER_SECOND = 20;
/** The most relays in an invented node list. A longer list would leave the request few hops to travel. */
export const INVENTED_RELAYS = 4;
/** Levee charges a relay for refused requests too, so this pace gets far more of them passed on than a flood does. */
export const POSING_GAP_MS = RELAYED_REQUEST_COST_MS >>> 1;
/** A data flooder starts two searches a second, which no stack holds against it. */
export const SEARCH_GAP_MS = 500;
/** A data flooder prefers victims at least this many hops away, so that each frame is relayed twice or more. */
export const FAR_HOPS = 3;
/** Often enough to hold several victims' routes, and rare enough that the harm is the lie's and not a flood's. */
export const IMPERSONATION_GAP_MS = 50;
/** A replayer replays from so many of the latest frames, and keeps as many again for later. A board has room for fewer. */
export const RECORDED_FRAMES = 16;
/** The age of the oldest that it keeps: past every lifetime of a route or a request. */
export const ARCHIVE_MS = 48000;
/** A misdirected frame gets one hop past the wrong neighbour, which is seldom enough to find its way. */
export const MISDIRECTED_HOP_LIMIT = 2;
/** The frames that `late-release` keeps. A probe asks after one of the last few of a flow, and several flows may pass. */
export const KEPT_FRAMES = 16;
/** The links that a rogue remembers of each node. Few nodes have more, outside a crowded room. */
export const MAPPED_LINKS = 12;
/** Between a smearer's data and its probe. The data has then expired, and a neighbour passes on four probes a second. */
export const SMEAR_GAP_MS = 100;
/** The hops of the longest walk that a data frame has room to name. */
export const LONGEST_WALK_HOPS = 100;
/** A wormhole takes the same bytes within 512 ms for its partner's echo. The same HELLO comes a second later. */
export const ECHO_SHIFT = 9;
