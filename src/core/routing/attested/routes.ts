import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find } from '../../../platform/memory.js';
import { NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { RouteTable } from '../route-table.js';

/**
 * Routes that rest on their destination's own word.
 *
 * They cannot loop. A route is installed only by an attestation fresher than any this node has had, and points to the
 * neighbour that passed it on, which held one at least as fresh. Nothing else changes a number, and numbers are never
 * forgotten; a neighbour that reboots and forgets its own loses every route through it. So along any chain of next
 * hops, freshness never falls, and among equals each installed before the one that points to it.
 *
 * They do not expire: a broken link shows itself when it is used, and a sensor that reports hourly need not search.
 */
export class AttestedRoutes extends RouteTable {
  /**
   * The boot count that came with each sequence number, or 0 before the first. Numbers start again under a new count.
   */
  readonly boots: Column;
  /** While a route takes a short cut straight to its destination, the attested next hop. */
  private readonly fallbacks: Column;
  /** 1 if this node saw the route's link break, and may try once to repair the route itself. */
  private readonly repairable: Bytes;

  constructor(node: NodeState) {
    super(node);
    this.boots = allocateInts(node.capacity, 0);
    this.fallbacks = allocateShorts(node.capacity, NONE);
    this.repairable = allocateBytes(node.capacity);
  }

  nextHopAt(destination: number): number {
    return this.nextHops[destination];
  }

  /**
   * Installs an attested route if it is the freshest yet. Returns whether this node now has a valid route that fresh.
   */
  attest(destination: number, hop: number, hops: number, boot: number, sequence: number): boolean {
    if (
      boot === this.boots[destination] ? isAfter(sequence, this.sequences[destination]) : boot > this.boots[destination]
    ) {
      this.boots[destination] = boot;
      this.sequences[destination] = sequence;
      this.fallbacks[destination] = NONE;
      this.repairable[destination] = 0;
      this.setNextHop(destination, hop, hops);
    }
    return this.nextHops[destination] !== NONE;
  }

  /** Points a route straight at its destination, which has proved a steady neighbour. A last hop cannot make a loop. */
  shorten(destination: number): void {
    this.fallbacks[destination] = this.nextHops[destination];
    this.setNextHop(destination, destination, this.hops[destination]);
  }

  /**
   * Takes a broken link out of every route, and returns whether any used it. A short cut gives way to the route that
   * had the traffic before, which is called salvage.
   */
  linkBroke(neighbour: number): boolean {
    const used = find(this.nextHops, neighbour, 0) !== NONE;
    for (let to = find(this.fallbacks, neighbour, 0); to !== NONE; to = find(this.fallbacks, neighbour, to + 1))
      this.fallbacks[to] = NONE;
    for (let to = find(this.nextHops, neighbour, 0); to !== NONE; to = find(this.nextHops, neighbour, to + 1)) {
      const fallback = this.fallbacks[to];
      this.fallbacks[to] = NONE;
      if (fallback === NONE) {
        this.repairable[to] = 1;
        this.clearNextHop(to);
      } else this.setNextHop(to, fallback, this.hops[to]);
    }
    return used;
  }

  invalidate(destination: number): void {
    this.fallbacks[destination] = NONE;
    this.repairable[destination] = 0;
    this.clearNextHop(destination);
  }

  /**
   * Uses up the right to repair a route, and returns whether there was one. This node has it once for each break that
   * it has seen itself, so nobody can make it search at will.
   */
  claimRepair(destination: number): boolean {
    if (this.repairable[destination] === 0) return false;
    this.repairable[destination] = 0;
    return true;
  }
}
