/** Watches the trust that honest nodes have in others. A revoked node is the operator's doing, and is left out. */
import { Trust } from '../../core/outcomes.js';
import { MICROS_PER_MS, toMicros } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import { pairKey } from './roster.js';
import type { Roster } from './roster.js';

export class TrustJudge {
  honestBlocked = 0;
  detectionMs: number | null = null;
  /** For a node and a neighbour: the level last seen, if it was below normal. */
  private readonly lowered = new Map<number, Trust>();

  constructor(
    private readonly loop: EventLoop,
    private readonly roster: Roster,
  ) {}

  check(node: number, subject: number): void {
    if (subject === node || subject >= this.roster.nodes || !this.roster.isHonest(node)) return;
    const level = this.roster.view(node)?.trust(subject) ?? Trust.Normal;
    const key = pairKey(node, subject);
    if (level === Trust.Normal) {
      if (this.lowered.size > 0) this.lowered.delete(key);
      return;
    }
    const before = this.lowered.get(key) ?? Trust.Normal;
    this.lowered.set(key, level);
    if (level < before && !this.roster.revoked.has(subject)) this.downgraded(subject, level);
  }

  sweep(subject: number): void {
    for (let node = 0; node < this.roster.nodes; node++) this.check(node, subject);
  }

  switchedOff(node: number): void {
    for (let subject = 0; subject < this.roster.nodes; subject++) this.lowered.delete(pairKey(node, subject));
  }

  private downgraded(subject: number, level: Trust): void {
    const attacker = this.roster.attacker(subject);
    if (attacker === undefined) {
      if (level === Trust.Blocked) this.honestBlocked++;
      return;
    }
    const sinceMicros = this.loop.nowMicros - toMicros(attacker.startSeconds);
    if (sinceMicros >= 0) this.detectionMs ??= sinceMicros / MICROS_PER_MS;
  }
}
