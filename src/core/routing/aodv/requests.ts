import { read32, write32 } from '../../../platform/memory.js';
import {
  ACTIVE_ROUTE_TIMEOUT_MS,
  NET_DIAMETER,
  NET_TRAVERSAL_TIME_MS,
  NODE_TRAVERSAL_TIME_MS,
  RELAY_JITTER_MS,
} from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { BROADCAST, NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import { Parked } from '../../queues/parking.js';
import type { Parking } from '../../queues/parking.js';
import {
  DESTINATION_ONLY_FLAG,
  FLAGS_AT,
  HOP_COUNT_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_DESTINATION_SEQUENCE_AT,
  REQUEST_END,
  REQUEST_ORIGINATOR_AT,
  REQUEST_ORIGINATOR_SEQUENCE_AT,
  UNKNOWN_SEQUENCE_FLAG,
  readNode,
  requestDigest,
} from '../../wire/aodv.js';
import { hasProof } from '../../wire/discovery.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import { canSkipExtensions } from '../../wire/well-formed.js';
import type { PathProof } from '../path-proof.js';
import type { RecentRequests } from '../recent-requests.js';
import { Discovery } from './additions.js';
import type { Blacklist } from './blacklist.js';
import type { AodvContext } from './context.js';
import type { AodvForwarding } from './forwarding.js';
import type { RebootWait } from './reboot-wait.js';
import type { AodvReplies } from './replies.js';
import type { AodvRoutes } from './routes.js';

/** RFC 3561 section 6.5: processing and forwarding requests. */
export class AodvRequests {
  private readonly node: NodeState;
  private readonly routes: AodvRoutes;
  private readonly recent: RecentRequests;
  private readonly blacklist: Blacklist;
  private readonly parking: Parking;
  private readonly transmitter: Transmitter;
  private readonly wait: RebootWait;
  private readonly discovery: Discovery;
  private readonly proof: PathProof | undefined;

  constructor(
    context: AodvContext,
    private readonly replies: AodvReplies,
    private readonly forwarding: AodvForwarding,
  ) {
    this.node = context.layers.node;
    this.routes = context.layers.routes;
    this.recent = context.recent;
    this.blacklist = context.blacklist;
    this.parking = context.layers.parking;
    this.transmitter = context.layers.transmitter;
    this.wait = context.wait;
    this.discovery = context.layers.additions.discovery;
    this.proof = context.layers.additions.proof;
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const routes = this.routes;
    const fault = this.findFault();
    if (fault !== undefined) {
      node.drop(fault);
      return;
    }
    if (routes.offerNeighbour(node.sender, ACTIVE_ROUTE_TIMEOUT_MS)) this.forwarding.routeFound(node.sender);
    const originator = readNode(frame, REQUEST_ORIGINATOR_AT);
    const destination = readNode(frame, REQUEST_DESTINATION_AT);
    const digest = requestDigest(frame);
    if (originator === node.id || this.recent.has(digest)) return;
    this.recent.add(digest);
    if (this.proof !== undefined && destination === node.id && !this.proof.verifyRequest()) {
      node.drop(Drop.Forged);
      return;
    }
    frame[HOP_COUNT_AT]++;
    this.setReverseRoute(originator);
    if (destination === node.id) this.replies.catchUp();
    if (this.wait.active) return;
    // With no way back there could be no reply, and relaying would offer others a route that this node lacks.
    if (routes.nextHop(originator) === NONE) node.drop(Drop.NoRoute);
    else if (destination === node.id) this.replies.answerAsDestination(originator);
    else if (this.canAnswer(destination)) this.replies.answerAsRelay(originator, destination);
    else if (frame[HOP_LIMIT_AT] > 1) this.relay(destination);
  }

  /** Why the frame in hand must be dropped, or `undefined` if it may be served. */
  private findFault(): Drop | undefined {
    const node = this.node;
    if (this.blacklist.has(node.sender)) return Drop.Blocked;
    if (node.frame[HOP_COUNT_AT] >= NET_DIAMETER) return Drop.HopLimit;
    const whole =
      this.proof === undefined ? canSkipExtensions(node.frame, REQUEST_END, node.end) : hasProof(node.frame, node.end);
    return whole ? undefined : Drop.Malformed;
  }

  private setReverseRoute(originator: number): void {
    const frame = this.node.frame;
    const hops = frame[HOP_COUNT_AT];
    const minimalMs = 2 * NET_TRAVERSAL_TIME_MS - 2 * hops * NODE_TRAVERSAL_TIME_MS;
    const existingMs = this.routes.nextHop(originator) === NONE ? 0 : this.routes.remainingMs(originator);
    const sequence = read32(frame, REQUEST_ORIGINATOR_SEQUENCE_AT);
    if (
      this.routes.offer(originator, this.node.sender, hops, sequence, existingMs > minimalMs ? existingMs : minimalMs)
    ) {
      this.forwarding.routeFound(originator);
    }
  }

  /** Whether this relay has a route fresh enough to answer for the destination (section 6.6, case ii). */
  private canAnswer(destination: number): boolean {
    const flags = this.node.frame[FLAGS_AT];
    const hop = this.routes.nextHop(destination);
    return (
      this.discovery === Discovery.Open &&
      (flags & DESTINATION_ONLY_FLAG) === 0 &&
      hop !== NONE &&
      hop !== this.node.sender &&
      this.routes.isVouched(destination) &&
      ((flags & UNKNOWN_SEQUENCE_FLAG) !== 0 ||
        !isAfter(read32(this.node.frame, REQUEST_DESTINATION_SEQUENCE_AT), this.routes.sequences[destination]))
    );
  }

  private relay(destination: number): void {
    const node = this.node;
    const frame = node.frame;
    frame[HOP_LIMIT_AT]--;
    if (this.discovery !== Discovery.Signed) this.raiseSequence(destination);
    if (this.proof !== undefined) {
      if (!this.proof.canExtend()) return;
      node.end = this.proof.extend(frame, 0);
    }
    const jitterMs = node.entropy.below(RELAY_JITTER_MS);
    if (this.parking.park(frame, node.end, node.sender, Parked.Delayed, BROADCAST, jitterMs) === NONE) this.broadcast();
  }

  /** Raises the request's destination sequence number to this node's, so that it carries the greatest on its way. */
  private raiseSequence(destination: number): void {
    const frame = this.node.frame;
    const held = this.routes.sequences[destination];
    if (!this.routes.isNumbered(destination)) return;
    if (
      (frame[FLAGS_AT] & UNKNOWN_SEQUENCE_FLAG) !== 0 ||
      isAfter(held, read32(frame, REQUEST_DESTINATION_SEQUENCE_AT))
    ) {
      write32(frame, REQUEST_DESTINATION_SEQUENCE_AT, held);
      frame[FLAGS_AT] &= ~UNKNOWN_SEQUENCE_FLAG;
    }
  }

  /** Relays the request in hand, which has been made ready. */
  broadcast(): void {
    this.transmitter.send(this.node.frame, this.node.end, BROADCAST, this.node.sender);
  }
}
