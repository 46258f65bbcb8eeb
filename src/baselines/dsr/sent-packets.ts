import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, find } from '../../platform/memory.js';
import { PACKET_MEMORY_MS, ROUTE_NODES } from '../limits.js';
import type { Packet } from './packet.js';

/** A ring of the data packets that this node has sent on, with their routes: what sections 5.1 and 5.3 check against. */
export class SentPackets {
  private readonly digests: Column;
  private readonly expiresMs: Column;
  private readonly ids: Column;
  private readonly counts: Bytes;
  /** The position of the next hop until it has been overheard, and then 0. */
  private readonly awaited: Bytes;
  private cursor = 0;

  constructor(private readonly node: NodeState) {
    const size = node.profile.trailFrames;
    this.digests = allocateInts(size, 0);
    this.expiresMs = node.allocateTimes(size);
    this.ids = allocateShorts(size * ROUTE_NODES, NONE);
    this.counts = allocateBytes(size);
    this.awaited = allocateBytes(size);
  }

  /** The packet's position is still this node's. */
  add(packet: Packet): void {
    const slot = this.cursor;
    const route = packet.route;
    this.cursor = (slot + 1) % this.node.profile.trailFrames;
    this.digests[slot] = packet.digest();
    this.expiresMs[slot] = this.node.after(PACKET_MEMORY_MS);
    for (let i = 0; i < route.count; i++) this.ids[slot * ROUTE_NODES + i] = route.ids[i];
    this.counts[slot] = route.count;
    // The last hop sends nothing on to be overheard.
    this.awaited[slot] = packet.position + 2 < route.count ? packet.position + 1 : 0;
  }

  /** Whether a packet with that digest went from here on a route with that link. */
  usedLink(digest: number, from: number, to: number): boolean {
    for (let slot = this.next(digest, 0); slot !== NONE; slot = this.next(digest, slot + 1)) {
      const at = slot * ROUTE_NODES;
      for (let i = 1; i < this.counts[slot]; i++)
        if (this.ids[at + i - 1] === from && this.ids[at + i] === to) return true;
    }
    return false;
  }

  /**
   * Takes an overheard packet as the passive acknowledgement of `sender`. Returns true if its route is not the one that
   * it was given, and then leaves that one in the packet, at the position of `sender`.
   */
  isMisdirected(packet: Packet, sender: number): boolean {
    const route = packet.route;
    for (let slot = this.next(packet.digest(), 0); slot !== NONE; slot = this.next(packet.digest(), slot + 1)) {
      const at = slot * ROUTE_NODES;
      const position = this.awaited[slot];
      if (position === 0 || this.ids[at + position] !== sender) continue;
      this.awaited[slot] = 0;
      let same = route.count === this.counts[slot] && packet.position === position + 1;
      for (let i = 0; same && i < route.count; i++) same = route.ids[i] === this.ids[at + i];
      if (same) return false;
      route.count = this.counts[slot];
      for (let i = 0; i < route.count; i++) route.ids[i] = this.ids[at + i];
      packet.position = position;
      return true;
    }
    return false;
  }

  housekeep(): void {
    this.node.refreshExpired(this.expiresMs, this.node.profile.trailFrames);
  }

  private next(digest: number, from: number): number {
    let slot = find(this.digests, digest, from);
    while (slot !== NONE && this.node.until(this.expiresMs[slot]) === 0) slot = find(this.digests, digest, slot + 1);
    return slot;
  }
}
