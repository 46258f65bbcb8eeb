import type { Bytes } from '../../platform/contract.js';
import type { TrafficHistory } from '../guard/traffic-history.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { LANES, Lane, ThreeQueues, laneOf } from './three-queues.js';

/** The three queues, each shared between the authenticated neighbours on whose account its frames go. */
export class FairQueues extends ThreeQueues {
  constructor(node: NodeState, history: TrafficHistory) {
    super(node, node.capacity * LANES, history);
  }

  holdsOwnRequest(): boolean {
    return this.backlogs[this.node.id * LANES + Lane.Requests] > 0;
  }

  protected shareOf(frame: Bytes, owner: number): number {
    return owner * LANES + laneOf(frame);
  }

  /** Finds a slot unless the share holds twice what is still free. So the fuller the buffer, the less each may have. */
  protected makeRoom(frame: Bytes, owner: number, share: number): number {
    const free = this.node.profile.queueFrames - this.count;
    const backlog = this.backlogs[share];
    return backlog > 0 && backlog >= 2 * free ? NONE : this.place(owner, laneOf(frame), free > 0);
  }
}
