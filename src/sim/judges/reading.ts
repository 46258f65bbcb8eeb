/** What the judges make of a frame. An attacker's can hold anything, so nothing here trusts a length. */
import { TRAILER_BYTES_AT } from '../../baselines/dsr/packet.js';
import { BaselineType } from '../../baselines/wire.js';
import { NONE } from '../../core/node-id.js';
import {
  ERROR_ENTRIES_AT,
  ERROR_ENTRY_BYTES,
  HOP_COUNT_AT,
  REPLY_DESTINATION_AT,
  REPLY_END,
  REPLY_LIFETIME_AT,
  REPLY_SEQUENCE_AT,
  REQUEST_DESTINATION_SEQUENCE_AT,
  REQUEST_END,
  REQUEST_ID_AT,
  REQUEST_ORIGINATOR_AT,
  REQUEST_ORIGINATOR_SEQUENCE_AT,
  readNode,
} from '../../core/wire/aodv.js';
import {
  DATA_FLAGS_AT,
  DATA_ORIGIN_AT,
  DATA_PAYLOAD_AT,
  OPEN_FLAGS_AT,
  SEALED_PAYLOAD_AT,
  TRANSFER_FLAG,
  sealedPayloadEnd,
} from '../../core/wire/data.js';
import { FORMAT_AT, Format, MESSAGE_AT, MessageType, SENDER_AT, TYPE_AT, messageEnd } from '../../core/wire/frame.js';
import { RECEIPT_END } from '../../core/wire/trail.js';
import { read16, read32 } from '../../platform/memory.js';
import { BROADCAST_ADDRESS } from '../radio/address.js';
import type { Frame } from '../radio/frame.js';

/** 52 bits of two multiplicative hashes: enough that no two frames of a run share a name by chance. */
function hash(seed: number, bytes: Uint8Array, from: number, to: number): number {
  let low = seed | 0;
  let high = Math.floor(seed / 2 ** 32) ^ 0x811c9dc5;
  for (let at = from; at < to; at++) {
    low = Math.imul(low ^ bytes[at], 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ low, 0x01000193) + bytes[at];
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** The message's type, or `NONE` if the frame is too short to have one. */
export function typeOf(frame: Frame): MessageType | BaselineType | typeof NONE {
  return frame.length > TYPE_AT ? frame.bytes[TYPE_AT] : NONE;
}

export function isRequest(frame: Frame): boolean {
  const type = typeOf(frame);
  return type === MessageType.Request || type === BaselineType.DsrRequest;
}

export function isData(frame: Frame): boolean {
  const type = typeOf(frame);
  return type === MessageType.Data || type === MessageType.SealedData;
}

export function isHello(frame: Frame): boolean {
  return typeOf(frame) === MessageType.Reply && frame.destination === BROADCAST_ADDRESS;
}

export function originOf(data: Frame): number {
  return read16(data.bytes, DATA_ORIGIN_AT);
}

/** Whether a data frame's payload is part of an acknowledged message. */
export function isTransfer(data: Frame): boolean {
  return (data.bytes[typeOf(data) === MessageType.Data ? OPEN_FLAGS_AT : DATA_FLAGS_AT] & TRANSFER_FLAG) !== 0;
}

export function isTagged(frame: Frame): boolean {
  const format: Format = frame.bytes[FORMAT_AT];
  return format === Format.TaggedUnicast || format === Format.TaggedBroadcast;
}

function endOf(frame: Frame): number {
  return messageEnd(frame.bytes, frame.length);
}

export function senderOf(frame: Frame): number {
  return frame.length >= MESSAGE_AT ? read16(frame.bytes, SENDER_AT) : NONE;
}

export function payloadAt(data: Frame): number {
  return typeOf(data) === MessageType.Data ? DATA_PAYLOAD_AT : SEALED_PAYLOAD_AT;
}

/** Where a message of DSR ends and its route starts. The other stacks' open data has a route of no bytes. */
function bodyEnd(frame: Frame): number {
  return endOf(frame) - frame.bytes[TRAILER_BYTES_AT];
}

export function payloadEnd(data: Frame): number {
  return typeOf(data) === MessageType.Data ? bodyEnd(data) : sealedPayloadEnd(data.bytes, endOf(data));
}

/** The node that the frame offers a route to: a request's originator or a reply's destination. Otherwise `NONE`. */
export function subjectOf(frame: Frame): number {
  const type = typeOf(frame);
  if (type === MessageType.Request && endOf(frame) >= REQUEST_END) return readNode(frame.bytes, REQUEST_ORIGINATOR_AT);
  if (type === MessageType.Reply && endOf(frame) >= REPLY_END) return readNode(frame.bytes, REPLY_DESTINATION_AT);
  return NONE;
}

/** The subject's sequence number. */
export function sequenceOf(offer: Frame): number {
  return read32(
    offer.bytes,
    typeOf(offer) === MessageType.Request ? REQUEST_ORIGINATOR_SEQUENCE_AT : REPLY_SEQUENCE_AT,
  );
}

export function hopCountOf(offer: Frame): number {
  return offer.bytes[HOP_COUNT_AT];
}

/** Names the link header and the message. The tags are left out, since each receiver checks only its own. */
export function frameName(frame: Frame): number {
  return hash(0, frame.bytes, 0, endOf(frame));
}

/** Names the part of a message that honest relays leave alone, so it is the same at every hop. */
export function messageName(frame: Frame): number {
  const { bytes } = frame;
  const type = typeOf(frame);
  switch (type) {
    case MessageType.Request: {
      const head = hash(type, bytes, REQUEST_ID_AT, REQUEST_DESTINATION_SEQUENCE_AT);
      return hash(head, bytes, REQUEST_ORIGINATOR_AT, REQUEST_END);
    }
    case MessageType.Reply:
      return hash(type, bytes, REPLY_DESTINATION_AT, REPLY_LIFETIME_AT);
    case MessageType.Error:
      return hash(type, bytes, ERROR_ENTRIES_AT, ERROR_ENTRIES_AT + ERROR_ENTRY_BYTES);
    case MessageType.Data:
    case MessageType.SealedData:
      return hash(type, bytes, DATA_ORIGIN_AT, payloadEnd(frame));
    case MessageType.Receipt:
      return hash(type, bytes, MESSAGE_AT, RECEIPT_END);
    case BaselineType.DsrRequest:
    case BaselineType.DsrReply:
    case BaselineType.DsrError:
      // With the number that follows the body.
      return hash(type, bytes, DATA_ORIGIN_AT, Math.min(bodyEnd(frame) + 2, frame.length));
    default:
      return hash(type, bytes, MESSAGE_AT, endOf(frame));
  }
}
