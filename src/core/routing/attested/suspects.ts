import type { Column } from '../../../platform/contract.js';
import { allocateShorts, find, write16 } from '../../../platform/memory.js';
import { AVOID_LINKS_FROM_ATTEMPT, AVOID_NOTHING_FROM_ATTEMPT, SHUN_MS, SUSPECTS, SUSPICION_MS } from '../../limits.js';
import { NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { NodeEvent } from '../../outcomes.js';
import { AVOID_AT, AVOID_ENTRY_BYTES } from '../../wire/discovery.js';

/**
 * The links on which this node's own data was lost. Either end may be the liar, so suspicion only steers this node's
 * searches, and fades. The oldest gives way to a new one.
 */
export class Suspects {
  /** Two ids a link, the end nearer to this node first. */
  private readonly ends: Column;
  private readonly fadesMs: Column;
  private cursor = 0;

  constructor(private readonly node: NodeState) {
    this.ends = allocateShorts(2 * SUSPECTS, NONE);
    this.fadesMs = node.allocateTimes(SUSPECTS);
  }

  add(near: number, far: number): void {
    let slot = 0;
    while (slot < SUSPECTS && (this.ends[2 * slot] !== near || this.ends[2 * slot + 1] !== far)) slot++;
    if (slot === SUSPECTS) {
      slot = this.cursor;
      this.cursor = (slot + 1) % SUSPECTS;
    }
    this.ends[2 * slot] = near;
    this.ends[2 * slot + 1] = far;
    this.fadesMs[slot] = this.node.after(SUSPICION_MS);
    this.node.application.notify(NodeEvent.LinkSuspected, near, far);
  }

  /**
   * Writes what a search should avoid into the request in the transmit buffer, and returns where it ends. A dropper has many
   * links, so going round nodes is quickest, but an honest end may be the only way through. So each attempt asks less.
   */
  writeAvoidList(destination: number, attempt: number): number {
    let at = AVOID_AT;
    for (let i = 0; i < 2 * SUSPECTS && attempt < AVOID_NOTHING_FROM_ATTEMPT; i += 2) {
      const near = this.ends[i];
      const far = this.ends[i + 1];
      if (near === NONE) continue;
      const recent = this.node.until(this.fadesMs[i >>> 1]) > SUSPICION_MS - SHUN_MS;
      const both = attempt === 0 && recent;
      const start = at;
      // The end that is on another suspected link too, or else each end in turn.
      const nearFirst = this.isRepeated(near) === this.isRepeated(far) ? (attempt & 1) === 0 : this.isRepeated(near);
      if (attempt < AVOID_LINKS_FROM_ATTEMPT && (recent || this.isRepeated(near) || this.isRepeated(far))) {
        if ((both || nearFirst) && near !== this.node.id && near !== destination)
          at = this.writeAvoided(at, near, near);
        if ((both || !nearFirst) && far !== this.node.id && far !== destination) at = this.writeAvoided(at, far, far);
      }
      if (at === start) at = this.writeAvoided(at, near, far);
    }
    return at;
  }

  /** The link from `a` to `b`, or a whole node if the two ids are the same. */
  writeAvoided(at: number, a: number, b: number): number {
    write16(this.node.txBuffer, at, a);
    write16(this.node.txBuffer, at + 2, b);
    return at + AVOID_ENTRY_BYTES;
  }

  /** No path goes round every suspect, so one is innocent. The likeliest is the one that has been quiet longest. */
  pardonOldest(): void {
    let oldest = NONE;
    for (let slot = 0; slot < SUSPECTS; slot++) {
      if (this.ends[2 * slot] !== NONE && (oldest === NONE || isAfter(this.fadesMs[oldest], this.fadesMs[slot])))
        oldest = slot;
    }
    if (oldest !== NONE) this.fadesMs[oldest] = this.node.nowMs;
  }

  private isRepeated(id: number): boolean {
    return find(this.ends, id, find(this.ends, id, 0) + 1) !== NONE;
  }

  housekeep(): void {
    for (let slot = 0; slot < SUSPECTS; slot++) {
      if (this.ends[2 * slot] === NONE || this.node.until(this.fadesMs[slot]) > 0) continue;
      this.ends[2 * slot] = NONE;
      this.ends[2 * slot + 1] = NONE;
    }
  }
}
