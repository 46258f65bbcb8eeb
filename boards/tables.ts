/** The sizes of the core's tables. Boards with either set work together in one mesh. */
import type { Tables } from './profile.js';

type Sizes = Omit<Tables, 'workMs'>;

/** What fits an interpreter's memory. */
export const INTERPRETED_SIZES: Sizes = {
  capacity: 32,
  queueFrames: 6,
  parkedFrames: 4,
  recentRequests: 32,
  // A probe asks after a frame of a second or two ago, which a flood of 40 a second must not have pushed out.
  trailFrames: 64,
  flows: 4,
  outgoingFragments: 13,
  reassemblies: 2,
};

/** Fit for a gateway, which talks to many nodes at once. */
export const COMPILED_SIZES: Sizes = {
  capacity: 32,
  queueFrames: 16,
  parkedFrames: 12,
  recentRequests: 64,
  trailFrames: 64,
  flows: 16,
  outgoingFragments: 32,
  reassemblies: 3,
};
