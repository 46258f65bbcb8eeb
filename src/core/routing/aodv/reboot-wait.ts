import { DELETE_PERIOD_MS } from '../../limits.js';
import type { NodeState } from '../../node-state.js';

/** RFC 3561 section 6.13: a node that has lost its numbers takes no part until no neighbour routes through it. */
export class RebootWait {
  private endsMs: number;

  constructor(
    private readonly node: NodeState,
    public active: boolean,
  ) {
    this.endsMs = node.after(DELETE_PERIOD_MS);
  }

  /** A neighbour still sends data this way. */
  restart(): void {
    this.endsMs = this.node.after(DELETE_PERIOD_MS);
  }

  tick(): void {
    if (this.active && this.node.pollTimer(this.endsMs)) this.active = false;
  }
}
