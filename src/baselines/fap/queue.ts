import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import { FrameQueue } from '../../core/queues/frame-queue.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { FAP_THRESHOLD } from '../limits.js';
import type { Frequencies } from './frequencies.js';

/** Share 0 is all but requests. Each priority of request has a share after it. */
const SHARES = FAP_THRESHOLD + 1;

/** Neighbour suppression's priority: the more often a neighbour originates requests, the longer those from it wait. */
export class SuppressionQueue extends FrameQueue {
  constructor(
    node: NodeState,
    private readonly frequencies: Frequencies,
  ) {
    super(node, SHARES);
  }

  protected shareOf(frame: Bytes, owner: number): number {
    const frequency = frame[TYPE_AT] === MessageType.Request ? this.frequencies.of(owner) : 0;
    return frequency < SHARES ? frequency : SHARES - 1;
  }

  protected priorityOf(share: number): number {
    return share;
  }

  /** A full queue gives up its least urgent frame for a more urgent one. */
  protected makeRoom(_frame: Bytes, _owner: number, share: number): number {
    const free = this.freeSlot();
    if (free !== NONE) return free;
    let last = 0;
    for (let slot = 1; slot < this.node.profile.queueFrames; slot++) {
      if (this.ranks[slot] > this.ranks[last]) last = slot;
    }
    if (this.shares[last] <= share) return NONE;
    this.release(last);
    this.node.drop(Drop.QueueFull);
    return last;
  }
}
