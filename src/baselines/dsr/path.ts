import { NONE } from '../../core/node-id.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateShorts, read16, write16 } from '../../platform/memory.js';
import { ROUTE_NODES } from '../limits.js';

/** A list of nodes with none twice: working space for one route. */
export class Path {
  readonly ids: Column = allocateShorts(ROUTE_NODES, NONE);
  count = 0;

  last(): number {
    return this.ids[this.count - 1];
  }

  indexOf(id: number): number {
    for (let i = 0; i < this.count; i++) if (this.ids[i] === id) return i;
    return NONE;
  }

  hasLink(from: number, to: number): boolean {
    const index = this.indexOf(to);
    return index > 0 && this.ids[index - 1] === from;
  }

  start(id: number): void {
    this.ids[0] = id;
    this.count = 1;
  }

  /** False if the path is full, or would loop. */
  add(id: number): boolean {
    if (this.count === ROUTE_NODES || this.indexOf(id) !== NONE) return false;
    this.ids[this.count] = id;
    this.count++;
    return true;
  }

  /** Adds the nodes of `other` from `index` to its end. False if it had to stop short. */
  addOnwards(other: Path, index: number): boolean {
    for (let i = index; i < other.count; i++) if (!this.add(other.ids[i])) return false;
    return true;
  }

  /** The same, from `index` back to its start. */
  addBackwards(other: Path, index: number): boolean {
    for (let i = index; i >= 0; i--) if (!this.add(other.ids[i])) return false;
    return true;
  }

  /** Becomes the first `count` nodes of `other`. */
  take(other: Path, count: number): void {
    for (let i = 0; i < count; i++) this.ids[i] = other.ids[i];
    this.count = count;
  }

  /** False unless the bytes are a path of valid ids. */
  read(frame: Bytes, at: number, end: number, capacity: number): boolean {
    this.count = 0;
    if (end <= at || ((end - at) & 1) !== 0) return false;
    for (let from = at; from < end; from += 2) {
      if (read16(frame, from) >= capacity || !this.add(read16(frame, from))) return false;
    }
    return true;
  }

  /** Returns the end of what it wrote. */
  write(frame: Bytes, at: number): number {
    for (let i = 0; i < this.count; i++) write16(frame, at + 2 * i, this.ids[i]);
    return at + 2 * this.count;
  }
}
