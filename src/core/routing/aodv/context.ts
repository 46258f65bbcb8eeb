import type { BootCount } from '../../link/boot-count.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { OpenLink } from '../../link/open-link.js';
import type { Transmitter } from '../../link/transmitter.js';
import type { NodeState } from '../../node-state.js';
import type { Parking } from '../../queues/parking.js';
import { RecentRequests } from '../recent-requests.js';
import type { AodvAdditions } from './additions.js';
import { Blacklist } from './blacklist.js';
import { RebootWait } from './reboot-wait.js';
import type { AodvRoutes } from './routes.js';

/** What the AODV router needs from its stack. */
export interface AodvLayers {
  readonly node: NodeState;
  readonly boot: BootCount;
  readonly routes: AodvRoutes;
  readonly link: OpenLink;
  readonly neighbours: Neighbours;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
  readonly additions: AodvAdditions;
}

/**
 * What the parts of the AODV router share: the layers around the router, and its tables. Each part takes what it uses
 * from here when it is made, so its other arguments are only the parts to which it hands work.
 */
export class AodvContext {
  readonly wait: RebootWait;
  readonly recent: RecentRequests;
  readonly blacklist: Blacklist;

  constructor(readonly layers: AodvLayers) {
    this.wait = new RebootWait(layers.node, layers.boot.current > 1);
    this.recent = new RecentRequests(layers.node);
    this.blacklist = new Blacklist(layers.node);
  }
}
