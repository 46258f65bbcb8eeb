/** The sizes that a node allocates at start. Nothing grows afterwards. */
export interface Profile {
  /** The number of node ids, which start at 0. It is at most 32,767. Most tables are columns of this length. */
  readonly capacity: number;
  /** The radio's largest frame. */
  readonly frameBytes: number;
  /** The radio's bit rate. */
  readonly bitsPerSecond: number;
  /** How many addresses the radio holds at once, the broadcast address included. */
  readonly radioPeers: number;
  /** How many frames can wait for the radio. */
  readonly queueFrames: number;
  /** How many frames can wait for a route or for their time. */
  readonly parkedFrames: number;
  /** How many route requests are remembered, to drop duplicates. */
  readonly recentRequests: number;
  /** How many data frames are remembered, to send errors and confirmations back their way. */
  readonly trailFrames: number;
  /** How many destinations can be searched for at once. As many flows can be watched, and as many paths pinned. */
  readonly flows: number;
  /** How many of this node's fragments can wait to be acknowledged. The longest message has `MESSAGE_FRAGMENTS`. */
  readonly outgoingFragments: number;
  /** How many messages can be put together at once, each from another sender. */
  readonly reassemblies: number;
  /** How long the processor takes to make a frame. A send that takes so much longer is no sign of congestion. */
  readonly workMs: number;
}
