import type { NodeState } from '../../core/node-state.js';
import type { Equipment } from '../equipment.js';

/**
 * Section 5.6: routes stay inside a group, and only their last address may lie outside it. That node stands for its
 * whole group, and finds its own way on. Without the hardening, all nodes are one group.
 */
export class Groups {
  constructor(
    private readonly node: NodeState,
    private readonly equipment: Equipment,
    private readonly apart: boolean,
  ) {}

  isExternal(id: number): boolean {
    return this.apart && this.equipment.groupOf(id) !== this.equipment.groupOf(this.node.id);
  }

  /** Whether a route that ends at `last` serves `destination`. */
  standsFor(last: number, destination: number): boolean {
    return (
      last === destination ||
      (this.isExternal(last) && this.equipment.groupOf(last) === this.equipment.groupOf(destination))
    );
  }
}
