import type { Bytes } from '../../../platform/contract.js';
import { allocateBytes, find } from '../../../platform/memory.js';
import {
  LOCAL_ADD_TTL,
  NET_DIAMETER,
  NET_TRAVERSAL_TIME_MS,
  REQUEST_GAP_MS,
  RREQ_RETRIES,
  TTL_INCREMENT,
  TTL_START,
  TTL_THRESHOLD,
  roundTripMs,
} from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { BROADCAST, NONE } from '../../node-id.js';
import {
  DESTINATION_ONLY_FLAG,
  GRATUITOUS_FLAG,
  REQUEST_END,
  UNKNOWN_SEQUENCE_FLAG,
  writeRequest,
} from '../../wire/aodv.js';
import { AVOID_AT } from '../../wire/discovery.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import type { PathProof } from '../path-proof.js';
import { Searches } from '../searches.js';
import { Discovery } from './additions.js';
import type { AodvContext } from './context.js';
import type { RebootWait } from './reboot-wait.js';
import type { AodvRoutes } from './routes.js';

/** In place of a broken route's hop count: the search is not a local repair. No route has 0 hops. */
export const NOT_A_REPAIR = 0;

/** Originates requests, with the expanding ring and backoff (RFC 3561 sections 6.3 and 6.4) or for a repair (6.12). */
export class AodvSearches extends Searches {
  /** By slot, the hop count of the broken route that a local repair replaces, or `NOT_A_REPAIR`. */
  private readonly brokenHops: Bytes;
  private requestId = 0;
  private readonly routes: AodvRoutes;
  private readonly transmitter: Transmitter;
  private readonly wait: RebootWait;
  private readonly discovery: Discovery;
  private readonly proof: PathProof | undefined;

  constructor(context: AodvContext) {
    super(context.layers.node, REQUEST_GAP_MS);
    const node = context.layers.node;
    this.routes = context.layers.routes;
    this.transmitter = context.layers.transmitter;
    this.wait = context.wait;
    this.discovery = context.layers.additions.discovery;
    this.proof = context.layers.additions.proof;
    this.brokenHops = allocateBytes(node.profile.flows);
  }

  /** Looks for a route for this node's own data. Returns false if there is no room for one more search. */
  search(destination: number): boolean {
    let slot = find(this.destinations, destination, 0);
    if (slot === NONE) {
      const hops = this.routes.hops[destination];
      const ttl = hops === 0 ? TTL_START : hops + TTL_INCREMENT;
      slot = this.open(destination, ttl < NET_DIAMETER ? ttl : NET_DIAMETER, 0, RREQ_RETRIES + 1);
      if (slot === NONE) return false;
    }
    // A repair that this node's own data has joined becomes a full search.
    this.attemptLimits[slot] = RREQ_RETRIES + 1;
    this.brokenHops[slot] = NOT_A_REPAIR;
    return true;
  }

  repair(destination: number, hopsFromOriginator: number): boolean {
    const hops = this.routes.hops[destination];
    // The distance may be negative: it is worked out from a hop limit, which a sender can set above any honest start.
    const half = hopsFromOriginator > 0 ? hopsFromOriginator >>> 1 : 0;
    const slot = this.open(destination, (hops > half ? hops : half) + LOCAL_ADD_TTL, 0, 1);
    if (slot !== NONE) this.brokenHops[slot] = hops;
    return slot !== NONE;
  }

  /** The hop count of the route being repaired, or `NOT_A_REPAIR`. */
  brokenHopsOf(destination: number): number {
    const slot = find(this.destinations, destination, 0);
    return slot === NONE ? NOT_A_REPAIR : this.brokenHops[slot];
  }

  protected isReady(): boolean {
    return !this.wait.active;
  }

  protected request(slot: number): number {
    const ttl = this.ttls[slot];
    this.broadcast(this.destinations[slot], ttl);
    if (ttl === NET_DIAMETER) {
      this.attempts[slot]++;
      return NET_TRAVERSAL_TIME_MS << (this.attempts[slot] - 1);
    }
    if (this.brokenHops[slot] !== NOT_A_REPAIR) this.attempts[slot]++;
    this.ttls[slot] = ttl + TTL_INCREMENT > TTL_THRESHOLD ? NET_DIAMETER : ttl + TTL_INCREMENT;
    return roundTripMs(ttl);
  }

  private broadcast(destination: number, ttl: number): void {
    const node = this.node;
    const routes = this.routes;
    routes.nextHop(destination);
    routes.ownSequence = (routes.ownSequence + 1) | 0;
    this.requestId = (this.requestId + 1) | 0;
    const mode = this.discovery === Discovery.Open ? GRATUITOUS_FLAG : DESTINATION_ONLY_FLAG;
    const flags = routes.isNumbered(destination) ? mode : mode | UNKNOWN_SEQUENCE_FLAG;
    writeRequest(
      node.txBuffer,
      flags,
      this.requestId,
      destination,
      routes.sequences[destination],
      node.id,
      routes.ownSequence,
    );
    node.txBuffer[HOP_LIMIT_AT] = ttl;
    if (this.proof !== undefined) this.proof.signRequest(0, AVOID_AT);
    const end = this.proof === undefined ? REQUEST_END : this.proof.extend(node.txBuffer, 0);
    this.transmitter.send(node.txBuffer, end, BROADCAST, node.id);
  }
}
