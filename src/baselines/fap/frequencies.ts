import { SECOND_MS } from '../../core/limits.js';
import type { NodeState } from '../../core/node-state.js';
import type { Column } from '../../platform/contract.js';
import { allocateShorts } from '../../platform/memory.js';

/** How many requests each neighbour has originated, in periods of a second. */
export class Frequencies {
  private readonly counts: Column;
  private readonly lastCounts: Column;
  private readonly endsMs: Column;

  constructor(private readonly node: NodeState) {
    this.counts = allocateShorts(node.capacity, 0);
    this.lastCounts = allocateShorts(node.capacity, 0);
    this.endsMs = node.allocateTimes(node.capacity);
  }

  count(neighbour: number): void {
    const node = this.node;
    if (node.until(this.endsMs[neighbour]) === 0) {
      const follows = node.until((this.endsMs[neighbour] + SECOND_MS) | 0) > 0;
      this.lastCounts[neighbour] = follows ? this.counts[neighbour] : 0;
      this.counts[neighbour] = 0;
      this.endsMs[neighbour] = node.after(SECOND_MS);
    }
    this.counts[neighbour]++;
  }

  /** The greater of this period's count and the last one's. */
  of(neighbour: number): number {
    if (this.node.until(this.endsMs[neighbour]) === 0) return 0;
    return this.counts[neighbour] > this.lastCounts[neighbour] ? this.counts[neighbour] : this.lastCounts[neighbour];
  }

  housekeep(): void {
    this.node.refreshExpired(this.endsMs, this.node.capacity);
  }
}
