import type { Column } from '../../platform/contract.js';
import { allocateShorts } from '../../platform/memory.js';
import { ALARM_MS, HISTORY_MAX } from '../limits.js';
import type { NodeState } from '../node-state.js';

/** The count of a source that has been condemned. */
const HOSTILE = -1;
/** The count of a source that has sent nothing useful yet, or has been pardoned. */
const NEWCOMER = 0;

/** FT-AODV's traffic history list (Singh, Raj and Chatterjee, section 4): who has carried useful data, and how much. */
export class TrafficHistory {
  /** Whether a request flood has been seen lately. */
  alarmed = false;
  /** By source, the useful frames that it has sent, or `HOSTILE`. This is the paper's D_packet. */
  private readonly useful: Column;
  private total = 0;
  private sources = 0;
  private alarmEndsMs = 0;

  constructor(private readonly node: NodeState) {
    this.useful = allocateShorts(node.capacity, NEWCOMER);
  }

  /**
   * Whether a source has reached the paper's Threshold_Reliable, which here is half the mean of all that have a
   * history.
   */
  isReliable(source: number): boolean {
    return (
      source === this.node.id ||
      (this.useful[source] > NEWCOMER && 2 * this.useful[source] * this.sources >= this.total)
    );
  }

  isHostile(source: number): boolean {
    return this.useful[source] === HOSTILE;
  }

  credit(source: number): void {
    if (this.useful[source] === HISTORY_MAX) return;
    if (this.useful[source] <= NEWCOMER) {
      this.useful[source] = NEWCOMER;
      this.sources++;
    }
    this.useful[source]++;
    this.total++;
  }

  /** Wipes out a source's history. */
  condemn(source: number): void {
    if (this.useful[source] > NEWCOMER) {
      this.total -= this.useful[source];
      this.sources--;
    }
    this.useful[source] = HOSTILE;
  }

  /** Lets a condemned source start again as a newcomer. */
  pardon(source: number): void {
    this.useful[source] = NEWCOMER;
  }

  alarm(): void {
    this.alarmed = true;
    this.alarmEndsMs = this.node.after(ALARM_MS);
  }

  housekeep(): void {
    if (this.node.until(this.alarmEndsMs) === 0) this.alarmed = false;
  }
}
