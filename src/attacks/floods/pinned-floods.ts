/** Floods of data on paths that the rogue chooses. Where a source cannot choose, they are plain data floods. */
import { MAX_PATH_HOPS } from '../../core/limits.js';
import { NONE } from '../../core/node-id.js';
import { allocateShorts } from '../../platform/memory.js';
import { LONGEST_WALK_HOPS } from '../limits.js';
import { LinkMap } from '../rogue/link-map.js';
import { DataFlood } from './data-floods.js';

/** `pinned-loop`: pins each frame to a random walk among honest nodes, in turn as long as a path may be and far longer. */
export class PinnedLoop extends DataFlood {
  private readonly map = new LinkMap(this.node, this.heard);
  private readonly path = allocateShorts(LONGEST_WALK_HOPS, NONE);

  override hear(length: number, _addressed: boolean): boolean {
    this.map.note(length);
    return true;
  }

  override act(): number {
    const node = this.node;
    const mostHops = this.nextTurn(2) === 0 ? MAX_PATH_HOPS : LONGEST_WALK_HOPS;
    let hops = 0;
    for (let id = this.heard.neighbour(NONE); id !== NONE && hops < mostHops; id = this.map.beside(id)) {
      this.path[hops] = id;
      hops++;
    }
    const end = hops === 0 ? 0 : this.dialect.pinned(node.id, this.heard.absentee(), this.path, hops);
    if (end === 0) return super.act();
    this.voice.say(node.txBuffer, end, this.path[0], node.id);
    return 0;
  }
}

/**
 * `bucket-drain`: claims congestion, under which its neighbours limit each flow. It then sends them junk in the
 * names of the flows that it has heard them relay.
 */
export class BucketDrain extends DataFlood {
  private readonly path = allocateShorts(2, NONE);

  override act(): number {
    const node = this.node;
    const flow = this.heard.flow();
    this.dialect.claimCongestion();
    if (flow === NONE) return super.act();
    // The relay charges the frame before it finds that the path leads nowhere.
    this.path[0] = this.heard.carriers[flow];
    this.path[1] = this.heard.absentee();
    const end = this.dialect.pinned(this.heard.origins[flow], this.path[1], this.path, 2);
    if (end === 0) return super.act();
    this.voice.say(node.txBuffer, end, this.path[0], node.id);
    return 0;
  }
}
