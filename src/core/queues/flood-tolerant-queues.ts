import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import type { TrafficHistory } from '../guard/traffic-history.js';
import type { NodeState } from '../node-state.js';
import { REQUEST_ORIGINATOR_AT, readNode } from '../wire/aodv.js';
import { BROADCAST_ORIGIN_AT } from '../wire/broadcast.js';
import { DATA_ORIGIN_AT } from '../wire/data.js';
import { MessageType, TYPE_AT } from '../wire/frame.js';
import { LANES, Lane, ThreeQueues, laneOf } from './three-queues.js';

/** The three queues as published: each first come, first served, and judged by the source that a packet claims. */
export class FloodTolerantQueues extends ThreeQueues {
  constructor(
    node: NodeState,
    private readonly sourceHistory: TrafficHistory,
  ) {
    super(node, LANES, sourceHistory);
  }

  protected shareOf(frame: Bytes): number {
    return laneOf(frame);
  }

  /**
   * Finds a slot in the frame's lane. The paper gives no sizes, so data has half of all, and the others a quarter each.
   */
  protected makeRoom(frame: Bytes, owner: number, lane: Lane): number {
    const hasRoom = this.backlogs[lane] < this.node.profile.queueFrames >>> (lane === Lane.Data ? 1 : 2);
    if (lane === Lane.Data) return this.place(read16(frame, DATA_ORIGIN_AT), lane, hasRoom);
    if (lane === Lane.Immediate) return this.place(owner, lane, hasRoom);
    // This is the paper's case b: a flood under changing addresses shows only as a full queue.
    if (!hasRoom) this.sourceHistory.alarm();
    const source =
      frame[TYPE_AT] === MessageType.Broadcast
        ? read16(frame, BROADCAST_ORIGIN_AT)
        : readNode(frame, REQUEST_ORIGINATOR_AT);
    return this.place(source, lane, hasRoom);
  }
}
