import type { Bytes } from '../../platform/contract.js';
import type { NodeState } from '../node-state.js';
import type { Drop } from '../outcomes.js';

/** What the link did with a received frame. */
export enum Intake {
  /** The frame goes on to the guard. */
  Passed,
  /** The frame was sound, and there is nothing in it for the later stages. A handshake is one such. */
  Consumed,
  /** The frame was dropped, and the reason has been counted. */
  Dropped,
}

/** Counts a frame that the link drops. */
export function dropAtLink(node: NodeState, reason: Drop): Intake {
  node.drop(reason);
  return Intake.Dropped;
}

/** The link is the first stage of a received frame. It finds out who sent the frame, and whether it is fresh. */
export interface Link {
  /** Judges the `length` bytes in `node.frame`. A frame that passes is in hand, with its `sender` and `end` set. */
  accept(length: number): Intake;
  /** When the frame just accepted was sent, by the best clock that this link has for its sender. */
  sentAtMs(): number;
  /** What `sentAtMs` would be for a frame that `neighbour` sent at `nowMs`. */
  clockOf(neighbour: number, nowMs: number): number;
  tick(): void;
  isRevoked(node: number): boolean;
  /** Revokes `node` and tells the mesh. Returns whether the link has revocation and `secret` is the right one. */
  revoke(node: number, secret: Bytes): boolean;
}

/**
 * The sealer is the link's sending side. The transmitter calls `seal` before each try, and reports how the try went.
 */
export interface Sealer {
  /** Whether a unicast frame that the radio has given up on `failures` times, last from `sinceMs`, gets another try. */
  shouldResend(to: number, failures: number, sinceMs: number): boolean;
  /** Fills in the header but for the hop limit, adds any tags after `end`, and returns the frame's length. */
  seal(frame: Bytes, end: number, to: number): number;
  /**
   * Notes that the frame last sealed has left. Returns whether the same message must go again, for other neighbours.
   */
  sent(to: number): boolean;
}

/** A hook that sees each frame that leaves by the open link, at each try. */
export interface Outgoing {
  /** Returns the end of the message, to which it may first add. */
  finish(frame: Bytes, end: number): number;
}

/** What the link and the guard tell the router. */
export interface LinkListener {
  /** A neighbour is gone or blocked. This may come while a frame is in hand, and must leave that frame alone. */
  neighbourLost(neighbour: number): void;
}
