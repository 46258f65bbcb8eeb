/**
 * The link header, which starts every frame, and the tags that end an authenticated one.
 *
 *     | version, flags | hop limit | sender (2) | counter (4) | message ... | tags ... |
 *
 * Every offset under wire/ counts from the start of the frame, and `end` is the offset just past the message.
 */
import { LISTED_ENTRY_BYTES, TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';

export const FORMAT_AT = 0;
/** The hop limit, which stands in for the TTL of the IP header that RFC 3561 assumes. */
export const HOP_LIMIT_AT = 1;
export const SENDER_AT = 2;
/** The counter, which is the sender's milliseconds since its boot and never repeats. It is 0 on the open link. */
export const COUNTER_AT = 4;
export const MESSAGE_AT = 8;
export const TYPE_AT = MESSAGE_AT;

export const FRAME_VERSION = 1;
/** The version is the high half of the first byte. Two bits of the low half are free, one of them for encryption. */
export const VERSION_SHIFT = 4;
const AUTHENTICATED_FLAG = 1;
const BROADCAST_FLAG = 2;

export enum Format {
  OpenUnicast = FRAME_VERSION << VERSION_SHIFT,
  OpenBroadcast = OpenUnicast | BROADCAST_FLAG,
  /** A frame for one neighbour, which ends with one tag. */
  TaggedUnicast = OpenUnicast | AUTHENTICATED_FLAG,
  /** A frame for all, which ends with an id and a short tag for each neighbour, and a byte that counts them. */
  TaggedBroadcast = TaggedUnicast | BROADCAST_FLAG,
}

export enum MessageType {
  // RFC 3561 section 5.
  Request = 1,
  Reply = 2,
  Error = 3,
  ReplyAck = 4,
  // Levee's own.
  Data = 16,
  SealedData = 17,
  Receipt = 18,
  Probe = 19,
  Broadcast = 20,
  Handshake = 32,
  Revocation = 33,
}

/** The first byte under every tag, so that a tag made for one use is worthless for another. */
export enum Label {
  Link = 1,
  Hello,
  Request,
  Chain,
  Path,
  Data,
  Receipt,
  Digest,
  Draw,
}

/** Where the message of a broadcast with that many tags ends. */
export function listedEnd(length: number, tags: number): number {
  return length - 1 - tags * LISTED_ENTRY_BYTES;
}

/** Where the message of a frame in any format ends. It is below `MESSAGE_AT` if the frame cannot hold its tags. */
export function messageEnd(frame: Bytes, length: number): number {
  if (frame[FORMAT_AT] === (Format.TaggedUnicast as number)) return length - TAG_BYTES;
  if (frame[FORMAT_AT] === (Format.TaggedBroadcast as number)) return listedEnd(length, frame[length - 1]);
  return length;
}
