import { NONE } from '../../core/node-id.js';
import { isAfter } from '../../core/node-state.js';
import type { NodeState } from '../../core/node-state.js';
import { RouteTable } from '../../core/routing/route-table.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, findLeast } from '../../platform/memory.js';
import { CACHED_ROUTES, PROOF_MS, ROUTE_NODES } from '../limits.js';
import type { Groups } from './groups.js';
import { Path } from './path.js';

export const CACHE_SLOTS = 2 * CACHED_ROUTES;

/** Which of the cached routes will do. */
export enum Choice {
  Any,
  /** Section 5.5: it has carried data, and no error has come. */
  Proven,
  /** Section 5.6: it shares no relay with the route last chosen. */
  Disjoint,
}

/**
 * The route cache: paths from this node, each a route to every node on it. Only an error removes one. The first half
 * keeps those that this node asked for or has used, so that a flood of requests cannot push them out.
 *
 * The columns of the route table are for onlookers, and show the way that data last went.
 */
export class RouteCache extends RouteTable {
  /** Whether it has gained a link since the owner of the searches last cleared this. */
  hasGrown = false;
  /** The result of `choose` and `load`. */
  readonly chosen = new Path();
  private readonly learnt = new Path();
  private readonly ids: Column;
  private readonly counts: Bytes;
  /** When each was last learnt, by a count. Of two that are as short, the later is likelier to be whole. */
  private readonly stamps: Column;
  private stamp = 0;
  /** How many of a route's nodes data has been sent along, and when that will have proved them. */
  private readonly usedCounts: Bytes;
  private readonly provenMs: Column;
  /** The stamps of one half, to find its oldest. */
  private readonly ages: Column;

  constructor(
    node: NodeState,
    private readonly groups: Groups,
  ) {
    super(node);
    this.ids = allocateShorts(CACHE_SLOTS * ROUTE_NODES, NONE);
    this.counts = allocateBytes(CACHE_SLOTS);
    this.stamps = allocateInts(CACHE_SLOTS, 0);
    this.usedCounts = allocateBytes(CACHE_SLOTS);
    this.provenMs = node.allocateTimes(CACHE_SLOTS);
    this.ages = allocateInts(CACHED_ROUTES, 0);
  }

  nextHopAt(destination: number): number {
    return this.nextHops[destination];
  }

  /** Learns both ways along `path`: from this node if it is on it, and otherwise through the neighbour `heard`. */
  learn(path: Path, heard: number, asked: boolean): void {
    const own = path.indexOf(this.node.id);
    const via = own === NONE ? path.indexOf(heard) : own;
    if (via === NONE) return;
    const step = own === NONE ? 0 : 1;
    this.learnt.start(this.node.id);
    this.learnt.addOnwards(path, via + step);
    this.store(asked);
    this.learnt.start(this.node.id);
    this.learnt.addBackwards(path, via - step);
    this.store(asked);
  }

  /** Data for `destination` is leaving along `route`, in which this node is at `index`. */
  use(route: Path, index: number, destination: number): void {
    this.learnt.start(this.node.id);
    this.learnt.addOnwards(route, index + 1);
    const slot = this.store(true);
    const count = this.learnt.count;
    if (slot === NONE) return;
    if (this.usedCounts[slot] < count) {
      this.usedCounts[slot] = count;
      this.provenMs[slot] = this.node.after(PROOF_MS);
    }
    const hop = this.learnt.ids[1];
    if (this.nextHops[destination] !== hop || this.hops[destination] !== count - 1)
      this.setNextHop(destination, hop, count - 1);
  }

  /** Makes the shortest route of that kind `chosen`. False if there is none. */
  choose(destination: number, choice: Choice): boolean {
    let best = NONE;
    let bestCount = ROUTE_NODES;
    for (let slot = 0; slot < CACHE_SLOTS; slot++) {
      const count = this.reach(slot, destination);
      if (count === 0 || count > bestCount) continue;
      if (best !== NONE && count === bestCount && !isAfter(this.stamps[slot], this.stamps[best])) continue;
      if (choice === Choice.Proven && (count > this.usedCounts[slot] || this.node.until(this.provenMs[slot]) > 0))
        continue;
      if (choice === Choice.Disjoint && !this.isDisjoint(slot, count)) continue;
      best = slot;
      bestCount = count;
    }
    if (best === NONE) return false;
    this.load(best);
    this.chosen.count = bestCount;
    return true;
  }

