import { DELETE_PERIOD_MS } from '../../limits.js';
import type { NodeState } from '../../node-state.js';

/**
 * The wait after a reboot (RFC 3561 section 6.13). A node that has lost its sequence numbers takes no part until no
 * neighbour routes through it.
 */
export class RebootWait {
  private endsMs: number;

  constructor(
    private readonly node: NodeState,
    public active: boolean,
  ) {
    this.endsMs = node.after(DELETE_PERIOD_MS);
  }

  /** Starts the wait again, because a neighbour still sends data this way. */
  restart(): void {
    this.endsMs = this.node.after(DELETE_PERIOD_MS);
  }

  tick(): void {
    if (this.active && this.node.isDueElseArm(this.endsMs)) this.active = false;
  }
}
