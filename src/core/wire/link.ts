/**
 * The messages of the authenticated link.
 *
 *     HELLO       a RREP (RFC 3561 section 6.9), then the Membership extension:
 *                 | boot count (4) | summary of the revocations held (4) | pressure | tag under the network key |
 *     Handshake   | type | wants an answer | target (2) | boot count (4) | echoed boot count (4) | echoed counter (4) |
 *     Revocation  | type | 0 | the revoked id (2) | its secret (16) |
 */
import { REVOCATION_SECRET_BYTES, TAG_BYTES } from '../../platform/contract.js';
import { EXTENSION_HEADER_BYTES, REPLY_END } from './aodv.js';
import { MESSAGE_AT } from './frame.js';

export const HELLO_BOOT_AT = REPLY_END + EXTENSION_HEADER_BYTES;
export const HELLO_REVOKED_AT = HELLO_BOOT_AT + 4;
export const HELLO_PRESSURE_AT = HELLO_REVOKED_AT + 4;
export const HELLO_TAG_AT = HELLO_PRESSURE_AT + 1;
export const HELLO_END = HELLO_TAG_AT + TAG_BYTES;

export const HANDSHAKE_ANSWER_AT = MESSAGE_AT + 1;
export const HANDSHAKE_TARGET_AT = MESSAGE_AT + 2;
export const HANDSHAKE_BOOT_AT = MESSAGE_AT + 4;
export const ECHO_BOOT_AT = MESSAGE_AT + 8;
export const ECHO_COUNTER_AT = MESSAGE_AT + 12;
export const HANDSHAKE_END = MESSAGE_AT + 16;

export const REVOKED_NODE_AT = MESSAGE_AT + 2;
export const REVOKED_SECRET_AT = MESSAGE_AT + 4;
export const REVOCATION_END = REVOKED_SECRET_AT + REVOCATION_SECRET_BYTES;