  /** Makes a slot's whole path `chosen`. False if the slot is empty. */
  load(slot: number): boolean {
    this.chosen.count = this.counts[slot];
    for (let i = 0; i < this.chosen.count; i++) this.chosen.ids[i] = this.ids[slot * ROUTE_NODES + i];
    return this.chosen.count > 1;
  }

  /** Cuts every route at the link, which the radio's acknowledgements need both ways. */
  removeLink(a: number, b: number): void {
    for (let slot = 0; slot < CACHE_SLOTS; slot++) {
      const at = slot * ROUTE_NODES;
      for (let i = 1; i < this.counts[slot]; i++) {
        const from = this.ids[at + i - 1];
        const to = this.ids[at + i];
        if ((from === a && to === b) || (from === b && to === a)) this.cut(slot, i);
      }
    }
  }

  housekeep(): void {
    this.node.refreshExpired(this.provenMs, CACHE_SLOTS);
  }

  private cut(slot: number, count: number): void {
    const at = slot * ROUTE_NODES;
    for (let i = count; i < this.counts[slot]; i++) {
      if (this.nextHops[this.ids[at + i]] === this.ids[at + 1]) this.clearNextHop(this.ids[at + i]);
    }
    this.counts[slot] = count;
    if (this.usedCounts[slot] > count) this.usedCounts[slot] = count;
  }

  /** How many of a slot's nodes make a route to `destination`, or 0. */
  private reach(slot: number, destination: number): number {
    const at = slot * ROUTE_NODES;
    const count = this.counts[slot];
    for (let i = 1; i < count - 1; i++) if (this.ids[at + i] === destination) return i + 1;
    return count > 1 && this.groups.standsFor(this.ids[at + count - 1], destination) ? count : 0;
  }

  private isDisjoint(slot: number, count: number): boolean {
    for (let i = 1; i < count - 1; i++)
      if (this.chosen.indexOf(this.ids[slot * ROUTE_NODES + i]) !== NONE) return false;
    return count > 2 || this.chosen.count > 2;
  }

  /** Keeps `learnt`, up to its first external address. Returns its slot, or `NONE` if it goes nowhere. */
  private store(wanted: boolean): number {
    const path = this.learnt;
    for (let i = 1; i < path.count; i++) if (this.groups.isExternal(path.ids[i])) path.count = i + 1;
    if (path.count < 2) return NONE;
    let slot = this.findAlike(wanted ? CACHED_ROUTES : CACHE_SLOTS);
    if (slot === NONE) slot = this.vacate(wanted ? 0 : CACHED_ROUTES);
    if (path.count < this.counts[slot]) return slot;
    this.stamp = (this.stamp + 1) | 0;
    this.stamps[slot] = this.stamp;
    if (path.count === this.counts[slot]) return slot;
    for (let i = 0; i < path.count; i++) this.ids[slot * ROUTE_NODES + i] = path.ids[i];
    this.counts[slot] = path.count;
    this.hasGrown = true;
    return slot;
  }

  /** A slot that holds all of `learnt`, or else one that holds its start and nothing more. */
  private findAlike(slots: number): number {
    const path = this.learnt;
    let shorter = NONE;
    for (let slot = 0; slot < slots; slot++) {
      const count = this.counts[slot];
      let same = 1;
      while (same < count && same < path.count && this.ids[slot * ROUTE_NODES + same] === path.ids[same]) same++;
      if (same === path.count) return slot;
      if (same === count && count > 1) shorter = slot;
    }
    return shorter;
  }

  /** Empties a slot of the half that starts at `first`: one that has no link left, or else the oldest. */
  private vacate(first: number): number {
    for (let i = 0; i < CACHED_ROUTES; i++)
      this.ages[i] = this.counts[first + i] < 2 ? -0x7fffffff : (this.stamps[first + i] - this.stamp) | 0;
    const slot = first + findLeast(this.ages);
    this.counts[slot] = 0;
    this.usedCounts[slot] = 0;
    return slot;
  }
}
