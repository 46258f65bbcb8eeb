/**
 * The messages that follow the trail of one data frame, which they name by its digest.
 *
 *     Receipt  | type | verdict | from (2) | to (2) | digest (4) | value (4) | tag under the key of from and to |
 *     Probe    | type | 0 | from (2) | 0 (2) | digest (4) |
 *     RERR     one entry (RFC 3561 section 5.3), then the Digest extension: | digest (4) |
 */
import { TAG_BYTES } from '../../platform/contract.js';
import { ERROR_ENTRIES_AT, ERROR_ENTRY_BYTES, EXTENSION_HEADER_BYTES } from './aodv.js';
import { MESSAGE_AT } from './frame.js';

export const VERDICT_AT = MESSAGE_AT + 1;
export const RECEIPT_FROM_AT = MESSAGE_AT + 2;
export const RECEIPT_TO_AT = MESSAGE_AT + 4;
export const DIGEST_AT = MESSAGE_AT + 6;
export const PROBE_END = MESSAGE_AT + 10;
export const RECEIPT_VALUE_AT = MESSAGE_AT + 10;
export const RECEIPT_TAG_AT = MESSAGE_AT + 14;
export const RECEIPT_END = RECEIPT_TAG_AT + TAG_BYTES;

export enum Verdict {
  /** The destination's receipt to the origin. The value has a bit for each of the last 32 messages that arrived. */
  Delivered,
  /** The answer to a probe, from each node that had the frame. The value is where that node sent it. */
  Seen,
  /** The destination's refusal of a flow, to the first relay. The value is the origin. */
  Unwanted,
}

export const ERROR_EXTENSION_AT = ERROR_ENTRIES_AT + ERROR_ENTRY_BYTES;
export const ERROR_DIGEST_AT = ERROR_EXTENSION_AT + EXTENSION_HEADER_BYTES;
export const DIGEST_ERROR_END = ERROR_DIGEST_AT + 4;
