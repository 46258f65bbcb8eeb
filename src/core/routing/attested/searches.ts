import type { Bytes } from '../../../platform/contract.js';
import { allocateBytes, find } from '../../../platform/memory.js';
import {
  ABSENT_FROM_ATTEMPT,
  ABSENT_GAP_MS,
  AVOID_NOTHING_FROM_ATTEMPT,
  COLLECT_FROM_ATTEMPT,
  LIKELY_DETOUR_HOPS,
  REPAIR_ADD_TTL,
  MAX_PATH_HOPS,
  OWN_REQUEST_GAP_MS,
  REPAIR_ATTEMPTS,
  RING_STEP,
  SEARCH_ATTEMPTS,
  SECOND_MS,
  SLOW_FROM_ATTEMPT,
  SPARE_ATTEMPTS,
  THIN_FROM_ATTEMPT,
  TTL_THRESHOLD,
  roundTripMs,
} from '../../limits.js';
import type { BootCount } from '../../link/boot-count.js';
import type { Neighbours } from '../../link/neighbours.js';
import { NONE } from '../../node-id.js';
import type { FairQueues } from '../../queues/fair-queues.js';
import { DESTINATION_ONLY_FLAG, UNKNOWN_SEQUENCE_FLAG, writeRequest } from '../../wire/aodv.js';
import { ANY_LINK_FLAG, AVOID_AT, COLLECT_FLAG, Direction, THIN_FLAG } from '../../wire/discovery.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import type { PathProof } from '../path-proof.js';
import { Searches } from '../searches.js';
import type { AttestedContext } from './context.js';
import type { LinkQuality } from './link-quality.js';
import { Pin } from './pins.js';
import type { Pins } from './pins.js';
import type { RequestLedger } from './request-ledger.js';
import type { AttestedRoutes } from './routes.js';
import type { Spreader } from './spreader.js';
import type { Suspects } from './suspects.js';

/** Why a node looks for a destination. */
enum Purpose {
  /** Its own data needs a route. */
  OwnData,
  /** A link broke under data that it relays. */
  Repair,
  /** A pinned flow wants a second, disjoint path. */
  Spare,
}

/** Originates requests. Each retry is harder to suppress than the last, and the slow ones share a small allowance. */
export class AttestedSearches extends Searches {
  /** By destination, 1 if the last search for it failed. */
  private readonly absent: Bytes;
  /** By slot, the `Purpose` of the search. */
  private readonly purposes: Bytes;
  private requestId = 0;
  private slowOpenMs: number;
  /**
   * The last destination to which no way led round the suspects. The only honest one may have a link that is held to be
   * leaky, so every second attempt allows those while it still avoids the suspects.
   */
  private cornered = NONE;
  private readonly routes: AttestedRoutes;
  private readonly neighbours: Neighbours;
  private readonly pins: Pins;
  private readonly suspects: Suspects;
  private readonly quality: LinkQuality;
  private readonly ledger: RequestLedger;
  private readonly proof: PathProof;
  private readonly boot: BootCount;
  private readonly queues: FairQueues;
  private readonly spreader: Spreader;

  constructor(context: AttestedContext) {
    super(context.layers.node, OWN_REQUEST_GAP_MS);
    const node = context.layers.node;
    this.routes = context.layers.routes;
    this.neighbours = context.layers.neighbours;
    this.pins = context.pins;
    this.suspects = context.suspects;
    this.quality = context.quality;
    this.ledger = context.ledger;
    this.proof = context.proof;
    this.boot = context.layers.sessions.boot;
    this.queues = context.layers.queues;
    this.spreader = context.spreader;
    this.absent = allocateBytes(node.capacity);
    this.purposes = allocateBytes(node.profile.flows);
    this.slowOpenMs = node.nowMs;
  }

  /** Looks for a route for this node's own data. Returns false if the table is full of likelier searches. */
  search(destination: number): boolean {
    const slot = find(this.destinations, destination, 0);
    if (slot !== NONE) {
      this.purposes[slot] = Purpose.OwnData;
      this.attemptLimits[slot] = SEARCH_ATTEMPTS;
      return true;
    }
    const attempts = this.absent[destination] === 1 ? SLOW_FROM_ATTEMPT : 0;
    let ttl = this.routes.hops[destination] === 0 ? RING_STEP : this.routes.hops[destination] + REPAIR_ADD_TTL;
    if (this.neighbours.has(destination)) ttl = 1;
    if (attempts > 0 || this.pins.of(destination) !== NONE) ttl = MAX_PATH_HOPS;
    if (attempts === 0 && this.isFull()) this.evictHopeless();
    return this.start(Purpose.OwnData, destination, ttl, attempts, SEARCH_ATTEMPTS);
  }

  /** Looks for a route for data that this node relays (RFC 3561 section 6.12). Returns false if the table is full. */
  repair(destination: number): boolean {
    return this.start(Purpose.Repair, destination, this.routes.hops[destination] + REPAIR_ADD_TTL, 0, REPAIR_ATTEMPTS);
  }

  seekSpare(destination: number): void {
    if (!this.isSearching(destination)) this.start(Purpose.Spare, destination, MAX_PATH_HOPS, 0, SPARE_ATTEMPTS);
  }

  /** Opens a search and notes its purpose. Returns false if the table is full. */
  private start(purpose: Purpose, destination: number, ttl: number, attempts: number, limit: number): boolean {
    const slot = this.open(destination, ttl, attempts, limit);
    if (slot === NONE) return false;
    this.purposes[slot] = purpose;
    return true;
  }

