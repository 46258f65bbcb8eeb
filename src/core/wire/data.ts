/**
 * The data messages. Both forms start alike:
 *
 *     | type | pinned hops | first hop (2) | origin (2) | destination (2) |
 *
 * `Data` has its flags in the second field, leaves the third 0, and goes on with its payload. `SealedData` goes on with
 *
 *     | flags | number (4) | origin's boot (4) | payload ... | end-to-end tag | pinned path |
 *
 * A pinned frame follows the ids in its path, the destination first, and no route table. The hop limit indexes it.
 */
import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { write16 } from '../../platform/memory.js';
import { MESSAGE_AT, MessageType, TYPE_AT } from './frame.js';

export const PINNED_COUNT_AT = MESSAGE_AT + 1;
export const OPEN_FLAGS_AT = MESSAGE_AT + 1;
/** The id of the first relay, which it fills in so that the destination can have the flow cut off. No tag covers it. */
export const FIRST_HOP_AT = MESSAGE_AT + 2;
export const DATA_ORIGIN_AT = MESSAGE_AT + 4;
export const DATA_DESTINATION_AT = MESSAGE_AT + 6;
export const DATA_PAYLOAD_AT = MESSAGE_AT + 8;

export const DATA_FLAGS_AT = MESSAGE_AT + 8;
export const DATA_NUMBER_AT = MESSAGE_AT + 9;
export const DATA_BOOT_AT = MESSAGE_AT + 13;
export const SEALED_PAYLOAD_AT = MESSAGE_AT + 17;

/** The origin wants a receipt. */
export const ASK_FLAG = 1;
/** The origin sends a copy on a second path too. */
export const COPIES_FLAG = 2;
/** The message is only there to be answered, and no application gets it. */
export const TRACE_FLAG = 4;
/** The payload is laid out as in transfer.ts. It is the only flag of `Data`. */
export const TRANSFER_FLAG = 8;

export function writeDataHead(frame: Bytes, type: MessageType, origin: number, destination: number): void {
  frame[TYPE_AT] = type;
  frame[PINNED_COUNT_AT] = 0;
  write16(frame, FIRST_HOP_AT, 0);
  write16(frame, DATA_ORIGIN_AT, origin);
  write16(frame, DATA_DESTINATION_AT, destination);
}

/** Where the payload of a sealed frame ends and its end-to-end tag starts. */
export function sealedPayloadEnd(frame: Bytes, end: number): number {
  return end - frame[PINNED_COUNT_AT] * 2 - TAG_BYTES;
}
