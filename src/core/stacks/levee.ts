import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import { LeveeGuard } from '../guard/levee-guard.js';
import { TrafficHistory } from '../guard/traffic-history.js';
import { AddressBook } from '../link/address-book.js';
import { AuthenticatedLink } from '../link/authenticated-link.js';
import { BootCount } from '../link/boot-count.js';
import { Handshakes } from '../link/handshakes.js';
import { Neighbours } from '../link/neighbours.js';
import { Pressure } from '../link/pressure.js';
import { Revocations } from '../link/revocations.js';
import { Sessions } from '../link/sessions.js';
import { Transmitter } from '../link/transmitter.js';
import { NodeState } from '../node-state.js';
import { MeshNode } from '../node.js';
import type { Stack } from '../node.js';
import type { Profile } from '../profile.js';
import { FairQueues } from '../queues/fair-queues.js';
import { Parking } from '../queues/parking.js';
import { AttestedRouter } from '../routing/attested/router.js';
import { AttestedRoutes } from '../routing/attested/routes.js';

/**
 * The `levee` stack has every defence: the authenticated link, PTV, FT-AODV's queues in fair shares, attested routing.
 */
export class LeveeStack implements Stack {
  readonly boot: BootCount;
  readonly book: AddressBook;
  readonly neighbours: Neighbours;
  readonly sessions: Sessions;
  readonly link: AuthenticatedLink;
  readonly queues: FairQueues;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
  readonly guard: LeveeGuard;
  readonly routes: AttestedRoutes;
  readonly router: AttestedRouter;

  constructor(
    readonly node: NodeState,
    host: Host,
  ) {
    const history = new TrafficHistory(node);
    this.queues = new FairQueues(node, history);
    this.book = new AddressBook(node, host.radio);
    this.neighbours = new Neighbours(node);
    this.boot = new BootCount(node, host.storage);
    this.sessions = new Sessions(node, this.neighbours, this.boot);
    this.transmitter = new Transmitter(node, host.radio, this.book, this.sessions, this.queues);
    const pressure = new Pressure(this.transmitter);
    const revocations = new Revocations(node, this.sessions, host.storage, this.transmitter);
    const handshakes = new Handshakes(
      node,
      this.sessions,
      this.neighbours,
      this.book,
      revocations,
      pressure,
      this.transmitter,
    );
    this.link = new AuthenticatedLink(node, this.sessions, handshakes, revocations);
    this.parking = new Parking(node);
    this.guard = new LeveeGuard(node, this.link, this.sessions, this.neighbours, history, pressure);
    this.routes = new AttestedRoutes(node);
    this.router = new AttestedRouter(this);
  }
}

export function createLevee(id: number, profile: Profile, host: Host, nowMs: number): Endpoint {
  return new MeshNode(new LeveeStack(new NodeState(id, profile, host, nowMs), host));
}
