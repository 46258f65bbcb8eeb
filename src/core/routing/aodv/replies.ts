import type { Bytes } from '../../../platform/contract.js';
import { read32 } from '../../../platform/memory.js';
import { ACTIVE_ROUTE_TIMEOUT_MS, DELETE_PERIOD_MS, MY_ROUTE_TIMEOUT_MS, NET_DIAMETER } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import {
  ACK_REQUIRED_FLAG,
  FLAGS_AT,
  GRATUITOUS_FLAG,
  HOP_COUNT_AT,
  REPLY_ACK_END,
  REPLY_DESTINATION_AT,
  REPLY_END,
  REPLY_LIFETIME_AT,
  REPLY_ORIGINATOR_AT,
  REPLY_SEQUENCE_AT,
  REQUEST_DESTINATION_SEQUENCE_AT,
  UNKNOWN_SEQUENCE_FLAG,
  readNode,
  writeHead,
  writeReply,
} from '../../wire/aodv.js';
import { attestedHops, attestedNode, hasAttestation } from '../../wire/discovery.js';
import { HOP_LIMIT_AT, MessageType } from '../../wire/frame.js';
import { canSkipExtensions } from '../../wire/well-formed.js';
import type { PathProof } from '../path-proof.js';
import type { Blacklist } from './blacklist.js';
import type { AodvContext } from './context.js';
import type { AodvForwarding } from './forwarding.js';
import type { RebootWait } from './reboot-wait.js';
import type { AodvRoutes } from './routes.js';

/** RFC 3561 sections 6.6 and 6.7: generating, receiving and forwarding replies. */
export class AodvReplies {
  private readonly node: NodeState;
  private readonly routes: AodvRoutes;
  private readonly blacklist: Blacklist;
  private readonly transmitter: Transmitter;
  private readonly wait: RebootWait;
  private readonly proof: PathProof | undefined;

  constructor(
    context: AodvContext,
    private readonly forwarding: AodvForwarding,
  ) {
    this.node = context.layers.node;
    this.routes = context.layers.routes;
    this.blacklist = context.blacklist;
    this.transmitter = context.layers.transmitter;
    this.wait = context.wait;
    this.proof = context.layers.additions.proof;
  }

  /** Raises this node's sequence number to the one in the request in hand, if that is later (sections 6.1 and 6.13). */
  catchUp(): void {
    const frame = this.node.frame;
    const wanted = read32(frame, REQUEST_DESTINATION_SEQUENCE_AT);
    if ((frame[FLAGS_AT] & UNKNOWN_SEQUENCE_FLAG) === 0 && isAfter(wanted, this.routes.ownSequence))
      this.routes.ownSequence = wanted;
  }

  /** Answers the request in hand as its destination (section 6.6.1). */
  answerAsDestination(originator: number): void {
    const node = this.node;
    writeReply(node.txBuffer, node.id, this.routes.ownSequence, originator, MY_ROUTE_TIMEOUT_MS);
    node.txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    if (this.proof === undefined) this.transmit(node.txBuffer, REPLY_END, this.routes.nextHop(originator));
    else this.transmit(node.txBuffer, this.proof.signReply(0, 0), node.sender);
  }

  /**
   * Answers the request in hand from this node's route, and tells the destination if asked (sections 6.6.2 and 6.6.3).
   */
  answerAsRelay(originator: number, destination: number): void {
    this.sendRoute(destination, originator);
    this.routes.addPrecursor(originator, this.routes.nextHop(destination));
    if ((this.node.frame[FLAGS_AT] & GRATUITOUS_FLAG) !== 0) this.sendRoute(originator, destination);
  }

  /** Sends `recipient` a reply with this node's route to `subject`. */
  private sendRoute(subject: number, recipient: number): void {
    const routes = this.routes;
    const txBuffer = this.node.txBuffer;
    writeReply(txBuffer, subject, routes.sequences[subject], recipient, routes.remainingMs(subject));
    txBuffer[HOP_COUNT_AT] = routes.hops[subject];
    txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    this.transmit(txBuffer, REPLY_END, routes.nextHop(recipient));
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
    const destination = readNode(frame, REPLY_DESTINATION_AT);
    const originator = readNode(frame, REPLY_ORIGINATOR_AT);
    const lifetimeMs = read32(frame, REPLY_LIFETIME_AT);
    if ((frame[FLAGS_AT] & ACK_REQUIRED_FLAG) !== 0) {
      writeHead(node.txBuffer, MessageType.ReplyAck, 0);
      this.transmitter.sendOneHop(REPLY_ACK_END, node.sender, node.id);
    }
    frame[HOP_COUNT_AT]++;
    // A route that outlived DELETE_PERIOD unused could outlive its next hop's memory of it.
    const grantedMs = lifetimeMs < 0 || lifetimeMs > DELETE_PERIOD_MS ? DELETE_PERIOD_MS : lifetimeMs;
    if (routes.offer(destination, node.sender, frame[HOP_COUNT_AT], read32(frame, REPLY_SEQUENCE_AT), grantedMs)) {
      this.forwarding.routeFound(destination);
    }
    if (routes.offerNeighbour(node.sender, ACTIVE_ROUTE_TIMEOUT_MS)) this.forwarding.routeFound(node.sender);
    if (originator !== node.id && !this.wait.active) this.forward(destination, originator);
  }

  /** Why the frame in hand must be dropped, or `undefined` if it may be served. */
  private findFault(): Drop | undefined {
    const node = this.node;
    if (node.frame[HOP_COUNT_AT] >= NET_DIAMETER) return Drop.HopLimit;
    if (readNode(node.frame, REPLY_DESTINATION_AT) === node.id) return Drop.Unsolicited;
    if (this.proof === undefined)
      return canSkipExtensions(node.frame, REPLY_END, node.end) ? undefined : Drop.Malformed;
    return hasAttestation(node.frame, node.end) && this.proof.verifyReply() ? undefined : Drop.Forged;
  }

  /**
   * Passes the reply in hand on, even if it changed nothing here. Otherwise a second source could never learn a route
   * that is in use.
   */
  private forward(destination: number, originator: number): void {
    const frame = this.node.frame;
    const routes = this.routes;
    let hop = routes.nextHop(originator);
    if (hop !== NONE) routes.extend(originator, ACTIVE_ROUTE_TIMEOUT_MS);
    // The tags are for the nodes that the request passed, wherever the reverse route points by now.
    if (this.proof !== undefined)
      hop = frame[HOP_COUNT_AT] < attestedHops(frame) ? attestedNode(frame, frame[HOP_COUNT_AT] + 1) : NONE;
    if (!this.node.isNode(hop) || routes.nextHop(destination) === NONE || frame[HOP_LIMIT_AT] <= 1) {
      this.node.drop(Drop.NoRoute);
      return;
    }
    routes.addPrecursor(routes.nextHop(destination), hop);
    frame[HOP_LIMIT_AT]--;
    this.transmit(frame, this.node.end, hop);
  }

  private transmit(frame: Bytes, end: number, hop: number): void {
    const destination = readNode(frame, REPLY_DESTINATION_AT);
    if (destination !== this.node.id) this.routes.addPrecursor(destination, hop);
    frame[FLAGS_AT] = this.blacklist.expectAck(hop) ? ACK_REQUIRED_FLAG : 0;
    this.transmitter.send(frame, end, hop, this.node.sender);
  }
}
