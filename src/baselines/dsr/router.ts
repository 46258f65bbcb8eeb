import { BROADCAST } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { SendOption, SendResult } from '../../core/outcomes.js';
import { OpenFloods } from '../../core/routing/open-floods.js';
import { RecentRequests } from '../../core/routing/recent-requests.js';
import type { Router } from '../../core/routing/router.js';
import { OPEN_FLAGS_AT } from '../../core/wire/data.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { BaselineType } from '../wire.js';
import type { DsrContext } from './context.js';
import { DsrErrors } from './errors.js';
import { DsrForwarding } from './forwarding.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, GRATUITOUS_FLAG } from './packet.js';
import { Path } from './path.js';
import { DsrRequests } from './requests.js';
import { DsrSearches } from './searches.js';
import { SentPackets } from './sent-packets.js';
import { Shortening } from './shortening.js';

function isDsrType(type: number): boolean {
  return type === MessageType.Data || (type >= BaselineType.DsrRequest && type <= BaselineType.DsrError);
}

/** DSR, as section 3 of Yau and Mitchell's paper gives it. The section numbers in this folder are that paper's. */
export class DsrRouter implements Router {
  readonly payloadBytes: number;
  readonly provesOrigins = false;
  readonly floods: OpenFloods;
  private readonly node: NodeState;
  private readonly recent: RecentRequests;
  private readonly sent: SentPackets;
  private readonly errors: DsrErrors;
  private readonly searches: DsrSearches;
  private readonly requests: DsrRequests;
  private readonly forwarding: DsrForwarding;
  private readonly shortening: Shortening;
  private readonly offer = new Path();

  constructor(private readonly dsr: DsrContext) {
    this.node = dsr.node;
    this.payloadBytes = dsr.payloadBytes;
    this.recent = new RecentRequests(dsr.node);
    this.floods = new OpenFloods(this.recent, dsr.transmitter);
    this.sent = new SentPackets(dsr.node);
    this.errors = new DsrErrors(dsr, this.sent);
    this.searches = new DsrSearches(dsr, this.errors);
    this.requests = new DsrRequests(dsr, this.recent, this.errors);
    this.forwarding = new DsrForwarding(dsr, this.searches, this.errors, this.sent);
    this.shortening = new Shortening(dsr);
  }

  receive(): void {
    if (this.node.frame[TYPE_AT] === MessageType.Broadcast) this.node.recipient.takeBroadcast();
    else this.hear(true);
  }

  /** `addressed` is false for a frame that the radio only overheard. */
  hear(addressed: boolean): void {
    const node = this.node;
    const packet = this.dsr.packet;
    const type = node.frame[TYPE_AT];
    if (!isDsrType(type)) node.drop(Drop.UnknownType);
    else if (!packet.read(node.frame, node.end)) node.drop(Drop.Malformed);
    else if (type === BaselineType.DsrRequest) this.requests.receive();
    else if (packet.position === 0) node.drop(Drop.Malformed);
    else this.hearRouted(type, addressed && packet.receiver() === node.id);
    this.searches.review();
  }

  private hearRouted(type: number, isForThis: boolean): void {
    const dsr = this.dsr;
    const node = this.node;
    const packet = dsr.packet;
    const isExternal = dsr.groups.isExternal(node.sender);
    if (type === MessageType.Data) {
      if (dsr.has(Hardening.SourceRoutes) && this.sent.isMisdirected(packet, node.sender)) this.errors.report();
      else if (!isExternal) this.hearData(isForThis);
      else if (isForThis) this.forwarding.receive();
      return;
    }
    // Another group may only offer its own border as the end of a route.
    if (isExternal && (type === BaselineType.DsrError || !isForThis || packet.position !== 1)) return;
    const passes = type === BaselineType.DsrReply ? this.hearReply(isForThis) : this.errors.believe();
    if (passes && isForThis && packet.position + 1 < packet.route.count) dsr.pass(packet, node.frame, node.sender);
  }

  private hearData(isForThis: boolean): void {
    this.dsr.cache.learn(this.dsr.packet.route, this.node.sender, false);
    if (isForThis) this.forwarding.receive();
    else this.shortening.overhear();
  }

  /** Learns the route that the reply in hand offers. Returns false if it drops the reply. */
  private hearReply(isForThis: boolean): boolean {
    const dsr = this.dsr;
    const node = this.node;
    const offer = this.offer;
    if (!offer.read(node.frame, BODY_AT, dsr.packet.bodyEnd, node.capacity)) {
      node.drop(Drop.Malformed);
      return false;
    }
    if (dsr.groups.isExternal(node.sender) && offer.last() !== node.sender) {
      node.drop(Drop.Stranger);
      return false;
    }
    const asked = isForThis && dsr.packet.destination === node.id;
    const isUnproven = dsr.has(Hardening.Shortening) && (node.frame[OPEN_FLAGS_AT] & GRATUITOUS_FLAG) !== 0;
    if (!isUnproven || (asked && this.shortening.isStable(offer))) dsr.cache.learn(offer, node.sender, asked);
    return true;
  }

  resume(): void {
    const node = this.node;
    const packet = this.dsr.packet;
    const type = node.frame[TYPE_AT];
    packet.read(node.frame, node.end);
    if (type === MessageType.Data) this.forwarding.originate(packet, node.frame);
    else {
      const to = type === BaselineType.DsrRequest ? BROADCAST : packet.receiver();
      this.dsr.transmitter.send(node.frame, node.end, to, node.sender);
    }
  }

  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    return this.forwarding.send(to, payload, length, options);
  }

  /** Section 3.3: the radio's acknowledgement is the first choice for route maintenance. */
  sendFailed(hop: number): void {
    const node = this.node;
    this.neighbourLost(hop);
    if (node.frame[TYPE_AT] === MessageType.Data && this.dsr.packet.read(node.frame, node.end))
      this.forwarding.salvage();
    else node.drop(Drop.LinkFailed);
  }

  neighbourLost(neighbour: number): void {
    this.dsr.cache.removeLink(this.node.id, neighbour);
  }

  tick(): void {
    this.searches.tick();
    if (!this.node.isHousekeeping) return;
    this.dsr.cache.housekeep();
    this.recent.housekeep();
    this.sent.housekeep();
    this.errors.housekeep();
    this.forwarding.housekeep();
    this.shortening.housekeep();
  }
}
