import { read32 } from '../../../platform/memory.js';
import { ACTIVE_ROUTE_TIMEOUT_MS, ALLOWED_HELLO_LOSS, HELLO_INTERVAL_MS } from '../../limits.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { OpenLink } from '../../link/open-link.js';
import type { Transmitter } from '../../link/transmitter.js';
import { BROADCAST } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import { REPLY_DESTINATION_AT, REPLY_END, REPLY_SEQUENCE_AT, readNode, writeReply } from '../../wire/aodv.js';
import { canSkipExtensions } from '../../wire/well-formed.js';
import type { AodvContext } from './context.js';
import type { AodvForwarding } from './forwarding.js';
import type { AodvRoutes } from './routes.js';

const HELLO_LIFETIME_MS = ALLOWED_HELLO_LOSS * HELLO_INTERVAL_MS;

/** RFC 3561 section 6.9: HELLO messages. The open link notices when they stop. */
export class AodvHellos {
  private activeUntilMs: number;
  private readonly node: NodeState;
  private readonly routes: AodvRoutes;
  private readonly neighbours: Neighbours;
  private readonly link: OpenLink;
  private readonly transmitter: Transmitter;
  /** Whether idle nodes and busy ones send HELLOs too. PTV needs that, since it builds its neighbour list from them. */
  private readonly always: boolean;

  constructor(
    context: AodvContext,
    private readonly forwarding: AodvForwarding,
  ) {
    const node = context.layers.node;
    this.node = node;
    this.routes = context.layers.routes;
    this.neighbours = context.layers.neighbours;
    this.link = context.layers.link;
    this.transmitter = context.layers.transmitter;
    this.always = context.layers.additions.helloAlways;
    this.activeUntilMs = node.nowMs;
  }

  /** Notes that data has come from, through or to this node, which makes it part of an active route. */
  noteActivity(): void {
    this.activeUntilMs = this.node.after(ACTIVE_ROUTE_TIMEOUT_MS);
  }

  housekeep(): void {
    const node = this.node;
    const activeMs = node.until(this.activeUntilMs);
    this.activeUntilMs = node.after(activeMs);
    const due = this.always || (activeMs > 0 && !this.link.hasBroadcast);
    this.link.hasBroadcast = false;
    if (!due) return;
    writeReply(node.txBuffer, node.id, this.routes.ownSequence, node.id, HELLO_LIFETIME_MS);
    this.transmitter.sendOneHop(REPLY_END, BROADCAST, node.id);
  }

  receive(): void {
    const node = this.node;
    if (
      readNode(node.frame, REPLY_DESTINATION_AT) !== node.sender ||
      !canSkipExtensions(node.frame, REPLY_END, node.end)
    ) {
      node.drop(Drop.Malformed);
      return;
    }
    this.neighbours.add(node.sender);
    const fresher = this.routes.offer(
      node.sender,
      node.sender,
      1,
      read32(node.frame, REPLY_SEQUENCE_AT),
      HELLO_LIFETIME_MS,
    );
    const isNew = this.routes.offerNeighbour(node.sender, HELLO_LIFETIME_MS);
    if (isNew || fresher) this.forwarding.routeFound(node.sender);
  }
}
