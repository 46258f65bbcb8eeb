import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { copy, equal, read16, read32, write16, write32 } from '../../platform/memory.js';
import { MAX_PATH_HOPS } from '../limits.js';
import type { NodeState } from '../node-state.js';
import {
  EXTENSION_HEADER_BYTES,
  Extension,
  FLAGS_AT,
  HOP_COUNT_AT,
  REPLY_DESTINATION_AT,
  REPLY_END,
  REPLY_ORIGINATOR_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_END,
  REQUEST_ID_AT,
  REQUEST_ORIGINATOR_AT,
  extensionEnd,
  readNode,
  writeExtension,
} from '../wire/aodv.js';
import {
  ATTESTED_ENTRIES_AT,
  ATTESTED_PATH_AT,
  ATTESTED_REQUEST_AT,
  ATTESTER_BOOT_AT,
  CHAIN_OFFSET,
  DIRECTION_AT,
  Direction,
  ENTRIES_OFFSET,
  MAC_OFFSET,
  PATH_ENTRY_BYTES,
  PATH_OFFSET,
  SEARCH_FLAGS_AT,
  attestedHops,
  attestedNode,
  proofAt,
} from '../wire/discovery.js';
import { Label } from '../wire/frame.js';

/**
 * The cryptography of HMAC discovery (Padma, Ramarao and Simhadri, section 4.2): MACm, the chain, the node list, the
 * destination's three conditions, and the reply's value h, which here is one tag for each node of the path.
 */
export class PathProof {
  constructor(private readonly node: NodeState) {}

  /** Adds MACm and an empty list to the request in the transmit buffer, whose links to avoid run to `avoidEnd`. */
  signRequest(flags: number, avoidEnd: number): void {
    const txBuffer = this.node.txBuffer;
    const destination = readNode(txBuffer, REQUEST_DESTINATION_AT);
    writeExtension(txBuffer, REQUEST_END, Extension.Search, avoidEnd - SEARCH_FLAGS_AT);
    txBuffer[SEARCH_FLAGS_AT] = flags;
    writeExtension(txBuffer, avoidEnd, Extension.Proof, 2 * TAG_BYTES);
    this.node.keys.sign(
      destination,
      Label.Request,
      read16(txBuffer, FLAGS_AT),
      txBuffer,
      REQUEST_ID_AT,
      avoidEnd,
      avoidEnd + MAC_OFFSET,
    );
    // The chain starts from MACm, which covers the paper's nonce, the request id, and ties the two together.
    copy(txBuffer, avoidEnd + CHAIN_OFFSET, txBuffer, avoidEnd + MAC_OFFSET, TAG_BYTES);
    writeExtension(txBuffer, avoidEnd + PATH_OFFSET, Extension.Path, 0);
  }

  /** Whether the request in hand can take this node and still reach its destination in a path that fits a reply. */
  canExtend(): boolean {
    const node = this.node;
    return (
      node.frame[proofAt(node.frame) + PATH_OFFSET + 1] < MAX_PATH_HOPS * PATH_ENTRY_BYTES &&
      node.end + PATH_ENTRY_BYTES + 2 * TAG_BYTES <= node.profile.frameBytes
    );
  }

  /** Adds this node to a request's list and chain. Returns its new end. */
  extend(frame: Bytes, nonce: number): number {
    const at = proofAt(frame);
    const end = extensionEnd(frame, at + PATH_OFFSET);
    const entry = (this.node.id << 16) | nonce;
    write32(frame, end, entry);
    frame[at + PATH_OFFSET + 1] += PATH_ENTRY_BYTES;
    this.extendChain(readNode(frame, REQUEST_DESTINATION_AT), entry, frame, at + CHAIN_OFFSET);
    return end + PATH_ENTRY_BYTES;
  }

  private extendChain(peer: number, entry: number, chain: Bytes, at: number): void {
    this.node.keys.sign(peer, Label.Chain, entry, chain, at, at + TAG_BYTES, at);
  }

