import { MAX_PATH_HOPS } from '../../core/limits.js';
import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { ENTRIES_OFFSET, PATH_ENTRY_BYTES, hasProof, proofAt } from '../../core/wire/discovery.js';
import { FORMAT_AT, Format, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import { LISTED_ENTRY_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateShorts, read16 } from '../../platform/memory.js';
import { MAPPED_LINKS } from '../limits.js';
import type { Hearsay } from './hearsay.js';

/** The links between honest nodes that a listener can work out, from the paths in requests and the ids in broadcasts. */
export class LinkMap {
  /** For each node, up to `MAPPED_LINKS` nodes that it hears. */
  private readonly links: Column;
  private readonly counts: Bytes;
  /** For each node, the one before it on the shortest known way from the rogue, and that way's hops. 0 is no way. */
  private readonly parents: Column;
  private readonly hops: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly heard: Hearsay,
  ) {
    this.links = allocateShorts(node.capacity * MAPPED_LINKS, NONE);
    this.counts = allocateBytes(node.capacity);
    this.parents = allocateShorts(node.capacity, NONE);
    this.hops = allocateBytes(node.capacity);
  }

  /** Learns from the frame in hand, which has been read. */
  note(length: number): void {
    const node = this.node;
    const frame = node.frame;
    if (frame[FORMAT_AT] !== Format.TaggedBroadcast || !this.heard.isNeighbour(node.sender)) return;
    this.hops[node.sender] = 1;
    for (let at = node.end; at + LISTED_ENTRY_BYTES < length; at += LISTED_ENTRY_BYTES)
      this.join(node.sender, read16(frame, at));
    if (frame[TYPE_AT] !== MessageType.Request || !hasProof(frame, node.end)) return;
    const firstAt = proofAt(frame) + ENTRIES_OFFSET;
    for (let at = node.end - PATH_ENTRY_BYTES; at > firstAt; at -= PATH_ENTRY_BYTES)
      this.join(read16(frame, at), read16(frame, at - PATH_ENTRY_BYTES));
  }

  /** Writes the way from the rogue to `id` into `path`, and returns its hops. That is 0 if none is known. */
  wayTo(id: number, path: Column): number {
    let hops = 0;
    // Each node is nearer than the one after it, so the walk ends.
    for (let at = id; this.hops[id] > 0 && at !== NONE; at = this.hops[at] === 1 ? NONE : this.parents[at]) hops++;
    let step = id;
    for (let i = hops - 1; i >= 0; i--) {
      path[i] = step;
      step = this.parents[step];
    }
    return hops;
  }

  /** A random node that `id` is known to hear, or `NONE`. */
  beside(id: number): number {
    const count = this.counts[id];
    return count === 0 ? NONE : this.links[id * MAPPED_LINKS + this.node.entropy.below(count)];
  }

  private join(near: number, far: number): void {
    if (!this.heard.isHonest(near) || !this.heard.isHonest(far) || near === far) return;
    this.add(near, far);
    this.add(far, near);
    const hops = this.hops[near] + 1;
    if (hops === 1 || hops >= MAX_PATH_HOPS || (this.hops[far] > 0 && this.hops[far] <= hops)) return;
    this.hops[far] = hops;
    this.parents[far] = near;
  }

  private add(id: number, other: number): void {
    const count = this.counts[id];
    for (let i = 0; i < count; i++) if (this.links[id * MAPPED_LINKS + i] === other) return;
    if (count === MAPPED_LINKS) return;
    this.links[id * MAPPED_LINKS + count] = other;
    this.counts[id] = count + 1;
  }
}
