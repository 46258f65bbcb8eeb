import type { NodeState } from '../node-state.js';
import { FrameQueue } from './frame-queue.js';

/** First come, first served. When it is full, the newcomer is dropped. */
export class FifoQueue extends FrameQueue {
  constructor(node: NodeState) {
    super(node, 1);
  }

  protected shareOf(): number {
    return 0;
  }

  protected priorityOf(): number {
    return 0;
  }

  protected makeRoom(): number {
    return this.freeSlot();
  }
}