  /**
   * Checks the destination's three conditions on the request in hand, whose hop count must be as it arrived. It
   * overwrites the start of the transmit buffer.
   */
  verifyRequest(): boolean {
    const node = this.node;
    const frame = node.frame;
    const at = proofAt(frame);
    const originator = readNode(frame, REQUEST_ORIGINATOR_AT);
    if (
      !node.keys.verify(originator, Label.Request, read16(frame, FLAGS_AT), frame, REQUEST_ID_AT, at, at + MAC_OFFSET)
    )
      return false;
    if (node.end - at - ENTRIES_OFFSET !== (frame[HOP_COUNT_AT] + 1) * PATH_ENTRY_BYTES) return false;
    if (read16(frame, at + ENTRIES_OFFSET) !== originator) return false;
    copy(node.txBuffer, 0, frame, at + MAC_OFFSET, TAG_BYTES);
    for (let entryAt = at + ENTRIES_OFFSET; entryAt < node.end; entryAt += PATH_ENTRY_BYTES) {
      const relay = read16(frame, entryAt);
      if (relay >= node.capacity || relay === node.id) return false;
      this.extendChain(relay, read32(frame, entryAt), node.txBuffer, 0);
    }
    return equal(node.txBuffer, 0, frame, at + CHAIN_OFFSET, TAG_BYTES);
  }

  /** Completes the reply in the transmit buffer, for the verified request in hand. Returns its end. */
  signReply(boot: number, nonce: number): number {
    const node = this.node;
    const entriesAt = proofAt(node.frame) + ENTRIES_OFFSET;
    const pathBytes = node.end - entriesAt;
    write32(node.txBuffer, ATTESTED_REQUEST_AT, read32(node.frame, REQUEST_ID_AT));
    writeExtension(node.txBuffer, ATTESTED_PATH_AT, Extension.Path, pathBytes + PATH_ENTRY_BYTES);
    copy(node.txBuffer, ATTESTED_ENTRIES_AT, node.frame, entriesAt, pathBytes);
    write16(node.txBuffer, ATTESTED_ENTRIES_AT + pathBytes, node.id);
    write16(node.txBuffer, ATTESTED_ENTRIES_AT + pathBytes + 2, nonce);
    return this.signPath(Direction.Reply, boot);
  }

  /** Tags the reply in the transmit buffer for each node of the path that it holds. Returns its end. */
  signPath(direction: Direction, boot: number): number {
    const txBuffer = this.node.txBuffer;
    const hops = attestedHops(txBuffer);
    const pathEnd = extensionEnd(txBuffer, ATTESTED_PATH_AT);
    writeExtension(txBuffer, REPLY_END, Extension.Attestation, ATTESTED_PATH_AT - DIRECTION_AT);
    txBuffer[DIRECTION_AT] = direction;
    write32(txBuffer, ATTESTER_BOOT_AT, boot);
    for (let i = 0; i < hops; i++) {
      const tagAt = pathEnd + EXTENSION_HEADER_BYTES + i * TAG_BYTES;
      this.node.keys.sign(attestedNode(txBuffer, i + 1), Label.Path, i, txBuffer, REPLY_DESTINATION_AT, pathEnd, tagAt);
    }
    return writeExtension(txBuffer, pathEnd, Extension.PathTags, hops * TAG_BYTES);
  }

  /**
   * Whether the reply in hand was tagged by its destination for this node, and came from the node before it in the
   * path.
   */
  verifyReply(): boolean {
    const node = this.node;
    const frame = node.frame;
    const travelled = frame[HOP_COUNT_AT];
    const attester = readNode(frame, REPLY_DESTINATION_AT);
    const pathEnd = extensionEnd(frame, ATTESTED_PATH_AT);
    const tagAt = pathEnd + EXTENSION_HEADER_BYTES + travelled * TAG_BYTES;
    return (
      attester !== node.id &&
      attestedNode(frame, 0) === attester &&
      attestedNode(frame, travelled) === node.sender &&
      attestedNode(frame, travelled + 1) === node.id &&
      attestedNode(frame, attestedHops(frame)) === readNode(frame, REPLY_ORIGINATOR_AT) &&
      node.keys.verify(attester, Label.Path, travelled, frame, REPLY_DESTINATION_AT, pathEnd, tagAt)
    );
  }
}
