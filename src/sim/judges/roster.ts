/** What the judges know to be true of the nodes, and their read-only view of each. */
import type { Endpoint } from '../../core/endpoint.js';
import { NONE } from '../../core/node-id.js';
import { toMicros } from '../event-loop.js';
import type { Attacker } from '../scenario.js';

export type View = Pick<Endpoint, 'nextHop' | 'hopCount' | 'sequence' | 'trust'>;

export interface Watched {
  /** Undefined while the node is off. */
  readonly endpoint: View | undefined;
  nowMs(): number;
}

/** Ids are 16 bits on the air. */
const IDS = 0x1_0000;

/** One number for two ids, to key a map with. */
export function pairKey(a: number, b: number): number {
  return a * IDS + b;
}

export class Roster {
  /** The nodes that the operator has revoked. */
  readonly revoked = new Set<number>();
  private readonly attackers: (Attacker | undefined)[];

  constructor(
    readonly nodes: number,
    attackers: readonly Attacker[],
    private readonly boards: readonly Watched[],
  ) {
    this.attackers = Array.from({ length: nodes }, (): undefined => undefined);
    for (const attacker of attackers) this.attackers[attacker.node] = attacker;
  }

  attacker(node: number): Attacker | undefined {
    return node >= 0 && node < this.nodes ? this.attackers[node] : undefined;
  }

  /** False for an id that no board has, and for an attacker before and after its attack too. */
  isHonest(node: number): boolean {
    return node >= 0 && node < this.nodes && this.attackers[node] === undefined;
  }

  isAttacking(node: number, atMicros: number): boolean {
    const attacker = this.attacker(node);
    return (
      attacker !== undefined && atMicros >= toMicros(attacker.startSeconds) && atMicros < toMicros(attacker.stopSeconds)
    );
  }

  view(node: number): View | undefined {
    return this.boards[node].endpoint;
  }

  nextHop(node: number, destination: number): number {
    const board = this.boards[node];
    return board.endpoint === undefined ? NONE : board.endpoint.nextHop(destination, board.nowMs());
  }
}
