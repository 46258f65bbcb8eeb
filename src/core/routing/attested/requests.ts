import type { Column } from '../../../platform/contract.js';
import { allocateInts, find, read16, read32 } from '../../../platform/memory.js';
import type { FairShares } from '../../guard/fair-shares.js';
import { COPIES_TO_YIELD, MAX_PATH_HOPS, REQUEST_HOLD_MS, REQUEST_JITTER_MS } from '../../limits.js';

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
import { isRequest } from '../../wire/well-formed.js';
import type { PathProof } from '../path-proof.js';
import type { Attestations } from './attestations.js';
import type { LinkQuality } from './link-quality.js';
import type { RequestLedger } from './request-ledger.js';
import type { Spreader } from './spreader.js';

/** Turns a request's name into a parking key that is no node's id, and not `NONE`. */
function parkingKey(name: number): number {
  return (name >>> 2) | 0x40000000;
}

/** Relays and answers requests. A relay cannot check one, so a request changes no route. */
export class AttestedRequests {
  /** Private, so that no neighbour knows whether its copy will be the one picked. */
  private readonly salt: number;
  /** Scratch, filled from its end: the pairs of ids that the request in hand is to avoid. */
  private readonly avoided: Column;

  constructor(
    private readonly node: NodeState,
    private readonly ledger: RequestLedger,
    private readonly proof: PathProof,
    private readonly attestations: Attestations,
    private readonly quality: LinkQuality,
    private readonly shares: FairShares,
    private readonly parking: Parking,
    private readonly spreader: Spreader,
  ) {
    this.avoided = allocateInts(MAX_PATH_HOPS, NONE);
    this.salt = (node.entropy.below(65536) << 16) | node.entropy.below(65536);
  }

  /** @warm */
  receive(): void {
    const node = this.node;
    const frame = node.frame;
    if (!this.isConsistent()) {
      node.drop(Drop.Malformed);
      return;
    }
    const name = this.ledger.nameOf(frame);
    const collect = (frame[SEARCH_FLAGS_AT] & COLLECT_FLAG) !== 0;
    if (this.ledger.has(name)) {
      this.reconsider(name, collect);
      return;
    }
    // A refused request is not recorded, so a copy from another neighbour can still be taken.
    if (!this.isEligible(name) || !this.shares.admitRequest(frame[HOP_COUNT_AT] === 0) || !this.isGenuine()) return;
    this.ledger.enter(name, node.sender);
    // Twice as long where the choice of copy matters most.
    const delayMs = (collect || this.hasArrived() ? 2 : 1) * REQUEST_HOLD_MS + node.entropy.below(REQUEST_JITTER_MS);
    if (this.parking.park(frame, node.end, node.sender, Parked.Delayed, parkingKey(name), delayMs) === NONE)
      this.serve();
  }

  /**
   * Request verification (Yau and Mitchell, section 5.2): the list runs from the originator to the proven sender.
   * @warm
   */
  private isConsistent(): boolean {
    const node = this.node;
    const frame = node.frame;
    if (!isRequest(frame, node.end, node.capacity) || !hasProof(frame, node.end)) return false;
    const firstAt = proofAt(frame) + ENTRIES_OFFSET;
    return (
      node.end === firstAt + (frame[HOP_COUNT_AT] + 1) * PATH_ENTRY_BYTES &&
      read16(frame, node.end - PATH_ENTRY_BYTES) === node.sender &&
      read16(frame, firstAt) === readNode(frame, REQUEST_ORIGINATOR_AT)
    );
  }

  /**
   * Whether this copy may be served at all.
   * @warm
   */
  private isEligible(name: number): boolean {
    const node = this.node;
    const frame = node.frame;
    const sender = node.sender;

    if (
      this.quality.isDoubted(sender) ||
      (this.quality.isLeaky(sender) && (frame[SEARCH_FLAGS_AT] & ANY_LINK_FLAG) === 0)
    )
      return false;
    if (!this.hasArrived() && (frame[HOP_LIMIT_AT] <= 1 || !this.proof.canExtend())) return false;
    // The sender's neighbours enforce thinning, so it holds for a relay that would rush its copy ahead of all others.
    if ((frame[SEARCH_FLAGS_AT] & THIN_FLAG) !== 0 && frame[HOP_COUNT_AT] > 0 && (this.draw(name, sender) & 3) === 0)
      return false;

    return this.isPathAllowed();
  }

  /**
   * The whole list is checked, since a node that is to be avoided will ignore that, and may have an accomplice.
   * @warm
   */
  private isPathAllowed(): boolean {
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
      // Whatever the ring has forgotten, a request never passes one node twice.
      if (id === node.id && at < node.end) return false;
      if (
        from < MAX_PATH_HOPS &&
        (find(this.avoided, (id << 16) | id, from) !== NONE || find(this.avoided, (previous << 16) | id, from) !== NONE)
      )
        return false;
      previous = id;
    }
    return true;
  }

  /** The destination records only a request that verifies, so a spoiled copy cannot shut the good ones out. */
  private isGenuine(): boolean {
    return !this.hasArrived() || this.proof.verifyRequest() || this.node.drop(Drop.Forged);
  }

  private hasArrived(): boolean {
    return readNode(this.node.frame, REQUEST_DESTINATION_AT) === this.node.id;
  }

  /**
   * Another copy has come while the first is held. A first attempt is made cheap: it keeps the shortest copy, and is not
   * relayed where enough neighbours already have. A retry is made hard to steer: it keeps the copy of the neighbour
   * with the lowest draw, so that sending first, or often, gains nothing.
   */
  private reconsider(name: number, collect: boolean): void {
    const node = this.node;
    const slot = this.parking.first(Parked.Delayed, parkingKey(name));
    if (slot === NONE) return;
    if (!collect && !this.hasArrived() && this.ledger.countCopy(name) >= COPIES_TO_YIELD) {
      this.parking.take(slot);
      return;
    }
    const better = collect
      ? this.draw(name ^ this.salt, node.sender) < this.draw(name ^ this.salt, this.parking.senderIn(slot))
      : node.end < this.parking.lengthIn(slot);
    if (better && this.isEligible(name) && this.isGenuine())
      this.parking.replace(slot, node.frame, node.end, node.sender);
  }

  private draw(seed: number, neighbour: number): number {
    return this.node.keys.digest(Label.Draw, seed ^ neighbour, this.node.frame, 0, 0);
  }

  /**
   * Answers or relays the request in hand, which has been taken.
   * @warm
   */
  serve(): void {
    const node = this.node;
    const frame = node.frame;
    const arrived = this.hasArrived();
    if (!arrived && !this.shares.mayRelay()) return;
    const expected = arrived ? Direction.Return : Direction.Reply | Direction.Return;
    const nonce = this.ledger.issueTicket(this.ledger.nameOf(frame), frame, expected);
    if (arrived) {
      this.attestations.reply(nonce);
      return;
    }
    frame[HOP_COUNT_AT]++;
    frame[HOP_LIMIT_AT]--;
    this.spreader.spread(
      frame,
      this.proof.extend(frame, nonce),
      node.sender,
      (frame[SEARCH_FLAGS_AT] & COLLECT_FLAG) !== 0,
    );
  }
}
