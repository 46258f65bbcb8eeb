import { BROADCAST_ADDRESS } from './address.js';

/** A frame in a radio's queue or on the air. Radios reuse these, so whoever wants to keep one copies it. */
export class Frame {
  length = 0;
  /** The source address, which a rogue may forge. */
  source = BROADCAST_ADDRESS;
  destination = BROADCAST_ADDRESS;
  /** Part of an attack. */
  marked = false;
  /** From 1, or 0 before the first. */
  attempt = 0;

  constructor(
    /** The node whose radio sends it, whatever it says. */
    readonly transmitter: number,
    readonly bytes: Uint8Array,
  ) {}
}
