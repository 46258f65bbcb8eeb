import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find, read16, read32 } from '../../../platform/memory.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { FLAGS_AT, REQUEST_ID_AT } from '../../wire/aodv.js';
import { CHAIN_OFFSET, Direction, proofAt } from '../../wire/discovery.js';
import { Label } from '../../wire/frame.js';
import { RecentRequests } from '../recent-requests.js';

const NONCES = 65536;

/** Recent requests, shared fairly between neighbours, each with a ticket for the two attestations that may follow it. */
export class RequestLedger extends RecentRequests {
  private readonly owners: Column;
  /** By neighbour, the slots that it fills. */
  private readonly holdings: Column;
  /** Until a request is served and gets its ticket, the copies heard of it. */
  private readonly tickets: Column;
  /** The `Direction` bits still expected. */
  private readonly expected: Bytes;

  constructor(node: NodeState) {
    super(node);
    this.owners = allocateShorts(node.profile.recentRequests, NONE);
    this.holdings = allocateShorts(node.capacity, 0);
    this.tickets = allocateInts(node.profile.recentRequests, 0);
    this.expected = allocateBytes(node.profile.recentRequests);
  }

  /** By all the fixed fields and MACm, which a forger cannot foresee, so it cannot have a request ignored in advance. */
  nameOf(frame: Bytes): number {
    return this.node.keys.digest(
      Label.Request,
      read16(frame, FLAGS_AT),
      frame,
      REQUEST_ID_AT,
      proofAt(frame) + CHAIN_OFFSET,
    );
  }

  /** A neighbour that fills half the ring overwrites only its own entries. */
  enter(name: number, owner: number): void {
    let slot = this.cursor;
    if (2 * this.holdings[owner] >= this.node.profile.recentRequests) {
      slot = find(this.owners, owner, this.cursor);
      if (slot === NONE) slot = find(this.owners, owner, 0);
      this.cursor = slot;
    }
    if (this.owners[slot] !== NONE) this.holdings[this.owners[slot]]--;
    this.holdings[owner]++;
    this.owners[slot] = owner;
    this.expected[slot] = 0;
    this.tickets[slot] = 1;
    this.record(slot, name);
  }

  countCopy(name: number): number {
    const slot = this.findLive(this.names, name);
    this.tickets[slot]++;
    return this.tickets[slot];
  }

  /**
   * Returns the nonce that goes beside this node's id in the path. A reply must bring it back, so a recorded reply
   * fits no later request, even one replayed whole to a node that has rebooted and forgotten every number.
   */
  issueTicket(name: number, requestId: number, expected: number): number {
    const nonce = this.node.entropy.below(NONCES);
    const slot = this.findLive(this.names, name);
    if (slot !== NONE) {
      this.tickets[slot] = requestId ^ (nonce << 16);
      this.expected[slot] = expected;
    }
    return nonce;
  }

  /** The slot that expects an attestation going that way, for the path entry at `entryAt` of the frame in hand. */
  findTicket(requestId: number, entryAt: number, direction: Direction): number {
    const slot = this.findLive(this.tickets, requestId ^ (read32(this.node.frame, entryAt) << 16));
    return slot !== NONE && (this.expected[slot] & direction) !== 0 ? slot : NONE;
  }

  punch(slot: number, direction: Direction): void {
    this.expected[slot] &= ~direction;
  }
}
