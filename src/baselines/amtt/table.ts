import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, find } from '../../platform/memory.js';

const SOURCE_SHIFT = 16;

export function flowOf(source: number, destination: number): number {
  return (source << SOURCE_SHIFT) | destination;
}

/** The Avoiding Mistaken Transmission Table: a row for each request. When it is full, the oldest row that is not valid goes. */
export class TransmissionTable {
  readonly size: number;
  /** The paper's S IP Addr and D IP Addr, or `NONE` for a free row. */
  private readonly flows: Column;
  /** Its Seq Num, RREQ Num, Vald Indic and Comm Rec. */
  private readonly sequences: Column;
  readonly requests: Column;
  readonly valid: Bytes;
  private readonly records: Column;
  private cursor = 0;

  constructor(node: NodeState) {
    this.size = node.profile.recentRequests;
    this.flows = allocateInts(this.size, NONE);
    this.sequences = allocateInts(this.size, 0);
    this.requests = allocateInts(this.size, 0);
    this.valid = allocateBytes(this.size);
    this.records = allocateInts(this.size, 0);
  }

  /** `NONE` for a free row. */
  sourceIn(row: number): number {
    return this.flows[row] === NONE ? NONE : this.flows[row] >>> SOURCE_SHIFT;
  }

  noteRequest(flow: number, sequence: number): void {
    let row = find(this.flows, flow, 0);
    while (row !== NONE && this.sequences[row] !== sequence) row = find(this.flows, flow, row + 1);
    if (row === NONE) {
      row = this.vacancy();
      this.flows[row] = flow;
      this.sequences[row] = sequence;
      this.requests[row] = 0;
      this.valid[row] = 0;
      this.records[row] = 0;
    }
    this.requests[row]++;
  }

  noteReply(flow: number): void {
    for (let row = find(this.flows, flow, 0); row !== NONE; row = find(this.flows, flow, row + 1)) this.valid[row] = 1;
  }

  noteData(flow: number): void {
    const row = find(this.flows, flow, 0);
    if (row !== NONE) this.records[row]++;
  }

  remove(flow: number): void {
    for (let row = find(this.flows, flow, 0); row !== NONE; row = find(this.flows, flow, row + 1))
      this.flows[row] = NONE;
  }

  /** Deletes the rows whose records have grown by less than the average since the last time, or not at all. */
  prune(): void {
    let rows = 0;
    let total = 0;
    for (let row = 0; row < this.size; row++) {
      if (this.flows[row] === NONE) continue;
      rows++;
      total += this.records[row];
    }
    for (let row = 0; row < this.size; row++) {
      if (this.records[row] === 0 || this.records[row] * rows < total) this.flows[row] = NONE;
      this.records[row] = 0;
    }
  }

  private vacancy(): number {
    const free = find(this.flows, NONE, 0);
    if (free !== NONE) return free;
    const unproven = find(this.valid, 0, this.cursor);
    const row = unproven === NONE ? this.cursor : unproven;
    this.cursor = (row + 1) % this.size;
    return row;
  }
}
