import { TAG_BYTES } from '../../../platform/contract.js';
import type { Bytes } from '../../../platform/contract.js';
import { read16 } from '../../../platform/memory.js';
import { FAILED_LINK_HOPS } from '../../limits.js';
import { Envelopes } from '../../messaging/envelopes.js';
import { Inbox } from '../../messaging/inbox.js';
import type { NodeState } from '../../node-state.js';
import { Drop, SendResult } from '../../outcomes.js';
import type { SendOption } from '../../outcomes.js';
import { DATA_DESTINATION_AT, PINNED_COUNT_AT, SEALED_PAYLOAD_AT } from '../../wire/data.js';
import { FORMAT_AT, Format, HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../wire/frame.js';
import type { Router } from '../router.js';
import { Attestations } from './attestations.js';
import { AttestedContext } from './context.js';
import type { AttestedLayers } from './context.js';
import { AttestedErrors } from './errors.js';
import { AttestedFloods } from './floods.js';
import { FlowWatch } from './flow-watch.js';
import { AttestedForwarding } from './forwarding.js';
import type { LinkQuality } from './link-quality.js';
import { Outbox } from './outbox.js';
import { Probes } from './probes.js';
import { Receipts } from './receipts.js';
import type { RequestLedger } from './request-ledger.js';
import { AttestedRequests } from './requests.js';
import type { AttestedRoutes } from './routes.js';
import { AttestedSearches } from './searches.js';
import type { Suspects } from './suspects.js';

/** AODV in which a route rests only on its destination's word, and a source checks that its data arrives. */
export class AttestedRouter implements Router {
  readonly payloadBytes: number;
  readonly provesOrigins = true;
  readonly floods: AttestedFloods;
  private readonly node: NodeState;
  private readonly routes: AttestedRoutes;
  readonly ledger: RequestLedger;
  private readonly quality: LinkQuality;
  private readonly suspects: Suspects;
  private readonly searches: AttestedSearches;
  private readonly probes: Probes;
  private readonly watch: FlowWatch;
  private readonly errors: AttestedErrors;
  private readonly receipts: Receipts;
  readonly envelopes: Envelopes;
  private readonly outbox: Outbox;
  private readonly forwarding: AttestedForwarding;
  private readonly attestations: Attestations;
  private readonly requests: AttestedRequests;

  constructor(layers: AttestedLayers) {
    const context = new AttestedContext(layers);
    const node = layers.node;
    const routes = layers.routes;
    const guard = layers.guard;
    const transmitter = layers.transmitter;
    const boot = layers.sessions.boot.current;
    const trail = context.trail;
    const pins = context.pins;
    this.node = node;
    this.routes = routes;
    this.ledger = context.ledger;
    this.quality = context.quality;
    this.suspects = context.suspects;
    this.payloadBytes = node.profile.frameBytes - SEALED_PAYLOAD_AT - 2 * TAG_BYTES;
    this.floods = new AttestedFloods(node, this.ledger, guard.shares, context.spreader);
    this.searches = new AttestedSearches(context);
    this.probes = new Probes(node, pins, this.suspects, this.quality, trail, layers.parking, transmitter);
    this.watch = new FlowWatch(node, routes, pins, this.probes, this.searches, trail, guard.pressure);
    this.errors = new AttestedErrors(node, routes, trail, this.watch, transmitter);
    this.receipts = new Receipts(node, trail, this.watch, pins, this.probes, this.quality, guard, transmitter);
    this.envelopes = new Envelopes(node, boot, routes);
    this.outbox = new Outbox(context, this.searches, this.watch, this.errors, this.envelopes);
    const inbox = new Inbox(node, boot, layers.sessions, trail, this.receipts, guard.refusedFlows);
    this.forwarding = new AttestedForwarding(context, this.searches, this.errors, inbox);
    this.attestations = new Attestations(context, this.searches, this.outbox);
    this.requests = new AttestedRequests(context, this.attestations);
    layers.neighbours.listener = this;
  }

  receive(): void {
    const type = this.node.frame[TYPE_AT];
    if (type === MessageType.SealedData) this.forwarding.receive();
    else if (type === MessageType.Request) this.requests.receive();
    else if (type === MessageType.Broadcast) this.node.recipient.takeBroadcast();
    // The only other broadcast that the link passes is a HELLO.
    else if (this.node.frame[FORMAT_AT] === Format.TaggedBroadcast) this.quality.heardHello();
    else if (type === MessageType.Receipt) this.receipts.receive();
    else if (type === MessageType.Reply) this.attestations.receive();
    else if (type === MessageType.Error) this.errors.receive();
    else if (type === MessageType.Probe) this.receipts.receiveProbe();
    else this.node.drop(Drop.UnknownType);
  }

  resume(): void {
    const node = this.node;
    if (node.frame[TYPE_AT] === MessageType.Request) this.requests.serve();
    else if (node.sender === node.id) this.outbox.dispatch(node.frame, node.end);
    else this.forwarding.route(read16(node.frame, DATA_DESTINATION_AT));
  }

  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    this.watch.review(to);
    return this.outbox.dispatch(this.node.txBuffer, this.envelopes.write(to, payload, length, options))
      ? SendResult.Accepted
      : SendResult.Full;
  }

  sendFailed(hop: number): void {
    const node = this.node;
    if (this.routes.linkBroke(hop) || !this.quality.isDoubted(hop)) this.quality.failed(hop);
    if (node.frame[TYPE_AT] !== MessageType.SealedData) node.drop(Drop.LinkFailed);
    else if (node.frame[PINNED_COUNT_AT] === 0) this.retry();
    else if (node.sender !== node.id) this.forwarding.stall(read16(node.frame, DATA_DESTINATION_AT));
    else if (this.outbox.firstHopFailed(hop)) this.resume();
  }

  /**
   * Routes a failed data frame again, at a cost to its hop limit. Where acknowledgements are jammed, each search finds
   * a link and each link fails, so a frame's tries must end.
   */
  private retry(): void {
    const node = this.node;
    if (node.frame[HOP_LIMIT_AT] < FAILED_LINK_HOPS) node.drop(Drop.LinkFailed);
    else {
      node.frame[HOP_LIMIT_AT] -= FAILED_LINK_HOPS;
      this.resume();
    }
  }

  neighbourLost(neighbour: number): void {
    this.routes.linkBroke(neighbour);
    this.quality.lost(neighbour);
  }

  tick(): void {
    this.probes.tick();
    this.searches.tick();
    if (!this.node.isHousekeeping) return;
    this.ledger.housekeep();
    this.suspects.housekeep();
    this.watch.housekeep();
    this.errors.housekeep();
  }
}
