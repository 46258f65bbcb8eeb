import { SECOND_MS } from '../../core/limits.js';
import type { NodeState } from '../../core/node-state.js';
import { divide } from '../../platform/memory.js';
import { BURST_SHIFT } from '../limits.js';

/** A token bucket in thousandths of a frame. A burst comes off the steady rate, so no second holds over `perSecond`. */
export class Pace {
  private rate = 0;
  private depth = SECOND_MS;
  private credit = 0;
  private sinceMs: number;

  constructor(private readonly node: NodeState) {
    this.sinceMs = node.nowMs;
  }

  start(perSecond: number, bursts: boolean): void {
    const extra = bursts ? perSecond >>> BURST_SHIFT : 0;
    this.rate = perSecond - extra;
    // The clock counts whole milliseconds, so up to one's worth of credit is carried over.
    this.depth = (extra + 1) * SECOND_MS + (this.rate > 1 ? this.rate - 1 : 0);
    this.sinceMs = this.node.nowMs;
  }

  /** Whether a frame may go now. If not, a tick will follow when one may. */
  allows(): boolean {
    const node = this.node;
    this.credit += ((node.nowMs - this.sinceMs) | 0) * this.rate;
    if (this.credit > this.depth) this.credit = this.depth;
    this.sinceMs = node.nowMs;
    if (this.credit >= SECOND_MS) return true;
    node.armTimer(node.after(divide(SECOND_MS - 1 - this.credit, this.rate) + 1));
    return false;
  }

  spend(): void {
    this.credit -= SECOND_MS;
  }
}
