import { InputError, quote } from '../../input-error.js';

export interface Range {
  readonly least: number;
  readonly most: number;
}

/** Channel 14 is for 802.11b in Japan alone. */
export const CHANNELS: Range = { least: 1, most: 13 };
export const DEFAULT_CHANNEL = 1;

/** Each id costs every board 32 bytes of keys and a row in each table. `levee build` says what a given board holds. */
export const CAPACITIES: Range = { least: 2, most: 1024 };
export const DEFAULT_CAPACITY = 32;

/** A store with every id in use takes a tenth of this. */
export const STORE_FILE_LIMITS = { bytes: 2_000_000, lines: 100_000 };

/** Reads a whole number from the command line. */
export function readWhole(what: string, typed: string, { least, most }: Range): number {
  const value = /^\d+$/.test(typed) ? Number(typed) : NaN;
  if (value >= least && value <= most) return value;
  throw new InputError(`${what} is ${quote(typed)}. It must be a whole number from ${least} to ${most}.`);
}
