import type { Bytes } from '../../../platform/contract.js';
import { copy, read16 } from '../../../platform/memory.js';
import { NET_DIAMETER } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop, NodeEvent, SendOption, SendResult } from '../../outcomes.js';
import type { Parking } from '../../queues/parking.js';
import {
  DATA_DESTINATION_AT,
  DATA_ORIGIN_AT,
  DATA_PAYLOAD_AT,
  OPEN_FLAGS_AT,
  TRANSFER_FLAG,
  writeDataHead,
} from '../../wire/data.js';
import { HOP_LIMIT_AT, MessageType } from '../../wire/frame.js';
import type { SearchListener } from '../searches.js';
import type { AodvContext } from './context.js';
import type { AodvErrors } from './errors.js';
import type { RebootWait } from './reboot-wait.js';
import type { Refusals } from './refusals.js';
import type { AodvRoutes } from './routes.js';
import { NOT_A_REPAIR } from './searches.js';
import type { AodvSearches } from './searches.js';

/** Carries data under RFC 3561: forwarding (section 6.2), buffering (6.3) and local repair (6.12). */
export class AodvForwarding implements SearchListener {
  private readonly node: NodeState;
  private readonly routes: AodvRoutes;
  private readonly parking: Parking;
  private readonly transmitter: Transmitter;
  private readonly wait: RebootWait;

  constructor(
    context: AodvContext,
    private readonly searches: AodvSearches,
    private readonly errors: AodvErrors,
    private readonly refusals: Refusals | undefined,
  ) {
    this.node = context.layers.node;
    this.routes = context.layers.routes;
    this.parking = context.layers.parking;
    this.transmitter = context.layers.transmitter;
    this.wait = context.wait;
    searches.listener = this;
  }

  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult {
    const txBuffer = this.node.txBuffer;
    writeDataHead(txBuffer, MessageType.Data, this.node.id, to);
    if ((options & SendOption.Transfer) !== 0) txBuffer[OPEN_FLAGS_AT] = TRANSFER_FLAG;
    copy(txBuffer, DATA_PAYLOAD_AT, payload, 0, length);
    txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    return this.route(txBuffer, DATA_PAYLOAD_AT + length, this.node.id) ? SendResult.Accepted : SendResult.Full;
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const origin = read16(frame, DATA_ORIGIN_AT);
    const destination = read16(frame, DATA_DESTINATION_AT);
    this.routes.use(origin, node.sender);
    this.routes.use(node.sender, node.sender);
    if (this.refusals !== undefined && this.refusals.isRefused(origin, destination)) node.drop(Drop.Unwanted);
    else if (destination === node.id) {
      const wanted = node.recipient.take(origin, DATA_PAYLOAD_AT, node.end, frame[OPEN_FLAGS_AT]);
      if (this.refusals !== undefined && !wanted) this.refusals.refuse(origin);
    } else if (this.wait.active) {
      this.wait.restart();
      this.dropUnroutable(destination, node.sender);
    } else if (frame[HOP_LIMIT_AT] <= 1) node.drop(Drop.HopLimit);
    else {
      frame[HOP_LIMIT_AT]--;
      this.route(frame, node.end, node.sender);
    }
  }

  /**
   * Sends a data frame on or buffers it, and returns false if it was dropped. `sender` is the neighbour that it came
   * from, or this node.
   */
  route(frame: Bytes, end: number, sender: number): boolean {
    const routes = this.routes;
    const destination = read16(frame, DATA_DESTINATION_AT);
    const hop = routes.nextHop(destination);
    if (hop !== NONE) {
      routes.use(destination, hop);
      routes.use(hop, hop);
      return this.transmitter.send(frame, end, hop, sender);
    }
    if (!this.startSearch(destination, sender, NET_DIAMETER - frame[HOP_LIMIT_AT])) {
      this.dropUnroutable(destination, sender);
      return false;
    }
    if (sender !== this.node.id) routes.addPrecursor(destination, sender);
    return this.parking.wait(frame, end, sender, destination);
  }

  /** Starts a search for this node's own data, or a repair for another's. Returns whether one is now under way. */
  private startSearch(destination: number, sender: number, hopsTravelled: number): boolean {
    if (sender === this.node.id) return this.searches.search(destination);
    if (this.searches.isSearching(destination)) return true;
    if (!this.routes.isRepairable(destination)) return false;
    return this.searches.repair(destination, hopsTravelled);
  }

  private dropUnroutable(destination: number, sender: number): void {
    if (sender !== this.node.id) {
      this.routes.use(destination, sender);
      this.errors.noRoute(destination, sender);
    }
    this.node.drop(Drop.NoRoute);
  }

  /**
   * Ends the search for a destination and releases its data, whichever message made the route (sections 6.3 and 6.12).
   */
  routeFound(destination: number): void {
    const brokenHops = this.searches.brokenHopsOf(destination);
    if (!this.searches.finish(destination)) return;
    if (brokenHops !== NOT_A_REPAIR && this.routes.hops[destination] > brokenHops) this.errors.lengthened(destination);
    this.parking.release(destination);
  }

  searchFailed(destination: number): void {
    const node = this.node;
    let own = false;
    while (this.parking.takeWaiting(destination)) {
      node.drop(Drop.NoRoute);
      if (node.sender === node.id) own = true;
    }
    if (own) node.application.notify(NodeEvent.Unreachable, destination, 0);
    this.routes.use(destination, node.id);
    this.errors.noRoute(destination, NONE);
  }
}
