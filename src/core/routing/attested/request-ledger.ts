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

/** The recent requests, and the two attestations that may follow each. The ring is shared fairly between neighbours. */
export class RequestLedger extends RecentRequests {
  /** By slot, the neighbour that the request came from, or this node. */
  private readonly owners: Column;
  /** By neighbour, the slots that it fills. */
  private readonly holdings: Bytes;
  /** By slot, the request's id mixed with this node's nonce. An attestation must bring both back. */
  private readonly replyKeys: Column;
  /**
   * By slot, the request's originator and destination. Only they may attest, or any neighbour could use up the entry by
   * attesting itself.
   */
  private readonly ends: Column;
  /** The `Direction` bits of the attestations that may still come. */
  private readonly expected: Bytes;
  /** By slot, a neighbour other than its owner that has also sent a copy of the request, or `NONE`. */
  private readonly copiers: Column;

  constructor(node: NodeState) {
    super(node);
    this.owners = allocateShorts(node.profile.recentRequests, NONE);
    this.holdings = allocateBytes(node.capacity);
    this.replyKeys = allocateInts(node.profile.recentRequests, 0);
    this.ends = allocateInts(node.profile.recentRequests, 0);
    this.copiers = allocateShorts(node.profile.recentRequests, NONE);
    this.expected = allocateBytes(node.profile.recentRequests);
  }

  /**
   * The digest by which duplicates of a request are found. It covers all the fixed fields and MACm, which a forger
   * cannot foresee, so a forger cannot have a request ignored in advance.
   */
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
   * Records a request and returns its slot. `expected` has the `Direction` bits that may follow once it has a nonce.
   */
  enter(digest: number, owner: number, expected: number): number {
    const slot = this.holdings[owner] < this.node.profile.recentRequests >>> 1 ? this.cursor : this.oldestOf(owner);
    if (this.owners[slot] !== NONE) this.holdings[this.owners[slot]]--;
    this.holdings[owner]++;
    this.owners[slot] = owner;
    this.expected[slot] = expected;
    this.copiers[slot] = NONE;
    this.record(slot, digest);
    return slot;
  }

  /** The oldest slot that a neighbour fills. One that fills half the ring overwrites only its own entries. */
  private oldestOf(owner: number): number {
    const slot = find(this.owners, owner, this.cursor);
    return slot === NONE ? find(this.owners, owner, 0) : slot;
  }

  /**
   * Notes the copy in hand of a recorded request, and returns whether its sender is the third neighbour to send one.
   * Three have covered the area (Ni and others, 1999). Repeats do not count, or one neighbour could silence this node.
   */
  isThirdCopy(digest: number): boolean {
    const slot = this.findLive(this.digests, digest);
    const sender = this.node.sender;
    if (slot === NONE || sender === this.owners[slot]) return false;
    if (this.copiers[slot] === NONE) this.copiers[slot] = sender;
    return sender !== this.copiers[slot];
  }

  /**
   * Draws the nonce that goes beside this node's id in the path. A reply must bring it back, so a recorded reply fits
   * no later request, even one replayed whole to a node that has rebooted and forgotten every number.
   */
  issueNonce(slot: number, request: Bytes, originator: number, destination: number): number {
    const nonce = this.node.entropy.below(NONCES);
    this.replyKeys[slot] = read32(request, REQUEST_ID_AT) ^ (nonce << 16);
    this.ends[slot] = (originator << 16) | destination;
    return nonce;
  }

  /**
   * The nonce that was issued for the request in hand. It is 0, which no entry backs, if the request has been
   * forgotten.
   */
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

  /** Notes that an attestation has come, so that no second one is taken in that direction. */
  markReceived(slot: number, direction: Direction): void {
    this.expected[slot] &= ~direction;
  }
}
