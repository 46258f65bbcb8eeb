import type { Column } from '../../../platform/contract.js';
import { allocateInts, find, read16, read32 } from '../../../platform/memory.js';
import type { FairShares } from '../../guard/fair-shares.js';
import { MAX_PATH_HOPS, REQUEST_HOLD_MS, REQUEST_JITTER_MS } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import { Parked } from '../../queues/parking.js';
import type { Parking } from '../../queues/parking.js';
import { HOP_COUNT_AT, REQUEST_DESTINATION_AT, REQUEST_ORIGINATOR_AT, readNode } from '../../wire/aodv.js';
import {
  ANY_LINK_FLAG,
  AVOID_AT,
  AVOID_ENTRY_BYTES,
  COLLECT_FLAG,
  Direction,
  ENTRIES_OFFSET,
  PATH_ENTRY_BYTES,
  SEARCH_FLAGS_AT,
  THIN_FLAG,
  hasProof,
  proofAt,
} from '../../wire/discovery.js';
import { HOP_LIMIT_AT, Label } from '../../wire/frame.js';
import type { PathProof } from '../path-proof.js';
import type { Attestations } from './attestations.js';
import type { AttestedContext } from './context.js';
import type { LinkQuality } from './link-quality.js';
import type { RequestLedger } from './request-ledger.js';
import type { Spreader } from './spreader.js';

/** Turns a request's digest into a parking key that is neither a node's id nor `NONE`. */
export function parkingKey(digest: number): number {
  return (digest >>> 2) | 0x40000000;
}

/** Relays and answers requests. A relay cannot check one, so a request changes no route. */
export class AttestedRequests {
  /** A secret that goes into each neighbour's rank, so that none knows whether its copy will be the one picked. */
  private readonly salt: number;
  /** Scratch space for the pairs of ids that the request in hand is to avoid. It is filled from its end. */
  private readonly avoided: Column;
  /** The destination of the request that is being received. */
  private destination = NONE;
  private readonly node: NodeState;
  private readonly ledger: RequestLedger;
  private readonly proof: PathProof;
  private readonly quality: LinkQuality;
  private readonly shares: FairShares;
  private readonly parking: Parking;
  private readonly spreader: Spreader;

  constructor(
    context: AttestedContext,
    private readonly attestations: Attestations,
  ) {
    const node = context.layers.node;
    this.node = node;
    this.ledger = context.ledger;
    this.proof = context.proof;
    this.quality = context.quality;
    this.shares = context.layers.guard.shares;
    this.parking = context.layers.parking;
    this.spreader = context.spreader;
    this.avoided = allocateInts(MAX_PATH_HOPS, NONE);
    this.salt = (node.entropy.below(65536) << 16) | node.entropy.below(65536);
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const originator = readNode(frame, REQUEST_ORIGINATOR_AT);
    this.destination = readNode(frame, REQUEST_DESTINATION_AT);
    if (!this.isConsistent(originator)) {
      node.drop(Drop.Malformed);
      return;
    }
    const digest = this.ledger.digestOf(frame);
    if (this.ledger.has(digest)) {
      const held = this.parking.slotOf(parkingKey(digest));
      if (held !== NONE) this.reconsider(digest, held);
      return;
    }
    // A request that is turned down is not recorded, so a copy from another neighbour can still be taken.
    if (!this.isEligible(digest)) return;
    if (!this.shares.admitRequest(frame[HOP_COUNT_AT] === 0)) return;
    if (this.dropIfForged()) return;
    const expected = this.hasArrived() ? Direction.Return : Direction.Reply | Direction.Return;
    const slot = this.ledger.enter(digest, node.sender, expected);
    this.prepare(this.ledger.issueNonce(slot, frame, originator, this.destination));
    // The hold is twice as long where the choice of copy matters most.
    const holdMs = this.collects() || this.hasArrived() ? 2 * REQUEST_HOLD_MS : REQUEST_HOLD_MS;
    const delayMs = holdMs + node.entropy.below(REQUEST_JITTER_MS);
    if (this.parking.park(frame, node.end, node.sender, Parked.Delayed, parkingKey(digest), delayMs) === NONE)
      this.serve();
  }

  /**
   * Whether the request in hand is well formed, and its list runs from the originator to the proven sender. This is
   * request verification (Yau and Mitchell, section 5.2).
   */
  private isConsistent(originator: number): boolean {
    const node = this.node;
    const frame = node.frame;
    const firstAt = proofAt(frame) + ENTRIES_OFFSET;
    const lastAt = firstAt + frame[HOP_COUNT_AT] * PATH_ENTRY_BYTES;
    return (
      node.end === lastAt + PATH_ENTRY_BYTES &&
      hasProof(frame, node.end) &&
      read16(frame, lastAt) === node.sender &&
      read16(frame, firstAt) === originator &&
      originator < node.capacity &&
      node.isNode(this.destination)
    );
  }

