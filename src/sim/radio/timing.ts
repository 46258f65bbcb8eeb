/** The timing of 802.11b with the long preamble, which is what ESP-NOW uses at its default rate. */
import { MICROS_PER_SECOND } from '../event-loop.js';

export const SLOT_MICROS = 20;
export const SIFS_MICROS = 10;
export const DIFS_MICROS = SIFS_MICROS + 2 * SLOT_MICROS;
/** How long a frame is on the air before another radio can sense it. */
export const SENSE_MICROS = 15;
/** The preamble and the PLCP header, always at 1 Mbit/s. */
const PREAMBLE_MICROS = 192;
/** 14 bytes at the basic rate of 1 Mbit/s. */
export const ACK_MICROS = PREAMBLE_MICROS + 14 * 8;
export const ACK_TIMEOUT_MICROS = SIFS_MICROS + ACK_MICROS + SLOT_MICROS;
/** The wait after a frame that could not be read, long enough for the ACK that it may have earned. */
export const EIFS_MICROS = SIFS_MICROS + ACK_MICROS + DIFS_MICROS;

/** A backoff is drawn from 0 to one less than the window, which doubles with each failed attempt. */
export const FIRST_WINDOW_SLOTS = 32;
export const LAST_WINDOW_SLOTS = 1024;
/** 802.11's short retry limit. */
export const ATTEMPTS = 7;

/** The MAC header, ESP-NOW's vendor-specific action fields and the checksum. */
const OVERHEAD_BYTES = 43;

export function airtimeMicros(frameBytes: number, bitsPerSecond: number): number {
  return PREAMBLE_MICROS + Math.ceil(((frameBytes + OVERHEAD_BYTES) * 8 * MICROS_PER_SECOND) / bitsPerSecond);
}
