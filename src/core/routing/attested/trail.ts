import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find } from '../../../platform/memory.js';
import { TRAIL_USES } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { DATA_ORIGIN_AT } from '../../wire/data.js';
import { Label } from '../../wire/frame.js';

/**
 * A ring of the last data frames that passed: where each came from and where it went. Errors, receipts and probes name
 * a frame and follow its entries, so they need no route, and only a neighbour that had the frame can send one
 * (Yau and Mitchell, section 5.3). The oldest entry is overwritten.
 */
export class Trail {
  /** The node that each frame came from. At the origin it is this node's own id. */
  readonly previous: Column;
  /** The node that each frame went to. At the destination it is this node's own id. */
  readonly next: Column;
  readonly destinations: Column;
  readonly digests: Column;
  /** The digest of this node's latest trace. */
  traced = 0;
  private readonly uses: Bytes;
  /** The newest entry. It moves downwards, so that `find` meets newer entries first. */
  private cursor = 0;

  constructor(private readonly node: NodeState) {
    const size = node.profile.trailFrames;
    this.previous = allocateShorts(size, NONE);
    this.next = allocateShorts(size, NONE);
    this.destinations = allocateShorts(size, NONE);
    this.digests = allocateInts(size, 0);
    this.uses = allocateBytes(size);
  }

  /**
   * The digest by which other messages name a data frame. It covers the payload and the path, so a frame that a relay
   * alters has another digest from there on.
   */
  digestOf(frame: Bytes, end: number): number {
    return this.node.keys.digest(Label.Digest, 0, frame, DATA_ORIGIN_AT, end);
  }

  record(digest: number, previous: number, next: number, destination: number): void {
    const slot = (this.cursor === 0 ? this.node.profile.trailFrames : this.cursor) - 1;
    this.cursor = slot;
    this.digests[slot] = digest;
    this.previous[slot] = previous;
    this.next[slot] = next;
    this.destinations[slot] = destination;
    this.uses[slot] = TRAIL_USES;
  }

  /**
   * Spends a use of the newest entry of `digest` that has the frame's sender in `side`. Returns its slot, or `NONE`.
   */
  follow(digest: number, side: Column): number {
    let slot = this.search(digest, side, this.cursor);
    if (slot === NONE) slot = this.search(digest, side, 0);
    if (slot !== NONE) this.uses[slot]--;
    return slot;
  }

  /** Closes an entry, so that no more messages can follow it. */
  close(slot: number): void {
    this.uses[slot] = 0;
  }

  /** The entry of this node's own message to `destination` before that in `slot`, or its last if `slot` is `NONE`. */
  ownBefore(slot: number, destination: number): number {
    const size = this.node.profile.trailFrames;
    for (let age = slot === NONE ? 0 : ((slot + size - this.cursor) % size) + 1; age < size; age++) {
      const older = (this.cursor + age) % size;
      if (this.destinations[older] === destination && this.previous[older] === this.node.id) return older;
    }
    return NONE;
  }

  hasCarried(destination: number, hop: number): boolean {
    let slot = find(this.destinations, destination, 0);
    while (slot !== NONE && this.next[slot] !== hop) slot = find(this.destinations, destination, slot + 1);
    return slot !== NONE;
  }

  private search(digest: number, side: Column, from: number): number {
    let slot = find(this.digests, digest, from);
    while (slot !== NONE && (side[slot] !== this.node.sender || this.uses[slot] === 0))
      slot = find(this.digests, digest, slot + 1);
    return slot;
  }
}
