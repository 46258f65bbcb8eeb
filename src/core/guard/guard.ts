import type { NodeState } from '../node-state.js';
import type { Drop, Trust } from '../outcomes.js';
import type { RequestTrust } from './request-trust.js';

/** What a guard has done with the frame in hand. Only an admitted frame goes on to the router. */
export enum Admission {
  Admitted,
  /** The frame is gone, and counted under its reason. */
  Dropped,
  /** The frame is parked, and the router gets it when its turn comes. */
  Held,
  /** The frame needs nothing more: it was the guard's own message, or a copy of one already served. */
  Consumed,
}

/** Drops the frame in hand on a guard's behalf. */
export function dropFrame(node: NodeState, reason: Drop): Admission {
  node.drop(reason);
  return Admission.Dropped;
}

/** Decides whether a frame may be served, and when. */
export interface Guard {
  /** PTV's table, if this guard keeps one. */
  readonly requests?: RequestTrust;
  /** Judges the frame in hand, which the link has accepted. */
  admit(): Admission;
  /** Does the guard's periodic work. The node calls it about once a second. */
  housekeep(): void;
  trust(neighbour: number): Trust;
}
