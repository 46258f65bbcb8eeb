import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts } from '../../../platform/memory.js';
import { ACTIVE_ROUTE_TIMEOUT_MS, DELETE_PERIOD_MS } from '../../limits.js';
import { BROADCAST, NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { RouteTable } from '../route-table.js';

/** The entry exists, valid or not. */
const PRESENT = 1;
/** The entry holds a sequence number. */
const NUMBERED = 2;
/** The number came from the destination for this route, and not from a break: the "valid sequence number" flag. */
const VOUCHED = 4;
/** The route is broken, and is to be repaired if data comes for it (section 6.12). */
const REPAIRABLE = 8;

/** The precursors of two routes together. A list of several is `BROADCAST`, since that is how they are told. */
export function joinPrecursors(a: number, b: number): number {
  if (a === NONE || a === b) return b;
  return b === NONE ? a : BROADCAST;
}

/**
 * RFC 3561 sections 6.1 and 6.2: sequence numbers, lifetimes and precursors.
 *
 * Entries expire when they are next looked at, so read one through `nextHop`, or after it.
 */
export class AodvRoutes extends RouteTable {
  ownSequence = 0;
  readonly precursors: Column;
  /** When a valid route expires, or an invalid one is deleted (section 6.11). */
  private readonly lifetimesMs: Column;
  private readonly flags: Bytes;
  private sweep = 0;

  constructor(node: NodeState) {
    super(node);
    this.precursors = allocateShorts(node.capacity, NONE);
    this.lifetimesMs = allocateInts(node.capacity, 0);
    this.flags = allocateBytes(node.capacity);
  }

  nextHopAt(destination: number, nowMs: number): number {
    return isAfter(this.lifetimesMs[destination], nowMs) ? this.nextHops[destination] : NONE;
  }

  /** The next hop of the active route, or `NONE`. */
  nextHop(destination: number): number {
    if (this.flags[destination] !== 0 && this.remainingMs(destination) === 0) this.expire(destination);
    return this.nextHops[destination];
  }

  private expire(destination: number): void {
    const expiredMs = this.lifetimesMs[destination];
    if (this.nextHops[destination] !== NONE) {
      this.breakRoute(destination);
      this.lifetimesMs[destination] = (expiredMs + DELETE_PERIOD_MS) | 0;
    }
    this.precursors[destination] = NONE;
    if (this.remainingMs(destination) > 0) return;
    this.flags[destination] = 0;
    this.hops[destination] = 0;
    this.sequences[destination] = 0;
  }

  remainingMs(destination: number): number {
    return this.node.until(this.lifetimesMs[destination]);
  }

  isNumbered(destination: number): boolean {
    return (this.flags[destination] & NUMBERED) !== 0;
  }

  isVouched(destination: number): boolean {
    return (this.flags[destination] & VOUCHED) !== 0;
  }

  /**
   * Takes a route if it is fresher, or as fresh and either shorter or in place of an invalid one (sections 6.2 and
   * 6.7). Returns whether it was taken.
   */
  offer(destination: number, hop: number, hops: number, sequence: number, lifetimeMs: number): boolean {
    const current = this.nextHop(destination);
    if (this.isNumbered(destination)) {
      if (isAfter(this.sequences[destination], sequence)) return false;
      if (sequence === this.sequences[destination] && current !== NONE && hops >= this.hops[destination]) {
        // Whoever learns this number from here must see it grow when the route breaks.
        this.flags[destination] |= VOUCHED;
        if (hop === current) this.extend(destination, lifetimeMs);
        return false;
      }
    }
    this.sequences[destination] = sequence;
    this.flags[destination] = PRESENT | NUMBERED | VOUCHED;
    this.lifetimesMs[destination] = this.node.after(lifetimeMs);
    this.setNextHop(destination, hop, hops);
    return true;
  }

  /**
   * Makes or extends the route to the previous hop, and leaves its sequence number as it is (sections 6.5 and 6.7).
   * Returns whether the route is new.
   */
  offerNeighbour(neighbour: number, lifetimeMs: number): boolean {
    if (this.nextHop(neighbour) === neighbour) {
      this.extend(neighbour, lifetimeMs);
      return false;
    }
    this.flags[neighbour] = (this.flags[neighbour] | PRESENT) & ~REPAIRABLE;
    this.lifetimesMs[neighbour] = this.node.after(lifetimeMs);
    this.setNextHop(neighbour, neighbour, 1);
    return true;
  }

  extend(destination: number, lifetimeMs: number): void {
    if (this.remainingMs(destination) < lifetimeMs) this.lifetimesMs[destination] = this.node.after(lifetimeMs);
  }

  /**
   * Extends a route because data has gone to or come from `destination` through `hop` (section 6.2). A route that
   * points elsewhere learns nothing from that. An invalid one is kept from deletion, since a neighbour may still route
   * through this node.
   */
  use(destination: number, hop: number): void {
    const current = this.nextHop(destination);
    if (current === hop) this.extend(destination, ACTIVE_ROUTE_TIMEOUT_MS);
    else if (current === NONE && this.flags[destination] !== 0) {
      this.flags[destination] &= ~REPAIRABLE;
      this.extend(destination, DELETE_PERIOD_MS);
    }
  }

  addPrecursor(destination: number, neighbour: number): void {
    this.precursors[destination] = joinPrecursors(this.precursors[destination], neighbour);
  }

  /**
   * Invalidates a route and raises its sequence number, once, so that no route through this node can pass for a way
   * round (section 6.11).
   */
  breakRoute(destination: number): void {
    const raise = this.isVouched(destination) ? 1 : 0;
    this.invalidate(destination, (this.sequences[destination] + raise) | 0);
  }

  invalidate(destination: number, sequence: number): void {
    this.sequences[destination] = sequence;
    this.flags[destination] &= ~VOUCHED;
    this.lifetimesMs[destination] = this.node.after(DELETE_PERIOD_MS);
    this.clearNextHop(destination);
  }

  markRepairable(destination: number): void {
    this.flags[destination] |= REPAIRABLE;
  }

  /**
   * Whether a broken route may still be repaired. The mark lapses ACTIVE_ROUTE_TIMEOUT after the break (section 6.12).
   */
  isRepairable(destination: number): boolean {
    return (
      (this.flags[destination] & REPAIRABLE) !== 0 &&
      this.remainingMs(destination) > DELETE_PERIOD_MS - ACTIVE_ROUTE_TIMEOUT_MS
    );
  }

  /** Looks at one entry, so that none stays untouched long enough for the clock to come round. */
  housekeep(): void {
    this.sweep = (this.sweep + 1) % this.node.capacity;
    this.nextHop(this.sweep);
  }
}
