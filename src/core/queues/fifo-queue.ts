import type { NodeState } from '../node-state.js';
import { FrameQueue } from './frame-queue.js';

/** A queue that sends frames in the order that they came. When it is full, the newcomer is dropped. */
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
