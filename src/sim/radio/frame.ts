import { BROADCAST_ADDRESS } from './address.js';

/** A frame in a radio's queue or on the air. Radios reuse these, so whoever wants to keep one copies it. */
export class Frame {
  length = 0;
  /** The source address, which a rogue may forge. */
  source = BROADCAST_ADDRESS;
  destination = BROADCAST_ADDRESS;
  /** Part of an attack. */
  marked = false;
  /** When the processor has finished making it. */
  readyMicros = 0;
  /** From 1, or 0 before the first. */
  attempt = 0;
  private view: Uint8Array | undefined = undefined;

  constructor(
    /** The node whose radio sends it, whatever it says. */
    readonly transmitter: number,
    readonly bytes: Uint8Array,
  ) {}

  /** The frame without what earlier ones left behind it, which no receiver may see. */
  content(): Uint8Array {
    if (this.view?.length !== this.length) this.view = this.bytes.subarray(0, this.length);
    return this.view;
  }
}
