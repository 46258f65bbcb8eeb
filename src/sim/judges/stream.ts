/** The messages of one size from one node to another. Each payload names its message, and every byte can be checked. */
import type { Bytes } from '../../platform/contract.js';
import type { DropReason } from '../result.js';

/** A payload starts with its serial number, low byte first, or with as much of it as fits. */
const SERIAL_BYTES = 4;
/** When a short payload fits several messages, how many of the latest are considered. */
const CANDIDATES = 4;

export interface Message {
  /** An index into the scenario's flows. */
  readonly flow: number;
  readonly sentMicros: number;
  delivered: boolean;
  /** The node that was last seen to have it, and since when. */
  holder: number;
  heldMicros: number;
  /** Why it is lost, if it is never seen again. */
  fate: DropReason;
}

export class Stream {
  /** By serial number. */
  readonly messages: Message[] = [];
  private readonly payload: Uint8Array;
  private readonly salt: number;

  constructor(from: number, to: number, bytes: number) {
    this.payload = new Uint8Array(bytes);
    this.salt = Math.imul((from << 16) | to, 0x9e3779b1);
  }

  /** Valid until the next call. */
  nextPayload(): Uint8Array {
    const serial = this.messages.length;
    for (let i = 0; i < this.payload.length; i++) this.payload[i] = this.byteOf(serial, i);
    return this.payload;
  }

  /** The message that the payload's serial number names. The rest of the payload is not looked at. */
  named(bytes: Bytes, at: number): Message | undefined {
    const serial = this.serialOf(bytes, at);
    return serial >= 0 ? this.messages[serial] : undefined;
  }

  /** The message that was sent with exactly this payload. */
  matching(bytes: Bytes, at: number): Message | undefined {
    const serial = this.serialOf(bytes, at);
    for (let i = SERIAL_BYTES; i < this.payload.length; i++)
      if (bytes[at + i] !== this.byteOf(serial, i)) return undefined;
    return serial >= 0 ? this.messages[serial] : undefined;
  }

  /** Negative if no such message has been sent. */
  private serialOf(bytes: Bytes, at: number): number {
    let residue = 0;
    let period = 1;
    for (let i = 0; i < SERIAL_BYTES && i < this.payload.length; i++, period *= 256) residue += bytes[at + i] * period;
    const latest = residue + Math.floor((this.messages.length - 1 - residue) / period) * period;
    for (let serial = latest; serial >= 0 && serial > latest - CANDIDATES * period; serial -= period)
      if (!this.messages[serial].delivered && (serial === latest || this.messages[serial].fate === 'lostAtDestination'))
        return serial;
    return latest;
  }

  private byteOf(serial: number, index: number): number {
    if (index < SERIAL_BYTES) return (serial >>> (8 * index)) & 0xff;
    return Math.imul((this.salt ^ serial) + index * 0x10001, 0x85ebca6b) >>> 24;
  }
}
