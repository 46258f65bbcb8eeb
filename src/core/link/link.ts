import type { Bytes } from '../../platform/contract.js';

/** The way in: who sent this frame, and is it fresh. */
export interface Link {
  /** Sets the node's `sender` and `end` and returns true, unless the frame is dropped or was for the link itself. */
  accept(length: number): boolean;
  /** When the frame just accepted was sent, by the best clock that this link has for its sender. */
  sentAtMs(): number;
  /** What `sentAtMs` would be for a frame that `neighbour` sent at `nowMs`. */
  clockOf(neighbour: number, nowMs: number): number;
  tick(): void;
  isRevoked(node: number): boolean;
  revoke(node: number, secret: Bytes): boolean;
}

/** The way out. */
export interface Sealer {
  /** Whether a unicast frame that the radio has given up on `failures` times, last from `sinceMs`, gets another try. */
  shouldResend(to: number, failures: number, sinceMs: number): boolean;
  /** Fills in the header but for the hop limit, adds any tags after `end`, and returns the frame's length. */
  seal(frame: Bytes, end: number, to: number): number;
  /** The frame last sealed has left. Returns whether the same message must go again, for other neighbours. */
  sent(to: number): boolean;
}

/** Sees each frame that leaves by the open link, at each try. */
export interface Outgoing {
  /** May add to the message, and returns its end. */
  finish(frame: Bytes, end: number): number;
}

/** What the link and the guard tell the router. */
export interface LinkListener {
  /** A neighbour is gone or blocked. This may come while a frame is in hand, and must leave that frame alone. */
  neighbourLost(neighbour: number): void;
}
