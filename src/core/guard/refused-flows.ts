import type { Column } from '../../platform/contract.js';
import { allocateInts, find } from '../../platform/memory.js';
import { REFUSAL_MS } from '../limits.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';

/**
 * The flows that are cut off because their destinations do not want them, which PTV calls a DATA PTV of 0. When the
 * ring is full, the oldest is forgotten.
 */
export class RefusedFlows {
  /** Whether any flow is cut off, so that a calm node need not search the ring. */
  any = false;
  private readonly flows: Column;
  private readonly endsMs: Column;
  private cursor = 0;
  private lastEndsMs = 0;

  constructor(private readonly node: NodeState) {
    this.flows = allocateInts(node.profile.flows, NONE);
    this.endsMs = node.allocateTimes(node.profile.flows);
  }

  has(origin: number, destination: number): boolean {
    const slot = find(this.flows, (origin << 16) | destination, 0);
    return slot !== NONE && this.node.until(this.endsMs[slot]) > 0;
  }

  add(origin: number, destination: number): void {
    const flow = (origin << 16) | destination;
    let slot = find(this.flows, flow, 0);
    if (slot === NONE) {
      slot = this.cursor;
      this.cursor = (slot + 1) % this.node.profile.flows;
    }
    this.flows[slot] = flow;
    this.lastEndsMs = this.node.after(REFUSAL_MS);
    this.endsMs[slot] = this.lastEndsMs;
    this.any = true;
  }

  housekeep(): void {
    this.node.refreshExpired(this.endsMs, this.node.profile.flows);
    if (this.node.until(this.lastEndsMs) === 0) this.any = false;
  }
}