  /** Whether this copy may be served at all. */
  private isEligible(digest: number): boolean {
    const frame = this.node.frame;
    const sender = this.node.sender;
    if (this.quality.isDoubted(sender)) return false;
    if (this.quality.isLeaky(sender) && (frame[SEARCH_FLAGS_AT] & ANY_LINK_FLAG) === 0) return false;
    if ((frame[HOP_LIMIT_AT] <= 1 || !this.proof.canExtend()) && !this.hasArrived()) return false;
    if (frame[HOP_COUNT_AT] > 0 && !this.mayPassOn(digest)) return false;
    return proofAt(frame) === AVOID_AT || this.avoidsAll();
  }

  /** Whether to take a request from a neighbour that relayed it. */
  private mayPassOn(digest: number): boolean {
    const node = this.node;
    // The sender's neighbours enforce thinning, so it holds for a relay that would rush its copy ahead of all others.
    if ((node.frame[SEARCH_FLAGS_AT] & THIN_FLAG) !== 0 && (this.rank(digest, node.sender) & 3) === 0) return false;
    // Whatever the ring has forgotten, a request never passes one node twice. Its last entry is the sender.
    for (let at = proofAt(node.frame) + ENTRIES_OFFSET; at < node.end - PATH_ENTRY_BYTES; at += PATH_ENTRY_BYTES) {
      if (read16(node.frame, at) === node.id) return false;
    }
    return true;
  }

  /**
   * Whether the request's path keeps clear of all that it is to avoid. The whole path is checked, since a node that is
   * to be avoided will ignore that, and may have an accomplice.
   */
  private avoidsAll(): boolean {
    const node = this.node;
    const avoidEnd = proofAt(node.frame);
    let from = MAX_PATH_HOPS;
    for (let at = AVOID_AT; at < avoidEnd; at += AVOID_ENTRY_BYTES) {
      from--;
      this.avoided[from] = read32(node.frame, at);
    }
    let previous = NONE;
    for (let at = avoidEnd + ENTRIES_OFFSET; at <= node.end; at += PATH_ENTRY_BYTES) {
      const id = at === node.end ? node.id : read16(node.frame, at);
      if (
        find(this.avoided, (id << 16) | id, from) !== NONE ||
        find(this.avoided, (previous << 16) | id, from) !== NONE
      )
        return false;
      previous = id;
    }
    return true;
  }

  /**
   * Drops a request for this node that does not verify, and returns whether it did. The destination records only a
   * request that verifies, so a spoiled copy cannot shut the good ones out.
   */
  private dropIfForged(): boolean {
    if (!this.hasArrived() || this.proof.verifyRequest()) return false;
    this.node.drop(Drop.Forged);
    return true;
  }

  private hasArrived(): boolean {
    return this.destination === this.node.id;
  }

  private collects(): boolean {
    return (this.node.frame[SEARCH_FLAGS_AT] & COLLECT_FLAG) !== 0;
  }

  /**
   * Adds this relay to the request in hand. A relay holds a request as it will send it, which spares a second look-up.
   */
  private prepare(nonce: number): void {
    if (this.hasArrived()) return;
    const frame = this.node.frame;
    frame[HOP_COUNT_AT]++;
    frame[HOP_LIMIT_AT]--;
    this.node.end = this.proof.extend(frame, nonce);
  }

  /**
   * Chooses between the held copy of a request and another that has come. A first attempt is made cheap: it keeps the
   * shortest copy, and is not relayed where enough neighbours already have. A retry is made hard to steer: it keeps the
   * copy of the neighbour with the lowest rank, so that sending first, or often, gains nothing.
   */
  private reconsider(digest: number, slot: number): void {
    const node = this.node;
    if (!this.collects() && !this.hasArrived() && this.ledger.isThirdCopy(digest)) {
      this.parking.take(slot);
      return;
    }
    const better = this.collects()
      ? this.rank(digest ^ this.salt, node.sender) < this.rank(digest ^ this.salt, this.parking.senderIn(slot))
      : node.end + (this.hasArrived() ? 0 : PATH_ENTRY_BYTES) < this.parking.lengthIn(slot);
    if (!better || !this.isEligible(digest)) return;
    if (this.dropIfForged()) return;
    this.prepare(this.ledger.nonceOf(digest));
    this.parking.replace(slot, node.frame, node.end, node.sender);
  }

  /** A neighbour's random rank under `seed`. */
  private rank(seed: number, neighbour: number): number {
    return this.node.keys.digest(Label.Draw, seed ^ neighbour, this.node.frame, 0, 0);
  }

  /** Answers or relays the request in hand, which has been taken. */
  serve(): void {
    const node = this.node;
    if (readNode(node.frame, REQUEST_DESTINATION_AT) === node.id)
      this.attestations.reply(this.ledger.nonceOf(this.ledger.digestOf(node.frame)));
    else if (this.shares.admitRelay()) this.spreader.spread(node.frame, node.end, node.sender, this.collects());
  }
}
