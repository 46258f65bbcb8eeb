/** The sizes of a storm, and the time that the mesh is given after it. */
import { ROUTE_WAIT_MS, SECOND_MS, TRANSFER_MS } from '../../../src/core/limits.js';

export interface Form {
  readonly mostHonestNodes: number;
  readonly stormSeconds: number;
}

export const FORMS = {
  /** About a second of one core. */
  long: { mostHonestNodes: 16, stormSeconds: 180 },
  /** For `npm test`. */
  short: { mostHonestNodes: 7, stormSeconds: 30 },
} as const satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;

/** Fewer leave no room for a second path. */
export const LEAST_HONEST_NODES = 5;
/** Faults come this far apart on average and last up to the second figure, so about three are in force at once. */
export const FAULT_GAP_SECONDS = 2;
export const LONGEST_FAULT_SECONDS = 20;
/** The attacks outlast the faults by two whole searches: one may have begun while there was no path. */
export const SIEGE_SECONDS = (2 * ROUTE_WAIT_MS) / SECOND_MS;
/** The longest that anything begun under attack goes on: an acknowledged message. Probations and refusals are shorter. */
export const SETTLE_SECONDS = TRANSFER_MS / SECOND_MS;
/** Several receipts' time, so that a flow which goes wrong again at each one shows. */
export const PROOF_SECONDS = 15;
/** The roll call's pace. Each call may start a search, and a whole mesh relays ten requests a second. */
export const CALL_GAP_SECONDS = 0.5;
/** How often every node's routes and levels are read. No level changes twice in this time. */
export const LOOK_SECONDS = 1;
/** A faulty radio holds frames back, and they then leave together. This is twice the longest wait for a send result. */
export const BUNCHING_MS = 6000;
