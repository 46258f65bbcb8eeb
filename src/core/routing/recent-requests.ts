import type { Column } from '../../platform/contract.js';
import { allocateInts, find } from '../../platform/memory.js';
import { PATH_DISCOVERY_TIME_MS } from '../limits.js';
import { NONE } from '../node-id.js';
import { isAfter } from '../node-state.js';
import type { NodeState } from '../node-state.js';

/** A ring of the requests served in the last PATH_DISCOVERY_TIME. When it is full, the oldest is forgotten early. */
export class RecentRequests {
  protected cursor = 0;
  protected readonly digests: Column;
  private readonly expiresMs: Column;

  constructor(protected readonly node: NodeState) {
    this.digests = allocateInts(node.profile.recentRequests, 0);
    this.expiresMs = node.allocateTimes(node.profile.recentRequests);
  }

  has(digest: number): boolean {
    return this.findLive(this.digests, digest) !== NONE;
  }

  add(digest: number): void {
    this.record(this.cursor, digest);
  }

  housekeep(): void {
    this.node.refreshExpired(this.expiresMs, this.node.profile.recentRequests);
  }

  protected record(slot: number, digest: number): void {
    this.digests[slot] = digest;
    this.expiresMs[slot] = this.node.after(PATH_DISCOVERY_TIME_MS);
    this.cursor = (slot + 1) % this.node.profile.recentRequests;
  }

  protected findLive(column: Column, value: number): number {
    let slot = find(column, value, 0);
    while (slot !== NONE && !isAfter(this.expiresMs[slot], this.node.nowMs)) slot = find(column, value, slot + 1);
    return slot;
  }
}
