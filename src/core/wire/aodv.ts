/** The messages of RFC 3561 section 5, and the extensions of section 9. */
import type { Bytes } from '../../platform/contract.js';
import { read32, write16, write32 } from '../../platform/memory.js';
import { MESSAGE_AT, MessageType, TYPE_AT } from './frame.js';

/** The IP address of node 0, which is 10.0.0.1. The other ids follow it. */
export const FIRST_ADDRESS = 0x0a000001;

/** The id at an IP address. It may be negative or past the capacity, so check it before it indexes a column. */
export function readNode(frame: Bytes, at: number): number {
  return (read32(frame, at) - FIRST_ADDRESS) | 0;
}

function writeNode(frame: Bytes, at: number, node: number): void {
  write32(frame, at, FIRST_ADDRESS + node);
}

export const FLAGS_AT = MESSAGE_AT + 1;
/** The hop count, which lies at the same place in a request and in a reply. */
export const HOP_COUNT_AT = MESSAGE_AT + 3;

// Section 5.1: RREQ.
export const REQUEST_ID_AT = MESSAGE_AT + 4;
export const REQUEST_DESTINATION_AT = MESSAGE_AT + 8;
export const REQUEST_DESTINATION_SEQUENCE_AT = MESSAGE_AT + 12;
export const REQUEST_ORIGINATOR_AT = MESSAGE_AT + 16;
export const REQUEST_ORIGINATOR_SEQUENCE_AT = MESSAGE_AT + 20;
export const REQUEST_END = MESSAGE_AT + 24;
export const JOIN_FLAG = 0x80;
export const REQUEST_REPAIR_FLAG = 0x40;
export const GRATUITOUS_FLAG = 0x20;
export const DESTINATION_ONLY_FLAG = 0x10;
export const UNKNOWN_SEQUENCE_FLAG = 0x08;

// Section 5.2: RREP.
export const PREFIX_SIZE_AT = MESSAGE_AT + 2;
export const REPLY_DESTINATION_AT = MESSAGE_AT + 4;
export const REPLY_SEQUENCE_AT = MESSAGE_AT + 8;
export const REPLY_ORIGINATOR_AT = MESSAGE_AT + 12;
export const REPLY_LIFETIME_AT = MESSAGE_AT + 16;
export const REPLY_END = MESSAGE_AT + 20;
export const REPLY_REPAIR_FLAG = 0x80;
export const ACK_REQUIRED_FLAG = 0x40;

// Section 5.3: RERR. Each entry is an address and a sequence number.
export const ERROR_COUNT_AT = MESSAGE_AT + 3;
export const ERROR_ENTRIES_AT = MESSAGE_AT + 4;
export const ERROR_ENTRY_BYTES = 8;
export const NO_DELETE_FLAG = 0x80;

// Section 5.4: RREP-ACK.
export const REPLY_ACK_END = MESSAGE_AT + 2;

/** The header of an extension (section 9): a type, and the length of what follows. */
export const EXTENSION_HEADER_BYTES = 2;
/** The first type of extension that a node may not skip. */
export const FIRST_VITAL_EXTENSION = 128;

export enum Extension {
  /** The sender's proof that it belongs to the mesh, after a HELLO. wire/link.ts has its layout. */
  Membership = 64,
  /** The digest of the data frame that could not be forwarded, after a RERR. */
  Digest = 65,
  /** The origin whose data the destination does not want, after a RERR. */
  Refusal = 66,
  // See wire/discovery.ts.
  Search = 128,
  Proof = 129,
  Path = 130,
  Attestation = 131,
  PathTags = 132,
}

/** Starts a message whose last header byte, the hop count or the count of entries, is 0. */
export function writeHead(frame: Bytes, type: MessageType, flags: number): void {
  frame[TYPE_AT] = type;
  frame[FLAGS_AT] = flags;
  write16(frame, PREFIX_SIZE_AT, 0);
}

export function writeRequest(
  frame: Bytes,
  flags: number,
  id: number,
  destination: number,
  destinationSequence: number,
  originator: number,
  originatorSequence: number,
): void {
  writeHead(frame, MessageType.Request, flags);
  write32(frame, REQUEST_ID_AT, id);
  writeNode(frame, REQUEST_DESTINATION_AT, destination);
  write32(frame, REQUEST_DESTINATION_SEQUENCE_AT, destinationSequence);
  writeNode(frame, REQUEST_ORIGINATOR_AT, originator);
  write32(frame, REQUEST_ORIGINATOR_SEQUENCE_AT, originatorSequence);
}

export function writeReply(
  frame: Bytes,
  destination: number,
  sequence: number,
  originator: number,
  lifetimeMs: number,
): void {
  writeHead(frame, MessageType.Reply, 0);
  writeNode(frame, REPLY_DESTINATION_AT, destination);
  write32(frame, REPLY_SEQUENCE_AT, sequence);
  writeNode(frame, REPLY_ORIGINATOR_AT, originator);
  write32(frame, REPLY_LIFETIME_AT, lifetimeMs);
}

/** Where the entries of a RERR end. */
export function errorEnd(frame: Bytes): number {
  return ERROR_ENTRIES_AT + frame[ERROR_COUNT_AT] * ERROR_ENTRY_BYTES;
}

export function appendUnreachable(frame: Bytes, destination: number, sequence: number): void {
  const at = errorEnd(frame);
  writeNode(frame, at, destination);
  write32(frame, at + 4, sequence);
  frame[ERROR_COUNT_AT]++;
}

/** Writes an extension's header at `at`, and returns where the extension will end. */
export function writeExtension(frame: Bytes, at: number, type: Extension, length: number): number {
  frame[at] = type;
  frame[at + 1] = length;
  return at + EXTENSION_HEADER_BYTES + length;
}

/** Where the extension whose header is at `at` ends. */
export function extensionEnd(frame: Bytes, at: number): number {
  return at + EXTENSION_HEADER_BYTES + frame[at + 1];
}

/** Whether the message is a HELLO, which is a reply whose destination is its originator (section 6.9). */
export function isHello(frame: Bytes): boolean {
  return (
    frame[TYPE_AT] === MessageType.Reply && read32(frame, REPLY_DESTINATION_AT) === read32(frame, REPLY_ORIGINATOR_AT)
  );
}

/**
 * A request's id and originator, folded into one integer by which duplicates are found. Two originators' requests share
 * a digest only if their ids happen to differ by a multiple of 131,072.
 */
export function requestDigest(frame: Bytes): number {
  return read32(frame, REQUEST_ID_AT) ^ (readNode(frame, REQUEST_ORIGINATOR_AT) << 17);
}
