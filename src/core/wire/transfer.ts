/**
 * An acknowledged message, as payloads of data frames that have `TRANSFER_FLAG`. These offsets count from the payload.
 *
 *     | kind | count, index | number (4) | sender's boot (4) | receiver's boot (4) | fragment ...          |
 *     | kind | bitmap       | number (4) | sender's boot (4) | receiver's boot (4) | receiver's uptime (4) |
 */
export const KIND_AT = 0;
/** A fragment's count and index. In an acknowledgement it has a bit for each fragment that the receiver holds. */
export const PLACE_AT = 1;
export const NUMBER_AT = 2;
export const SENDER_BOOT_AT = 6;
export const RECEIVER_BOOT_AT = 10;
export const FRAGMENT_AT = 14;
export const UPTIME_AT = FRAGMENT_AT;
export const ACKNOWLEDGEMENT_END = UPTIME_AT + 4;

export const COUNT_SHIFT = 4;
export const INDEX_MASK = (1 << COUNT_SHIFT) - 1;

export enum Kind {
  Fragment,
  /** A fragment that asks for an acknowledgement. */
  Asking,
  /** A request for an acknowledgement, which carries no fragment. */
  Query,
  Acknowledgement,
  /** The acknowledgement of a whole message that the application called unwanted. */
  Unwanted,
}

/** The bitmap of a whole message. */
export function allOf(fragments: number): number {
  return (1 << fragments) - 1;
}
