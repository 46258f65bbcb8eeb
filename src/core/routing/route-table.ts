import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts } from '../../platform/memory.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { NodeEvent } from '../outcomes.js';

/** The columns of the route table that every stack has, indexed by destination (RFC 3561 section 2). */
export abstract class RouteTable {
  /** The next hop of each route. It is `NONE` unless the route is valid. */
  readonly nextHops: Column;
  /**
   * The length of each route, or 0 if there has been none. It is kept when the route is lost, to size the next search.
   */
  readonly hops: Bytes;
  readonly sequences: Column;

  constructor(protected readonly node: NodeState) {
    this.nextHops = allocateShorts(node.capacity, NONE);
    this.hops = allocateBytes(node.capacity);
    this.sequences = allocateInts(node.capacity, 0);
  }

  /** The next hop at `nowMs`, or `NONE`. It changes nothing, so an observer may call it. */
  abstract nextHopAt(destination: number, nowMs: number): number;

  protected setNextHop(destination: number, hop: number, hops: number): void {
    this.nextHops[destination] = hop;
    this.hops[destination] = hops;
    this.node.application.notify(NodeEvent.RouteFound, destination, hop);
  }

  protected clearNextHop(destination: number): void {
    this.nextHops[destination] = NONE;
    this.node.application.notify(NodeEvent.RouteLost, destination, 0);
  }
}
