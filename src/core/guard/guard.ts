import type { Trust } from '../outcomes.js';
import type { RequestTrust } from './request-trust.js';

/** Decides whether a frame may be served, and when. */
export interface Guard {
  /** PTV's table, if this guard keeps one. */
  readonly requests?: RequestTrust;
  /** False if the frame in hand is dropped, or parked for later. */
  admit(): boolean;
  /** Called about once a second. */
  housekeep(): void;
  trust(neighbour: number): Trust;
}
