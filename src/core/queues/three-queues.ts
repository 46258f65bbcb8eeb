import type { Bytes, Column } from '../../platform/contract.js';
import { allocateShorts } from '../../platform/memory.js';
import type { TrafficHistory } from '../guard/traffic-history.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { MessageType, TYPE_AT } from '../wire/frame.js';
import { FrameQueue } from './frame-queue.js';

/** A lane is one of FT-AODV's three queues, which the paper calls IPQ, RREQQ and DPQ. The most urgent is first. */
export enum Lane {
  Immediate,
  Requests,
  Data,
}

export const LANES = 3;

export function laneOf(frame: Bytes): Lane {
  const type = frame[TYPE_AT];
  if (type === MessageType.SealedData || type === MessageType.Data) return Lane.Data;
  return type === MessageType.Request || type === MessageType.Broadcast ? Lane.Requests : Lane.Immediate;
}

/** A queue with FT-AODV's priorities and displacement (sections 4.4 and 5). A share's lane is `share % LANES`. */
export abstract class ThreeQueues extends FrameQueue {
  /** For each slot, the node by whose history its frame is judged. */
  private readonly sources: Column;

  constructor(
    node: NodeState,
    shareCount: number,
    private readonly history: TrafficHistory,
  ) {
    super(node, shareCount);
    this.sources = allocateShorts(node.profile.queueFrames, NONE);
  }

  /** A share's priority is its lane. Under a request flood, data is raised to take turns with requests. */
  protected priorityOf(share: number): number {
    const lane = share % LANES;
    return lane === Lane.Data && this.history.alarmed ? Lane.Requests : lane;
  }

  /**
   * Returns a free slot if `hasRoom`. Otherwise a reliable source may displace another's frame, and others get `NONE`.
   */
  protected place(source: number, lane: Lane, hasRoom: boolean): number {
    let slot = NONE;
    if (hasRoom) slot = this.freeSlot();
    else if (this.history.isReliable(source)) slot = this.displace(lane);
    if (slot !== NONE) this.sources[slot] = source;
    return slot;
  }

  /** Drops the lane's last frame from a source that is not reliable, and returns its slot, or `NONE`. */
  private displace(lane: Lane): number {
    let last = NONE;
    for (let slot = 0; slot < this.node.profile.queueFrames; slot++) {
      if (
        this.shares[slot] === NONE ||
        this.shares[slot] % LANES !== lane ||
        this.history.isReliable(this.sources[slot])
      )
        continue;
      if (last === NONE || this.ranks[slot] > this.ranks[last]) last = slot;
    }
    if (last !== NONE) {
      this.release(last);
      this.node.drop(Drop.QueueFull);
    }
    return last;
  }
}
