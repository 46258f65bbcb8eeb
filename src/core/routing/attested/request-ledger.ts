import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find, read16, read32 } from '../../../platform/memory.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { FLAGS_AT, REPLY_DESTINATION_AT, REPLY_ORIGINATOR_AT, REQUEST_ID_AT, readNode } from '../../wire/aodv.js';
import { CHAIN_OFFSET, Direction, proofAt } from '../../wire/discovery.js';
import { Label } from '../../wire/frame.js';
import { RecentRequests } from '../recent-requests.js';

const NONCES = 65536;

function endsOf(frame: Bytes, originatorAt: number, destinationAt: number): number {
  return (readNode(frame, originatorAt) << 16) | readNode(frame, destinationAt);
}

/** Recent requests, shared fairly between neighbours, each with a ticket for the two attestations that may follow it. */
export class RequestLedger extends RecentRequests {
  private readonly owners: Column;
  /** By neighbour, the slots that it fills. */
  private readonly holdings: Column;
  private readonly replyKeys: Column;
  /** A ticket is good only for its request's two ends, or any neighbour could use it up by attesting itself. */
  private readonly ends: Column;
  /** The `Direction` bits of the attestations that may still come. */
  private readonly expected: Bytes;
  /** The copies of the request that have been heard. */
  private readonly copies: Bytes;

  constructor(node: NodeState) {
    super(node);
    this.owners = allocateShorts(node.profile.recentRequests, NONE);
    this.holdings = allocateShorts(node.capacity, 0);
    this.replyKeys = allocateInts(node.profile.recentRequests, 0);
    this.ends = allocateInts(node.profile.recentRequests, 0);
    this.copies = allocateBytes(node.profile.recentRequests);
    this.expected = allocateBytes(node.profile.recentRequests);
  }

  /** By all the fixed fields and MACm, which a forger cannot foresee, so it cannot have a request ignored in advance. */
  digestOf(frame: Bytes): number {
    return this.node.keys.digest(
      Label.Request,
      read16(frame, FLAGS_AT),
      frame,
      REQUEST_ID_AT,
      proofAt(frame) + CHAIN_OFFSET,
    );
  }

  /**
   * Returns the entry's slot. `expected` holds the attestations that may follow, if it then gets a ticket.
   * @warm
   */
  enter(digest: number, owner: number, expected: number): number {
    const slot = this.holdings[owner] < this.node.profile.recentRequests >>> 1 ? this.cursor : this.oldestOf(owner);
    if (this.owners[slot] !== NONE) this.holdings[this.owners[slot]]--;
    this.holdings[owner]++;
    this.owners[slot] = owner;
    this.expected[slot] = expected;
    this.copies[slot] = 1;
    this.record(slot, digest);
    return slot;
  }

  /**
   * A neighbour that fills half the ring overwrites only its own entries.
   * @apart
   */
  private oldestOf(owner: number): number {
    const slot = find(this.owners, owner, this.cursor);
    return slot === NONE ? find(this.owners, owner, 0) : slot;
  }

  /** Counts one more copy of a recorded request, and returns how many have been heard. */
  countCopy(digest: number): number {
    const slot = this.findLive(this.digests, digest);
    this.copies[slot]++;
    return this.copies[slot];
  }

  /**
   * Returns the nonce that goes beside this node's id in the path. A reply must bring it back, so a recorded reply
   * fits no later request, even one replayed whole to a node that has rebooted and forgotten every number.
   * @warm
   */
  issueNonce(slot: number, request: Bytes, originator: number, destination: number): number {
    const nonce = this.node.entropy.below(NONCES);
    this.replyKeys[slot] = read32(request, REQUEST_ID_AT) ^ (nonce << 16);
    this.ends[slot] = (originator << 16) | destination;
    return nonce;
  }

  /** The nonce that was issued for the request in hand, or 0, which no ticket backs, if it has been forgotten. */
  nonceOf(digest: number): number {
    const slot = this.findLive(this.digests, digest);
    return slot === NONE ? 0 : (this.replyKeys[slot] ^ read32(this.node.frame, REQUEST_ID_AT)) >>> 16;
  }

  /** The slot that expects an attestation going that way, for the path entry at `entryAt` of the frame in hand. */
  findExpected(requestId: number, entryAt: number, direction: Direction): number {
    const frame = this.node.frame;
    const slot = this.findLive(this.replyKeys, requestId ^ (read32(frame, entryAt) << 16));
    const ends =
      direction === Direction.Reply
        ? endsOf(frame, REPLY_ORIGINATOR_AT, REPLY_DESTINATION_AT)
        : endsOf(frame, REPLY_DESTINATION_AT, REPLY_ORIGINATOR_AT);
    return slot !== NONE && this.ends[slot] === ends && (this.expected[slot] & direction) !== 0 ? slot : NONE;
  }

  markReceived(slot: number, direction: Direction): void {
    this.expected[slot] &= ~direction;
  }
}
