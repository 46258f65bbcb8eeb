import type { NodeState } from '../core/node-state.js';
import { NodeEvent, Trust } from '../core/outcomes.js';
import type { Bytes } from '../platform/contract.js';
import { allocateBytes } from '../platform/memory.js';

/** The nodes that are held to be attackers. Neither FAP nor AMTT has a way back. */
export class Convictions {
  private readonly convicted: Bytes;

  constructor(private readonly node: NodeState) {
    this.convicted = allocateBytes(node.capacity);
  }

  has(id: number): boolean {
    return this.convicted[id] !== 0;
  }

  add(id: number): void {
    if (this.has(id)) return;
    this.convicted[id] = 1;
    this.node.application.notify(NodeEvent.TrustChanged, id, Trust.Blocked);
  }

  trust(id: number): Trust {
    return this.has(id) ? Trust.Blocked : Trust.Normal;
  }
}
