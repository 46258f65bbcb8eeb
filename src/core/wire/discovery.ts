/**
 * The extensions of HMAC discovery. A request is followed by
 *
 *     Search       flags, then pairs of ids (2 + 2): links to avoid, or a node if the two are the same
 *     Proof        MACm (8), chain (8)
 *     Path         id (2) and nonce (2) of the originator and of each relay so far
 *
 * and a reply, whose destination field names the node that attests itself, by
 *
 *     Attestation  direction, the attester's boot count (4), the request's id (4)
 *     Path         that of the request, with the request's destination added
 *     PathTags     a tag (8) for each other node of the path, the nearest to the attester first
 */
import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import { MAX_PATH_HOPS } from '../limits.js';
import { EXTENSION_HEADER_BYTES, Extension, HOP_COUNT_AT, REPLY_END, REQUEST_END, extensionEnd } from './aodv.js';

export const SEARCH_FLAGS_AT = REQUEST_END + EXTENSION_HEADER_BYTES;
export const AVOID_AT = SEARCH_FLAGS_AT + 1;
export const AVOID_ENTRY_BYTES = 4;
/** Each node is to collect copies of the request for a moment, and take one at random. */
export const COLLECT_FLAG = 1;
/** A quarter of the relays sit this request out. */
export const THIN_FLAG = 2;
/** The request may cross links that relays hold to be leaky. */
export const ANY_LINK_FLAG = 4;

/** The offsets from the start of the Proof extension, which moves with the length of Search. */
export const MAC_OFFSET = EXTENSION_HEADER_BYTES;
export const CHAIN_OFFSET = MAC_OFFSET + TAG_BYTES;
export const PATH_OFFSET = CHAIN_OFFSET + TAG_BYTES;
export const ENTRIES_OFFSET = PATH_OFFSET + EXTENSION_HEADER_BYTES;

export const PATH_ENTRY_BYTES = 4;

export const DIRECTION_AT = REPLY_END + EXTENSION_HEADER_BYTES;
export const ATTESTER_BOOT_AT = DIRECTION_AT + 1;
export const ATTESTED_REQUEST_AT = ATTESTER_BOOT_AT + 4;
export const ATTESTED_PATH_AT = ATTESTED_REQUEST_AT + 4;
export const ATTESTED_ENTRIES_AT = ATTESTED_PATH_AT + EXTENSION_HEADER_BYTES;

/** The way that an attestation travels. Each is one bit, so that a relay can note which it has seen. */
export enum Direction {
  /** The destination's reply, which walks the path backwards. */
  Reply = 1,
  /** The source's attestation of the way back, which walks the path forwards. */
  Return = 2,
}

/** Where a request's Proof extension starts. */
export function proofAt(frame: Bytes): number {
  return extensionEnd(frame, REQUEST_END);
}

/** Whether a request has its three extensions and nothing else. Its ids are not checked. */
export function hasProof(frame: Bytes, end: number): boolean {
  const at = proofAt(frame);
  const pathBytes = end - at - ENTRIES_OFFSET;
  // The pairs to avoid and the path's entries are four bytes each. A header is read whole: its type, then its length.
  return (
    pathBytes > 0 &&
    pathBytes <= MAX_PATH_HOPS * PATH_ENTRY_BYTES &&
    ((pathBytes | (at - AVOID_AT)) & 3) === 0 &&
    at <= AVOID_AT + MAX_PATH_HOPS * AVOID_ENTRY_BYTES &&
    frame[REQUEST_END] === Extension.Search &&
    read16(frame, at) === ((Extension.Proof << 8) | (2 * TAG_BYTES)) &&
    read16(frame, at + PATH_OFFSET) === ((Extension.Path << 8) | pathBytes)
  );
}

/** The number of links in an attested path, which is one less than its nodes. */
export function attestedHops(frame: Bytes): number {
  return (frame[ATTESTED_PATH_AT + 1] >>> 2) - 1;
}

/** Whether a reply has its three extensions and nothing else, and has not gone past its path's end. */
export function hasAttestation(frame: Bytes, end: number): boolean {
  const hops = attestedHops(frame);
  const tagsAt = ATTESTED_ENTRIES_AT + (hops + 1) * PATH_ENTRY_BYTES;
  return (
    end === tagsAt + EXTENSION_HEADER_BYTES + hops * TAG_BYTES &&
    hops <= MAX_PATH_HOPS &&
    frame[HOP_COUNT_AT] < hops &&
    frame[REPLY_END] === Extension.Attestation &&
    extensionEnd(frame, REPLY_END) === ATTESTED_PATH_AT &&
    (frame[DIRECTION_AT] === Direction.Reply || frame[DIRECTION_AT] === Direction.Return) &&
    frame[ATTESTED_PATH_AT] === Extension.Path &&
    extensionEnd(frame, ATTESTED_PATH_AT) === tagsAt &&
    frame[tagsAt] === Extension.PathTags &&
    extensionEnd(frame, tagsAt) === end
  );
}

/** Where the path entry is of the node that lies `distance` hops from the attester. */
export function attestedEntryAt(frame: Bytes, distance: number): number {
  const index = frame[DIRECTION_AT] === Direction.Reply ? attestedHops(frame) - distance : distance;
  return ATTESTED_ENTRIES_AT + index * PATH_ENTRY_BYTES;
}

/** The id of the node that lies `distance` hops from the attester. */
export function attestedNode(frame: Bytes, distance: number): number {
  return read16(frame, attestedEntryAt(frame, distance));
}
