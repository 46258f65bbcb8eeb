import type { Bytes } from '../../../platform/contract.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import type { SendOption, SendResult } from '../../outcomes.js';
import { isHello } from '../../wire/aodv.js';
import { DATA_PAYLOAD_AT } from '../../wire/data.js';
import { MessageType, TYPE_AT } from '../../wire/frame.js';
import { OpenFloods } from '../open-floods.js';
import type { RecentRequests } from '../recent-requests.js';
import type { Router } from '../router.js';
import type { Blacklist } from './blacklist.js';
import { AodvContext } from './context.js';
import type { AodvLayers } from './context.js';
import { AodvErrors } from './errors.js';
import { AodvForwarding } from './forwarding.js';
import { AodvHellos } from './hellos.js';
import type { RebootWait } from './reboot-wait.js';
import { Refusals, isRefusal } from './refusals.js';
import { AodvReplies } from './replies.js';
import { AodvRequests } from './requests.js';
import type { AodvRoutes } from './routes.js';
import { AodvSearches } from './searches.js';

/** RFC 3561 section 6. Each of its subsections is one of the parts here. */
export class AodvRouter implements Router {
  readonly payloadBytes: number;
  readonly provesOrigins = false;
  readonly floods: OpenFloods;
  private readonly node: NodeState;
  private readonly routes: AodvRoutes;
  private readonly wait: RebootWait;
  private readonly recent: RecentRequests;
  private readonly blacklist: Blacklist;
  private readonly searches: AodvSearches;
  private readonly errors: AodvErrors;
  private readonly refusals: Refusals | undefined;
  private readonly forwarding: AodvForwarding;
  private readonly replies: AodvReplies;
  private readonly requests: AodvRequests;
  private readonly hellos: AodvHellos;

  constructor(layers: AodvLayers) {
    const context = new AodvContext(layers);
    const node = layers.node;
    const routes = layers.routes;
    const transmitter = layers.transmitter;
    this.node = node;
    this.routes = routes;
    this.wait = context.wait;
    this.recent = context.recent;
    this.blacklist = context.blacklist;
    this.payloadBytes = node.profile.frameBytes - DATA_PAYLOAD_AT;
    this.floods = new OpenFloods(this.recent, transmitter);
    this.searches = new AodvSearches(context);
    this.errors = new AodvErrors(node, routes, transmitter, this.wait);
    if (layers.additions.refusedFlows !== undefined) {
      this.refusals = new Refusals(node, routes, this.errors, transmitter, layers.additions.refusedFlows);
    }
    this.forwarding = new AodvForwarding(context, this.searches, this.errors, this.refusals);
    this.replies = new AodvReplies(context, this.forwarding);
    this.requests = new AodvRequests(context, this.replies, this.forwarding);
    this.hellos = new AodvHellos(context, this.forwarding);
    layers.neighbours.listener = this;
  }

  receive(): void {
    const type = this.node.frame[TYPE_AT];
    if (type === MessageType.Data) {
      this.hellos.noteActivity();
      this.forwarding.receive();
    } else if (type === MessageType.Request) this.requests.receive();
    else if (isHello(this.node.frame)) this.hellos.receive();
    else if (type === MessageType.Reply) this.replies.receive();
    else if (type === MessageType.ReplyAck) this.blacklist.acknowledged(this.node.sender);
    else if (type === MessageType.Broadcast) this.node.recipient.takeBroadcast();
    else if (type !== MessageType.Error) this.node.drop(Drop.UnknownType);
    else if (this.refusals !== undefined && !this.wait.active && isRefusal(this.node.frame, this.node.end))
      this.refusals.receive();
    else this.errors.receive();
  }

  resume(): void {
    if (this.node.frame[TYPE_AT] === MessageType.Request) this.requests.broadcast();
    else this.forwarding.route(this.node.frame, this.node.end, this.node.sender);
  }

  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    this.hellos.noteActivity();
    return this.forwarding.send(to, payload, length, options);
  }

  /** Serves a frame that the next hop never acknowledged, which is the fast sign of a broken link (section 6.10). */
  sendFailed(hop: number): void {
    const node = this.node;
    const isData = node.frame[TYPE_AT] === MessageType.Data;
    this.errors.linkBroke(hop, isData);
    if (isData) this.forwarding.route(node.frame, node.end, node.sender);
    else node.drop(Drop.LinkFailed);
    if (node.frame[TYPE_AT] === MessageType.Reply) this.blacklist.add(hop);
  }

  neighbourLost(neighbour: number): void {
    this.errors.linkBroke(neighbour, false);
  }

  tick(): void {
    this.wait.tick();
    this.blacklist.tick();
    this.searches.tick();
    if (!this.node.isHousekeeping) return;
    this.routes.housekeep();
    this.recent.housekeep();
    this.errors.housekeep();
    if (!this.wait.active) this.hellos.housekeep();
  }
}
