import type { Column } from '../../platform/contract.js';
import { allocateShorts, find } from '../../platform/memory.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { NodeEvent } from '../outcomes.js';
import type { LinkListener } from './link.js';

/** The list of live neighbours, which PTV calls the NNLT. It is packed, so a walk costs nothing for absent ids. */
export class Neighbours {
  /** The neighbours are the first `count` entries. Removing one moves the last into its place, so walk backwards. */
  readonly ids: Column;
  count = 0;
  listener!: LinkListener;

  constructor(private readonly node: NodeState) {
    this.ids = allocateShorts(node.capacity, NONE);
  }

  has(id: number): boolean {
    return find(this.ids, id, 0) !== NONE;
  }

  add(id: number): void {
    if (this.has(id)) return;
    this.ids[this.count] = id;
    this.count++;
    this.node.application.notify(NodeEvent.NeighbourFound, id, 0);
  }

  remove(id: number): void {
    const index = find(this.ids, id, 0);
    if (index === NONE) return;
    this.count--;
    this.ids[index] = this.ids[this.count];
    this.ids[this.count] = NONE;
    this.node.application.notify(NodeEvent.NeighbourLost, id, 0);
    this.listener.neighbourLost(id);
  }
}
