/** The sizes that a node allocates at start. Nothing grows afterwards. */
export interface Profile {
  /** Node ids run from 0 to one less than this. Most tables are columns of this length. At most 32,767. */
  readonly capacity: number;
  /** The radio's largest frame. */
  readonly frameBytes: number;
  readonly bitsPerSecond: number;
  /** Addresses that the radio holds at once, the broadcast address included. */
  readonly radioPeers: number;
  /** Frames waiting for the radio. */
  readonly queueFrames: number;
  /** Frames waiting for a route or for their time. */
  readonly parkedFrames: number;
  /** Route requests remembered, to drop duplicates. */
  readonly recentRequests: number;
  /** Data frames remembered, to send errors and confirmations back their way. */
  readonly trailFrames: number;
  /** Destinations searched for at once, flows watched at once, and paths pinned at once. */
  readonly flows: number;
  /** Fragments of this node's messages that wait to be acknowledged. The longest message has `MESSAGE_FRAGMENTS`. */
  readonly outgoingFragments: number;
  /** Messages that can be put together at once, each from another sender. */
  readonly reassemblies: number;
  /** How long the processor takes to make a frame. A send that takes so much longer is no sign of congestion. */
  readonly workMs: number;
}
