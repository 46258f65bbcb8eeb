import type { Column } from '../../../platform/contract.js';
import { allocateShorts } from '../../../platform/memory.js';
import { DOUBT_HELLOS, SHORTCUT_SIGHTINGS } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import type { AttestedRoutes } from './routes.js';
import type { Trail } from './trail.js';

/** How steady each link has been, in HELLOs since it last failed (Yau and Mitchell, section 5.4). */
export class LinkQuality {
  /** Below 0 while a link is in doubt. */
  private readonly sightings: Column;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AttestedRoutes,
    private readonly trail: Trail,
  ) {
    this.sightings = allocateShorts(node.capacity, 0);
  }

  /** Like RFC 3561's blacklist: a request that came over such a link would lead its reply into it. */
  isDoubted(neighbour: number): boolean {
    return this.sightings[neighbour] < 0;
  }

  failed(neighbour: number): void {
    this.sightings[neighbour] = -DOUBT_HELLOS;
  }

  lost(neighbour: number): void {
    this.sightings[neighbour] = 0;
  }

  /** Only a route that has carried traffic is shortened, so the one kept to fall back on is proven (section 5.5). */
  sighted(): void {
    const neighbour = this.node.sender;
    const hop = this.routes.nextHops[neighbour];
    if (this.sightings[neighbour] < SHORTCUT_SIGHTINGS) this.sightings[neighbour]++;
    if (this.sightings[neighbour] < SHORTCUT_SIGHTINGS || hop === NONE || hop === neighbour) return;
    if (this.trail.hasCarried(neighbour, hop)) this.routes.shorten(neighbour);
  }
}
