import type { Column } from '../../platform/contract.js';
import { allocateInts } from '../../platform/memory.js';
import { LISTEN_SECONDS } from '../limits.js';
import type { Link } from '../link/link.js';
import type { Neighbours } from '../link/neighbours.js';
import type { Sessions } from '../link/sessions.js';
import type { Pressure } from '../link/pressure.js';
import type { NodeState } from '../node-state.js';
import { Drop, Trust } from '../outcomes.js';
import { HOP_COUNT_AT } from '../wire/aodv.js';
import { FORMAT_AT, Format, Label, MESSAGE_AT, MessageType, TYPE_AT } from '../wire/frame.js';
import { FairShares } from './fair-shares.js';
import { Admission, dropFrame } from './guard.js';
import type { Guard } from './guard.js';
import { RefusedFlows } from './refused-flows.js';
import { RequestTrust } from './request-trust.js';
import type { TrafficHistory } from './traffic-history.js';

/**
 * The guard of the `levee` stack, which is PTV on the authenticated link. A neighbour loses trust only for requests
 * that it made itself, at a rate shown by its own clock, so nobody can get another blocked. What it relays is charged
 * to the fair shares, which the router consults.
 */
export class LeveeGuard implements Guard {
  readonly requests: RequestTrust;
  readonly shares: FairShares;
  readonly refusedFlows: RefusedFlows;
  /** By neighbour, the digest of the last request that it made by unicast. */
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

  admit(): Admission {
    const node = this.node;
    if (node.frame[TYPE_AT] === MessageType.Request && node.frame[HOP_COUNT_AT] === 0) this.countRequest();
    if (this.requests.levels[node.sender] === Trust.Blocked) return this.dropBlocked();
    return Admission.Admitted;
  }

  /** Counts a request that the sender originated, unless it is a repeated unicast. */
  private countRequest(): void {
    if (this.node.frame[FORMAT_AT] === Format.TaggedBroadcast || this.recordUnicast())
      this.requests.count(this.node.sender, this.link.sentAtMs());
  }

  /**
   * Remembers the unicast request in hand, and returns whether it differs from the sender's last. An honest node sends
   * a unicast again when the acknowledgement is lost, and that is not one more request.
   */
  private recordUnicast(): boolean {
    const node = this.node;
    const last = this.lastRequests[node.sender];
    this.lastRequests[node.sender] = node.keys.digest(Label.Digest, 0, node.frame, MESSAGE_AT, node.end);
    return this.lastRequests[node.sender] !== last;
  }

  /** Drops a blocked neighbour's frame, and has the link ignore that neighbour until its probation is nearly over. */
  private dropBlocked(): Admission {
    const sender = this.node.sender;
    this.history.condemn(sender);
    if (this.requests.probations[sender] > LISTEN_SECONDS) this.sessions.mute(sender);
    return dropFrame(this.node, Drop.Blocked);
  }

  housekeep(): void {
    this.requests.housekeep();
    this.shares.housekeep();
    this.refusedFlows.housekeep();
    this.history.housekeep();
    for (let i = 0; i < this.neighbours.count; i++) {
      const neighbour = this.neighbours.ids[i];
      if (this.requests.probations[neighbour] <= LISTEN_SECONDS) this.sessions.unmute(neighbour);
    }
  }

  trust(neighbour: number): Trust {
    return this.sessions.isRevoked(neighbour) ? Trust.Blocked : this.requests.levels[neighbour];
  }
}
