/**
 * A message for every node. Only the link's tags cover it, so past one hop its origin is a claim.
 *
 *     | type | 0 | origin (2) | nonce (4) | payload ... |
 */
import { MESSAGE_AT } from './frame.js';

export const BROADCAST_ORIGIN_AT = MESSAGE_AT + 2;
export const BROADCAST_NONCE_AT = MESSAGE_AT + 4;
export const BROADCAST_PAYLOAD_AT = MESSAGE_AT + 8;
