import type { Bytes, Column } from '../../platform/contract.js';
import { allocateShorts } from '../../platform/memory.js';
import type { TrafficHistory } from '../guard/traffic-history.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { MessageType, TYPE_AT } from '../wire/frame.js';
import { FrameQueue } from './frame-queue.js';

/** FT-AODV's IPQ, RREQQ and DPQ, most urgent first. */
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

/** FT-AODV's priorities and its displacement (sections 4.4 and 5). A share's lane is its remainder by `LANES`. */
export abstract class ThreeQueues extends FrameQueue {
  /** By slot, whose history the frame is judged by. */
  private readonly sources: Column;

  constructor(
    node: NodeState,
    shareCount: number,
    private readonly history: TrafficHistory,
  ) {
    super(node, shareCount);
    this.sources = allocateShorts(node.profile.queueFrames, NONE);
  }

  /** Under a request flood, data is raised to take turns with requests. */
  protected priorityOf(share: number): number {
    const lane = share % LANES;
    return lane === Lane.Data && this.history.alarmed ? Lane.Requests : lane;
  }

  /** A free slot if `hasRoom`. Otherwise a reliable source takes the place of the lane's last newcomer. */
  protected place(source: number, lane: Lane, hasRoom: boolean): number {
    let slot = NONE;
    if (hasRoom) slot = this.freeSlot();
    else if (this.history.isReliable(source)) slot = this.displace(lane);
    if (slot !== NONE) this.sources[slot] = source;
    return slot;
  }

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
