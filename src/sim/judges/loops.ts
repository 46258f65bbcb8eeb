/** Finds cycles of next hops among honest nodes that are on, towards honest destinations. */
import { MICROS_PER_SECOND } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { Roster } from './roster.js';

export interface RoutingLoop {
  readonly atSeconds: number;
  readonly destination: number;
  /** In the order of their next hops, from the lowest id. */
  readonly nodes: readonly number[];
}

export class LoopJudge {
  /** By destination and nodes, so that a cycle counts once however often it is seen. */
  readonly found = new Map<string, RoutingLoop>();
  /** The last walk that passed each node. */
  private readonly walkAt: Float64Array;
  private walks = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly roster: Roster,
  ) {
    this.walkAt = new Float64Array(roster.nodes);
  }

  /** A new cycle passes through the node whose route has changed. */
  check(node: number, destination: number): void {
    if (this.roster.isHonest(destination)) this.walk(node, destination, this.walks);
  }

  sweep(destination: number): void {
    if (!this.roster.isHonest(destination)) return;
    const walksBefore = this.walks;
    for (let node = 0; node < this.roster.nodes; node++) this.walk(node, destination, walksBefore);
  }

  /** Stops at a node that any walk after `walksBefore` has passed. If it was this walk, that node is on a cycle. */
  private walk(from: number, destination: number, walksBefore: number): void {
    const walk = ++this.walks;
    for (let node = from; node !== destination && this.roster.isHonest(node);) {
      if (this.walkAt[node] === walk) this.record(node, destination);
      if (this.walkAt[node] > walksBefore) return;
      this.walkAt[node] = walk;
      node = this.roster.nextHop(node, destination);
    }
  }

  private record(member: number, destination: number): void {
    const cycle = [member];
    for (let node = this.roster.nextHop(member, destination); node !== member;) {
      cycle.push(node);
      node = this.roster.nextHop(node, destination);
    }
    const lowest = cycle.indexOf(Math.min(...cycle));
    const nodes = [...cycle.slice(lowest), ...cycle.slice(0, lowest)];
    const key = `${destination}: ${nodes.join()}`;
    if (!this.found.has(key))
      this.found.set(key, { atSeconds: this.loop.nowMicros / MICROS_PER_SECOND, destination, nodes });
  }
}
