/**
 * DSR's messages. They start like data, and end with a source route:
 *
 *     | type | flags | trailer bytes | salvages, position | origin (2) | destination (2) | body ... | number (2) | route ... |
 *
 * The position is the index in the route of the node that is to receive the frame. A request's route is its record so
 * far, and its body is empty or one break. A reply's body is the route that it offers. An error's body is one or more of
 *
 *     | node that found the break (2) | node that it could not reach (2) | digest of the packet (4) |
 */
import { NONE } from '../../core/node-id.js';
import {
  COPIES_FLAG,
  DATA_DESTINATION_AT,
  DATA_ORIGIN_AT,
  DATA_PAYLOAD_AT,
  FIRST_HOP_AT,
  OPEN_FLAGS_AT,
  writeDataHead,
} from '../../core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, write16, write32 } from '../../platform/memory.js';
import { ROUTE_NODES } from '../limits.js';
import { BaselineType } from '../wire.js';
import { Path } from './path.js';

export const TRAILER_BYTES_AT = FIRST_HOP_AT;
const PROGRESS_AT = FIRST_HOP_AT + 1;
const SALVAGES_SHIFT = 4;
const POSITION_MASK = (1 << SALVAGES_SHIFT) - 1;
export const BODY_AT = DATA_PAYLOAD_AT;
const NUMBER_BYTES = 2;
export const NUMBERS = 65536;
export const LONGEST_TRAILER_BYTES = NUMBER_BYTES + 2 * ROUTE_NODES;

/** These count from the start of a break. */
export const BREAK_TO_OFFSET = 2;
export const BREAK_DIGEST_OFFSET = 4;
export const BREAK_BYTES = 8;

/** On a reply that offers a short cut, and answers no request. */
export const GRATUITOUS_FLAG = 16;
/** In a packet's digest: it is the second of two copies. */
export const COPY_BIT = NUMBERS;

export function writeHead(frame: Bytes, type: BaselineType | MessageType, origin: number, destination: number): void {
  writeDataHead(frame, MessageType.Data, origin, destination);
  frame[TYPE_AT] = type;
  frame[HOP_LIMIT_AT] = ROUTE_NODES;
}

/** Returns its end. */
export function writeBreak(frame: Bytes, at: number, from: number, to: number, digest: number): number {
  write16(frame, at, from);
  write16(frame, at + BREAK_TO_OFFSET, to);
  write32(frame, at + BREAK_DIGEST_OFFSET, digest);
  return at + BREAK_BYTES;
}

/** One message, read from a frame or about to be written to one. */
export class Packet {
  origin = NONE;
  destination = NONE;
  bodyEnd = 0;
  number = 0;
  salvages = 0;
  position = 0;
  isCopy = false;
  readonly route = new Path();

  constructor(private readonly capacity: number) {}

  /** False unless the frame is a whole message with valid ids. A reply's body is left to its reader. */
  read(frame: Bytes, end: number): boolean {
    const type = frame[TYPE_AT];
    this.bodyEnd = end - frame[TRAILER_BYTES_AT];
    if (this.bodyEnd < BODY_AT || !this.route.read(frame, this.bodyEnd + NUMBER_BYTES, end, this.capacity))
      return false;
    this.origin = read16(frame, DATA_ORIGIN_AT);
    this.destination = read16(frame, DATA_DESTINATION_AT);
    this.number = read16(frame, this.bodyEnd);
    this.salvages = frame[PROGRESS_AT] >>> SALVAGES_SHIFT;
    this.position = frame[PROGRESS_AT] & POSITION_MASK;
    this.isCopy = (frame[OPEN_FLAGS_AT] & COPIES_FLAG) !== 0;
    if (this.origin >= this.capacity || this.destination >= this.capacity || this.position >= this.route.count)
      return false;
    if (type === BaselineType.DsrError) return this.bodyEnd > BODY_AT && (this.bodyEnd & 7) === (BODY_AT & 7);
    return type !== BaselineType.DsrRequest || this.bodyEnd === BODY_AT || this.bodyEnd === BODY_AT + BREAK_BYTES;
  }

  /** Starts a message whose head and body are in `frame`, on a route of `first` alone. */
  begin(frame: Bytes, bodyEnd: number, number: number, first: number): void {
    this.origin = read16(frame, DATA_ORIGIN_AT);
    this.destination = read16(frame, DATA_DESTINATION_AT);
    this.bodyEnd = bodyEnd;
    this.number = number;
    this.salvages = 0;
    this.position = 0;
    this.isCopy = false;
    this.route.start(first);
  }

  /** Writes the trailer, and returns the frame's end. */
  write(frame: Bytes): number {
    const end = this.route.write(frame, this.bodyEnd + NUMBER_BYTES);
    write16(frame, this.bodyEnd, this.number);
    frame[TRAILER_BYTES_AT] = end - this.bodyEnd;
    frame[PROGRESS_AT] = (this.salvages << SALVAGES_SHIFT) | this.position;
    frame[OPEN_FLAGS_AT] = this.isCopy ? frame[OPEN_FLAGS_AT] | COPIES_FLAG : frame[OPEN_FLAGS_AT] & ~COPIES_FLAG;
    return end;
  }

  receiver(): number {
    return this.route.ids[this.position];
  }

  /** The paper's unique identifier. It serves as the core's digests do, but is made of the header's fields, not hashed. */
  digest(): number {
    return (this.origin << 17) | (this.isCopy ? COPY_BIT : 0) | this.number;
  }
}
