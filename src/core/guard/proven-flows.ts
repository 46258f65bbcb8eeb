import type { Column } from '../../platform/contract.js';
import { allocateInts, find } from '../../platform/memory.js';
import { allocateBuckets, debtMsOf, setDebt, sweepBuckets } from '../buckets.js';
import { PROVEN_MS } from '../limits.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';

function flowOf(origin: number, neighbour: number): number {
  return (neighbour << 16) | origin;
}

/**
 * The flows that a destination has lately answered, each with a bucket of its own. A flow is an origin as seen through
 * one neighbour, since a relay cannot check an origin. No row is shared, so no neighbour can spend another's,
 * and a neighbour gets a new row only while it holds fewer than are free.
 */
export class ProvenFlows {
  readonly buckets: Column;
  /** Each row's neighbour and origin, or `NONE`. */
  private readonly flows: Column;
  /** A bucket for each row, which is paid when nothing vouches for its flow any more. */
  private readonly proofs: Column;
  /** As many as the requests that a node remembers, since each flow starts with one. */
  private readonly size: number;

  constructor(private readonly node: NodeState) {
    this.size = node.profile.recentRequests;
    this.buckets = allocateBuckets(node, this.size);
    this.proofs = allocateBuckets(node, this.size);
    this.flows = allocateInts(this.size, NONE);
  }

  /** The row of a flow that is still vouched for, or `NONE`. */
  rowOf(origin: number, neighbour: number): number {
    const row = find(this.flows, flowOf(origin, neighbour), 0);
    return row !== NONE && debtMsOf(this.node, this.proofs, row) > 0 ? row : NONE;
  }

  add(origin: number, neighbour: number): void {
    const flow = flowOf(origin, neighbour);
    let row = find(this.flows, flow, 0);
    if (row === NONE) row = this.freeRowFor(neighbour);
    if (row === NONE) return;
    this.flows[row] = flow;
    setDebt(this.node, this.proofs, row, PROVEN_MS);
  }

  private freeRowFor(neighbour: number): number {
    let room = 0;
    let free = NONE;
    for (let row = 0; row < this.size; row++) {
      if (this.flows[row] === NONE || debtMsOf(this.node, this.proofs, row) === 0) {
        room++;
        free = row;
      } else if (this.flows[row] >>> 16 === neighbour) room--;
    }
    return room > 0 ? free : NONE;
  }

  housekeep(): void {
    sweepBuckets(this.node, this.buckets, this.size);
    sweepBuckets(this.node, this.proofs, this.size);
  }
}
