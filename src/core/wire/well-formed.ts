/** Checks of length and ids. A message that has passed its check can be read, and its ids used as indices. */
import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import {
  ERROR_COUNT_AT,
  ERROR_ENTRIES_AT,
  ERROR_ENTRY_BYTES,
  EXTENSION_HEADER_BYTES,
  FIRST_VITAL_EXTENSION,
  REPLY_ACK_END,
  REPLY_DESTINATION_AT,
  REPLY_END,
  REPLY_ORIGINATOR_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_END,
  REQUEST_ORIGINATOR_AT,
  errorEnd,
  extensionEnd,
  readNode,
} from './aodv.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT, DATA_PAYLOAD_AT } from './data.js';
import { MessageType, TYPE_AT } from './frame.js';

function holdsNodeId(frame: Bytes, at: number, capacity: number): boolean {
  const node = readNode(frame, at);
  return node >= 0 && node < capacity;
}

export function isRequest(frame: Bytes, end: number, capacity: number): boolean {
  return (
    end >= REQUEST_END &&
    holdsNodeId(frame, REQUEST_DESTINATION_AT, capacity) &&
    holdsNodeId(frame, REQUEST_ORIGINATOR_AT, capacity)
  );
}

export function isReply(frame: Bytes, end: number, capacity: number): boolean {
  return (
    end >= REPLY_END &&
    holdsNodeId(frame, REPLY_DESTINATION_AT, capacity) &&
    holdsNodeId(frame, REPLY_ORIGINATOR_AT, capacity)
  );
}

function isError(frame: Bytes, end: number, capacity: number): boolean {
  if (end < ERROR_ENTRIES_AT || frame[ERROR_COUNT_AT] === 0 || errorEnd(frame) > end) return false;
  for (let at = ERROR_ENTRIES_AT; at < errorEnd(frame); at += ERROR_ENTRY_BYTES) {
    if (!holdsNodeId(frame, at, capacity)) return false;
  }
  return true;
}

/**
 * Whether a message of the open link is whole and its ids are valid. An unknown type passes, and the router drops it.
 */
export function isWellFormed(frame: Bytes, end: number, capacity: number): boolean {
  const type = frame[TYPE_AT];
  if (type === MessageType.Data) {
    return (
      end >= DATA_PAYLOAD_AT &&
      read16(frame, DATA_ORIGIN_AT) < capacity &&
      read16(frame, DATA_DESTINATION_AT) < capacity
    );
  }
  if (type === MessageType.Request) return isRequest(frame, end, capacity);
  if (type === MessageType.Reply) return isReply(frame, end, capacity);
  if (type === MessageType.Error) return isError(frame, end, capacity);
  return end >= REPLY_ACK_END;
}

/** Whether all that follows `from` is whole extensions that a node may ignore (RFC 3561 section 9). */
export function canSkipExtensions(frame: Bytes, from: number, end: number): boolean {
  let at = from;
  while (at + EXTENSION_HEADER_BYTES <= end && frame[at] < FIRST_VITAL_EXTENSION) at = extensionEnd(frame, at);
  return at === end;
}
