import { TAG_BYTES } from '../../../platform/contract.js';
import { read16, write16 } from '../../../platform/memory.js';
import type { LeveeGuard } from '../../guard/levee-guard.js';
import { DATA_HOP_LIMIT, MAX_PATH_HOPS } from '../../limits.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { Transmitter } from '../../link/transmitter.js';
import type { Inbox } from '../../messaging/inbox.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import type { Parking } from '../../queues/parking.js';
import {
  DATA_DESTINATION_AT,
  DATA_ORIGIN_AT,
  FIRST_HOP_AT,
  PINNED_COUNT_AT,
  SEALED_PAYLOAD_AT,
  sealedPayloadEnd,
} from '../../wire/data.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import type { AttestedContext } from './context.js';
import type { AttestedErrors } from './errors.js';
import type { AttestedRoutes } from './routes.js';
import type { AttestedSearches } from './searches.js';
import type { Trail } from './trail.js';

/** Relays other nodes' data, in place. */
export class AttestedForwarding {
  private readonly node: NodeState;
  private readonly routes: AttestedRoutes;
  private readonly neighbours: Neighbours;
  private readonly trail: Trail;
  private readonly guard: LeveeGuard;
  private readonly parking: Parking;
  private readonly transmitter: Transmitter;

  constructor(
    context: AttestedContext,
    private readonly searches: AttestedSearches,
    private readonly errors: AttestedErrors,
    private readonly inbox: Inbox,
  ) {
    this.node = context.layers.node;
    this.routes = context.layers.routes;
    this.neighbours = context.layers.neighbours;
    this.trail = context.trail;
    this.guard = context.layers.guard;
    this.parking = context.layers.parking;
    this.transmitter = context.layers.transmitter;
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const destination = read16(frame, DATA_DESTINATION_AT);
    if (
      node.end < SEALED_PAYLOAD_AT + TAG_BYTES ||
      destination >= node.capacity ||
      frame[PINNED_COUNT_AT] > MAX_PATH_HOPS
    ) {
      node.drop(Drop.Malformed);
      return;
    }
    const origin = read16(frame, DATA_ORIGIN_AT);
    if (origin === node.sender) {
      if (this.guard.refusedFlows.any && this.guard.refusedFlows.has(node.sender, destination)) {
        node.drop(Drop.Unwanted);
        return;
      }
      write16(frame, FIRST_HOP_AT, node.id);
    }
    if (destination === node.id) this.inbox.receive();
    else if (frame[HOP_LIMIT_AT] === 0 || frame[HOP_LIMIT_AT] > DATA_HOP_LIMIT) node.drop(Drop.HopLimit);
    else {
      frame[HOP_LIMIT_AT]--;
      if (this.guard.shares.admitData(origin)) this.route(destination);
    }
  }

  /** Sends on the frame in hand, which has been admitted. */
  route(destination: number): void {
    const node = this.node;
    const hop = node.frame[PINNED_COUNT_AT] === 0 ? this.routes.nextHops[destination] : this.pinnedHop();
    if (hop === NONE) this.stall(destination);
    else {
      this.trail.record(this.trail.digestOf(node.frame, node.end), node.sender, hop, destination);
      this.transmitter.send(node.frame, node.end, hop, node.sender);
    }
  }

  /**
   * The next hop on the pinned path of the frame in hand, or `NONE`. The path must have this node once, just after
   * the sender, which is source route verification (Yau and Mitchell, section 5.1).
   */
  private pinnedHop(): number {
    const node = this.node;
    const frame = node.frame;
    const pathAt = sealedPayloadEnd(frame, node.end) + TAG_BYTES;
    const hopAt = pathAt + 2 * frame[HOP_LIMIT_AT];
    if (pathAt < SEALED_PAYLOAD_AT + TAG_BYTES || hopAt + 4 > node.end || read16(frame, hopAt + 2) !== node.id)
      return NONE;
    if (read16(frame, hopAt + 4 === node.end ? DATA_ORIGIN_AT : hopAt + 4) !== node.sender) return NONE;
    for (let at = pathAt; at < node.end; at += 2) if (at !== hopAt + 2 && read16(frame, at) === node.id) return NONE;
    return this.neighbours.has(read16(frame, hopAt)) ? read16(frame, hopAt) : NONE;
  }

  /** Serves a frame that has no next hop. It waits for a local repair, unless none is allowed or its path is pinned. */
  stall(destination: number): void {
    const node = this.node;
    if (node.frame[PINNED_COUNT_AT] === 0 && this.startRepair(destination))
      this.parking.wait(node.frame, node.end, node.sender, destination);
    else this.errors.reject(destination);
  }

  /** Starts a local repair if one is needed and allowed. Returns whether a search is now under way. */
  private startRepair(destination: number): boolean {
    if (this.searches.isSearching(destination)) return true;
    if (!this.routes.claimRepair(destination)) return false;
    return this.searches.repair(destination);
  }
}
