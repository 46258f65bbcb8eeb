import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateShorts } from '../../../platform/memory.js';
import { DOUBT_HELLOS, LEAK_HELLOS, SHORTCUT_BAN_HELLOS, SHORTCUT_SIGHTINGS } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import type { AttestedRoutes } from './routes.js';
import type { Trail } from './trail.js';

/** How steady each link has been, in HELLOs since it last failed (Yau and Mitchell, section 5.4). */
export class LinkQuality {
  /**
   * The neighbour that last failed, if it was still in doubt from the time before, or `NONE`. Searches avoid it at
   * first, or they would find it and lose it again.
   */
  flapping = NONE;
  /** By neighbour, the HELLOs that it must still send before its requests count again. */
  private readonly doubts: Bytes;
  /** By neighbour, the HELLOs that it must still send before its link may be a short cut. */
  private readonly shortcutWaits: Column;
  /** By neighbour, the HELLOs for which its link is still held to swallow data. */
  private readonly leaks: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AttestedRoutes,
    private readonly trail: Trail,
  ) {
    this.doubts = allocateBytes(node.capacity);
    this.shortcutWaits = allocateShorts(node.capacity, SHORTCUT_SIGHTINGS);
    this.leaks = allocateBytes(node.capacity);
  }

  /**
   * Whether a unicast to the neighbour has failed lately. A request that came over such a link would lead its reply
   * into it, so it is ignored, as under RFC 3561's blacklist.
   */
  isDoubted(neighbour: number): boolean {
    return this.doubts[neighbour] > 0;
  }

  isLeaky(neighbour: number): boolean {
    return this.leaks[neighbour] > 0;
  }

  /**
   * Notes that the neighbour has probed for a frame that never came from it. Either it lies, or the link is a
   * wormhole's, which carries all but data. A wormhole makes more links than a request can list, so each is remembered
   * at its own far end.
   */
  leaked(neighbour: number): void {
    this.leaks[neighbour] = LEAK_HELLOS;
  }

  /**
   * Notes a probe for the frame in the trail's entry `slot`. If that frame went straight to its destination, the link
   * may be a wormhole's, and a short cut over it would undo each search that goes round it.
   */
  probed(slot: number): void {
    const hop = this.trail.next[slot];
    if (hop === this.trail.destinations[slot] && !this.isDoubted(hop)) this.shortcutWaits[hop] = SHORTCUT_BAN_HELLOS;
  }

  /** Notes that a unicast to the neighbour has failed. */
  failed(neighbour: number): void {
    this.flapping = this.isDoubted(neighbour) ? neighbour : NONE;
    this.doubts[neighbour] = DOUBT_HELLOS;
    this.shortcutWaits[neighbour] = DOUBT_HELLOS + SHORTCUT_SIGHTINGS;
  }

  lost(neighbour: number): void {
    this.doubts[neighbour] = 0;
    this.shortcutWaits[neighbour] = SHORTCUT_SIGHTINGS;
  }

  /**
   * Counts the HELLO in hand, and shortens the route to its sender if the link is steady. Only a route that has carried
   * traffic is shortened, so the one kept to fall back on is proven (section 5.5).
   */
  heardHello(): void {
    const neighbour = this.node.sender;
    const hop = this.routes.nextHops[neighbour];
    if (this.isLeaky(neighbour)) this.leaks[neighbour]--;
    if (this.isDoubted(neighbour)) this.doubts[neighbour]--;
    if (this.shortcutWaits[neighbour] > 0) this.shortcutWaits[neighbour]--;
    if (this.shortcutWaits[neighbour] > 0 || hop === NONE || hop === neighbour) return;
    if (!this.isLeaky(neighbour) && this.trail.hasCarried(neighbour, hop)) this.routes.shorten(neighbour);
  }
}
