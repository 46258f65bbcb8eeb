import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find } from '../../platform/memory.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';

/** The part that is told when a search ends with no route. */
export interface SearchListener {
  searchFailed(destination: number): void;
}

/** The destinations that this node is looking for, and when to ask again. A subclass has the schedule. */
export abstract class Searches {
  listener!: SearchListener;
  protected readonly destinations: Column;
  protected readonly ttls: Bytes;
  protected readonly attempts: Bytes;
  /** The attempts after which each search is given up. */
  protected readonly attemptLimits: Bytes;
  private readonly dueMs: Column;
  private count = 0;
  /** When the rate limit lets the next request go. */
  private openMs: number;

  constructor(
    protected readonly node: NodeState,
    private readonly gapMs: number,
  ) {
    const size = node.profile.flows;
    this.destinations = allocateShorts(size, NONE);
    this.ttls = allocateBytes(size);
    this.attempts = allocateBytes(size);
    this.attemptLimits = allocateBytes(size);
    this.dueMs = allocateInts(size, 0);
    this.openMs = node.nowMs;
  }

  /** Whether a search that is due may send its request now. If it may not, this must have armed a timer. */
  protected abstract isReady(slot: number): boolean;
  /** Sends a search's next request, moves its TTL and attempts on, and returns how long to wait for the reply. */
  protected abstract request(slot: number): number;

  isSearching(destination: number): boolean {
    return find(this.destinations, destination, 0) !== NONE;
  }

  protected isFull(): boolean {
    return this.count === this.node.profile.flows;
  }

  /** Opens a search, whose first request goes on the next tick. Returns its slot, or `NONE` if the table is full. */
  protected open(destination: number, ttl: number, attempts: number, limit: number): number {
    const slot = find(this.destinations, NONE, 0);
    if (slot === NONE) return NONE;
    this.count++;
    this.destinations[slot] = destination;
    this.ttls[slot] = ttl;
    this.attempts[slot] = attempts;
    this.attemptLimits[slot] = limit;
    this.dueMs[slot] = this.node.nowMs;
    this.node.armTimer(this.node.nowMs);
    return slot;
  }

  /** Ends the search for `destination`, and returns whether there was one. */
  finish(destination: number): boolean {
    const slot = this.count === 0 ? NONE : find(this.destinations, destination, 0);
    if (slot === NONE) return false;
    this.destinations[slot] = NONE;
    this.count--;
    return true;
  }

  tick(): void {
    const node = this.node;
    this.openMs = node.after(node.until(this.openMs));
    // Of the searches that are due, the one that has had fewest attempts goes: the others are likelier to be in vain.
    let best = NONE;
    for (let slot = 0; this.count > 0 && slot < node.profile.flows; slot++) {
      const destination = this.destinations[slot];
      if (destination === NONE || !node.isDueElseArm(this.dueMs[slot])) continue;
      if (this.attempts[slot] >= this.attemptLimits[slot]) {
        this.finish(destination);
        this.listener.searchFailed(destination);
      } else if (node.isDueElseArm(this.openMs) && this.isReady(slot)) {
        if (best === NONE || this.attempts[slot] < this.attempts[best]) best = slot;
      }
    }
    if (best === NONE) return;
    this.dueMs[best] = node.after(this.request(best));
    this.openMs = node.after(this.gapMs);
    node.armTimer(this.openMs);
  }
}
