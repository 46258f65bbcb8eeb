import type { Trust } from '../outcomes.js';

/** Decides whether a frame may be served, and when. */
export interface Guard {
  /** False if the frame in hand is dropped, or parked for later. */
  admit(): boolean;
  /** Called about once a second. */
  beat(): void;
  trust(neighbour: number): Trust;
}