  isRepairing(destination: number): boolean {
    const slot = find(this.destinations, destination, 0);
    return slot !== NONE && this.purposes[slot] === Purpose.Repair;
  }

  found(destination: number): void {
    this.absent[destination] = 0;
    this.finish(destination);
  }

  /**
   * Ends the search with the most attempts, if it has slowed down. Searches for boards that are off must not keep a
   * node from those that are on. The messages that waited for it time out.
   */
  private evictHopeless(): void {
    let worst = 0;
    for (let slot = 1; slot < this.node.profile.flows; slot++)
      if (this.attempts[slot] > this.attempts[worst]) worst = slot;
    if (this.attempts[worst] < SLOW_FROM_ATTEMPT) return;
    this.absent[this.destinations[worst]] = 1;
    this.finish(this.destinations[worst]);
  }

  override tick(): void {
    this.slowOpenMs = this.node.after(this.node.until(this.slowOpenMs));
    super.tick();
  }

  /**
   * Whether a request may go now. It waits for the last to leave the queue, since requests that bunched up there would
   * leave faster than the limit, and neighbours go by when they leave.
   */
  protected isReady(slot: number): boolean {
    if (this.neighbours.count === 0 || this.queues.holdsOwnRequest())
      return this.node.isDueElseArm(this.node.after(OWN_REQUEST_GAP_MS));
    return this.attempts[slot] < SLOW_FROM_ATTEMPT || this.node.isDueElseArm(this.slowOpenMs);
  }

  protected request(slot: number): number {
    const node = this.node;
    const destination = this.destinations[slot];
    const attempt = this.attempts[slot];
    const ttl = this.ttls[slot] < MAX_PATH_HOPS ? this.ttls[slot] : MAX_PATH_HOPS;
    this.attempts[slot]++;
    this.ttls[slot] = ttl + RING_STEP > TTL_THRESHOLD ? MAX_PATH_HOPS : ttl + RING_STEP;
    if (attempt >= SLOW_FROM_ATTEMPT) this.slowOpenMs = node.after(SECOND_MS);
    if (attempt >= ABSENT_FROM_ATTEMPT) this.absent[destination] = 1;

    this.requestId = (this.requestId + 1) | 0;
    // No route rests on a request, so its sequence numbers are unused. The boot count keeps its digest unique.
    writeRequest(
      node.txBuffer,
      DESTINATION_ONLY_FLAG | UNKNOWN_SEQUENCE_FLAG,
      this.requestId,
      destination,
      0,
      node.id,
      this.boot.current,
    );
    node.txBuffer[HOP_LIMIT_AT] = ttl;

    const avoidEnd = this.writeAvoidList(destination, attempt);
    const anyLink =
      attempt >= AVOID_NOTHING_FROM_ATTEMPT || (destination === this.cornered && (attempt & 1) === 1)
        ? ANY_LINK_FLAG
        : 0;
    const thin = attempt >= THIN_FROM_ATTEMPT && (attempt & 1) === 1 && avoidEnd === AVOID_AT ? THIN_FLAG : 0;
    this.proof.signRequest(attempt >= COLLECT_FROM_ATTEMPT ? COLLECT_FLAG | thin | anyLink : 0, avoidEnd);
    const ledgerSlot = this.ledger.enter(this.ledger.digestOf(node.txBuffer), node.id, Direction.Reply);
    const end = this.proof.extend(
      node.txBuffer,
      this.ledger.issueNonce(ledgerSlot, node.txBuffer, node.id, destination),
    );
    this.spreader.spread(node.txBuffer, end, node.id, attempt >= COLLECT_FROM_ATTEMPT);
    const likely = this.routes.hops[destination] + LIKELY_DETOUR_HOPS;
    // The wait is up to half as long again, at random, or searches that collided once would collide every time.
    const waitMs =
      attempt >= ABSENT_FROM_ATTEMPT
        ? ABSENT_GAP_MS
        : roundTripMs(likely > LIKELY_DETOUR_HOPS && likely < ttl ? likely : ttl);
    return waitMs + node.entropy.below(waitMs >>> 1);
  }

  /**
   * Writes what a request is to avoid, and returns where the list ends. A pin that seeks a path avoids the suspects.
   * One that has a path avoids that path, to find a disjoint spare.
   */
  private writeAvoidList(destination: number, attempt: number): number {
    const pin = this.pins.of(destination);
    if (pin === NONE) {
      const flapping = this.quality.flapping;
      const shun = flapping !== NONE && attempt < COLLECT_FROM_ATTEMPT && this.quality.isDoubted(flapping);
      return shun ? this.suspects.writeAvoided(AVOID_AT, this.node.id, flapping) : AVOID_AT;
    }
    if (this.pins.states[pin] === Pin.Seeking) {
      if (attempt === AVOID_NOTHING_FROM_ATTEMPT) {
        this.cornered = destination;
        this.suspects.pardonOldest();
      }
      return this.suspects.writeAvoidList(destination, attempt);
    }
    const hops = this.pins.lengths[2 * pin];
    let at = hops === 1 ? this.suspects.writeAvoided(AVOID_AT, this.node.id, destination) : AVOID_AT;
    for (let index = 1; index < hops; index++) {
      const relay = this.pins.nodeAt(2 * pin, index);
      at = this.suspects.writeAvoided(at, relay, relay);
    }
    return at;
  }
}
