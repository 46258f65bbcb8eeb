/** What a node reports. Programs see these numbers, so new members go at the end. */

/** The answer to `send`. */
export enum SendResult {
  /** The message is on its way, or waiting for a route. */
  Accepted,
  /** The destination is this node, an id outside the capacity, or a revoked one. */
  BadDestination,
  TooLong,
  /** There is no room to queue the message, or to look for one more destination. */
  Full,
  /** This node has broadcast too often. */
  RateLimited,
}

/** Bits of the last argument of `send`. */
export enum SendOption {
  None = 0,
  /** Send a second copy on a path that shares no relay with the first, where there is one. */
  Copies = 1,
  /**
   * Under `levee`, the destination gives a receipt and keeps the message from its application, and the events `Traced`
   * and `TracedHop` follow. Only the latest trace is followed. The other stacks send an ordinary message.
   */
  Trace = 2,
  /**
   * Send until it is acknowledged, and then report `Settled`. That is also done for any message too long for one frame.
   */
  Reliable = 4,
  /** The payload is part of an acknowledged message. Only messaging sets this, when it calls a `Router`. */
  Transfer = 8,
}

/** What became of an acknowledged message. */
export enum Outcome {
  Delivered,
  /** It never left, because the destination could not be reached. */
  Unreachable,
  /** The destination's application turned it down. */
  Unwanted,
  /** The destination restarted, before or after it had the message. */
  Restarted,
  /** It left, and nothing says whether it arrived. */
  Unacknowledged,
}

/** The low bits of the value of `Settled`, which hold an `Outcome`. The bits above them hold the message's ticket. */
export const OUTCOME_BITS = 3;
export const OUTCOME_MASK = (1 << OUTCOME_BITS) - 1;
export const TICKET_MASK = 0x7fffffff >>> OUTCOME_BITS;

/** Bits of the last argument of `Application.deliver`. */
export enum Delivery {
  Proven = 0,
  /** Nothing proves the origin. */
  Claimed = 1,
  Broadcast = 2,
  /** The message goes on in the next call, which follows at once. */
  More = 4,
}

/** What a node tells `Application.notify`. Each event comes with a subject, which is a node id, and a value. */
export enum NodeEvent {
  NeighbourFound,
  NeighbourLost,
  /** The value is the new `Trust`. */
  TrustChanged,
  /** The route to the subject is new or has changed. The value is its next hop. */
  RouteFound,
  RouteLost,
  /** A search was given up, and the messages that waited for it are dropped (RFC 3561 section 6.3). */
  Unreachable,
  /** The link from the subject to the node in the value lost this node's data. */
  LinkSuspected,
  Revoked,
  /** The subject is this node. */
  RadioRestarted,
  /** The subject has had this node's trace. */
  Traced,
  /** The subject passed the trace to the node in the value. The destination names itself. */
  TracedHop,
  /** An acknowledged message to the subject has its outcome. `OUTCOME_BITS` explains the value. */
  Settled,
}

/** PTV's three levels (section IV.E). */
export enum Trust {
  Blocked,
  Low,
  Normal,
}

/** Why a node dropped a frame: an index into its counters. */
export enum Drop {
  /** The frame is short or inconsistent, or names an id outside the capacity. */
  Malformed,
  /** The frame has another version of the frame format. */
  Version,
  /** This stack does not have that type of message. */
  UnknownType,
  /** The sender is not a known neighbour. */
  Stranger,
  /** A tag is wrong or missing. */
  Forged,
  /** The frame was seen before, or is too old. */
  Replayed,
  /** The frame is from a node that is blocked, blacklisted or revoked. */
  Blocked,
  /** The frame is over a rate or a fair share. */
  RateLimited,
  /** Nothing here asked for this reply, error or confirmation. */
  Unsolicited,
  /** The frame is part of a flow that its destination has refused. */
  Unwanted,
  QueueFull,
  NoRoute,
  HopLimit,
  /** The next hop never acknowledged it. */
  LinkFailed,
  /** The radio would not take it, or never said what became of it. */
  RadioFault,
  /** A member's HELLO bears this node's id. Either a second board has the id, or someone plays back a recording. */
  DuplicateId,
}

export const DROP_REASONS = Drop.DuplicateId + 1;
