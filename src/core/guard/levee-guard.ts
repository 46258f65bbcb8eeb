import type { Column } from '../../platform/contract.js';
import { allocateInts } from '../../platform/memory.js';
import { LISTEN_SECONDS } from '../limits.js';
import type { Link } from '../link/link.js';
import type { Neighbours } from '../link/neighbours.js';
import { Session } from '../link/sessions.js';
import type { Sessions } from '../link/sessions.js';
import type { Pressure } from '../link/pressure.js';
import type { NodeState } from '../node-state.js';
import { Drop, Trust } from '../outcomes.js';
import { HOP_COUNT_AT } from '../wire/aodv.js';
import { Label, MESSAGE_AT, MessageType, TYPE_AT } from '../wire/frame.js';
import { FairShares } from './fair-shares.js';
import type { Guard } from './guard.js';
import { RefusedFlows } from './refused-flows.js';
import { RequestTrust } from './request-trust.js';
import type { TrafficHistory } from './traffic-history.js';

/**
 * PTV on the authenticated link. A neighbour loses trust only for requests that it made itself, at a rate shown by its
 * own clock, so nobody can get another blocked. What it relays is for the fair shares, which the router consults.
 */
export class LeveeGuard implements Guard {
  readonly requests: RequestTrust;
  readonly shares: FairShares;
  readonly refusedFlows: RefusedFlows;
  /** By neighbour, the digest of the last request that it made. */
  private readonly lastRequests: Column;

  constructor(
    private readonly node: NodeState,
    private readonly link: Link,
    private readonly sessions: Sessions,
    private readonly neighbours: Neighbours,
    readonly history: TrafficHistory,
    readonly pressure: Pressure,
  ) {
    this.requests = new RequestTrust(node, neighbours);
    this.shares = new FairShares(node, neighbours, history, pressure);
    this.refusedFlows = new RefusedFlows(node);
    this.lastRequests = allocateInts(node.capacity, 0);
  }

  /** @hot */
  admit(): boolean {
    const node = this.node;
    if (node.frame[TYPE_AT] === MessageType.Request && node.frame[HOP_COUNT_AT] === 0) this.countRequest();
    return this.requests.levels[node.sender] !== Trust.Blocked || this.block();
  }

  /** An honest node sends the same request again when the acknowledgement is lost, and that is not one more. */
  private countRequest(): void {
    const node = this.node;
    const digest = node.keys.digest(Label.Name, 0, node.frame, MESSAGE_AT, node.end);
    if (digest !== this.lastRequests[node.sender]) this.requests.count(node.sender, this.link.sentAtMs());
    this.lastRequests[node.sender] = digest;
  }

  private block(): boolean {
    const sender = this.node.sender;
    this.history.condemn(sender);
    if (this.requests.probations[sender] > LISTEN_SECONDS) this.sessions.states[sender] = Session.Muted;
    return this.node.drop(Drop.Blocked);
  }

  beat(): void {
    this.requests.beat();
    this.shares.beat();
    this.refusedFlows.beat();
    this.history.beat();
    for (let i = 0; i < this.neighbours.count; i++) {
      const neighbour = this.neighbours.ids[i];
      if (this.requests.probations[neighbour] <= LISTEN_SECONDS) this.sessions.states[neighbour] = Session.Live;
    }
  }

  trust(neighbour: number): Trust {
    return this.sessions.states[neighbour] === Session.Revoked ? Trust.Blocked : this.requests.levels[neighbour];
  }
}
