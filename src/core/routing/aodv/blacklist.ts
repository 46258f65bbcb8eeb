import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes } from '../../../platform/memory.js';
import { BLACKLIST_TIMEOUT_MS, roundTripMs } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';

/** The links that may work one way only, and the RREP-ACK that clears them (RFC 3561 section 6.8). */
export class Blacklist {
  private readonly endsMs: Column;
  /** By neighbour, 1 if it has missed a reply and acknowledged none since. */
  private readonly doubted: Bytes;
  private awaited = NONE;
  private awaitedByMs = 0;

  constructor(private readonly node: NodeState) {
    this.endsMs = node.allocateTimes(node.capacity);
    this.doubted = allocateBytes(node.capacity);
  }

  has(neighbour: number): boolean {
    return this.node.until(this.endsMs[neighbour]) > 0;
  }

  add(neighbour: number): void {
    this.endsMs[neighbour] = this.node.after(BLACKLIST_TIMEOUT_MS);
    this.doubted[neighbour] = 1;
  }

  /**
   * Starts to wait for a RREP-ACK from a doubted neighbour, and returns whether the reply should carry the A flag. One
   * acknowledgement is awaited at a time.
   */
  expectAck(neighbour: number): boolean {
    if (this.doubted[neighbour] === 0 || this.awaited !== NONE) return false;
    this.awaited = neighbour;
    // NEXT_HOP_WAIT allows nothing for this node's own queue.
    this.awaitedByMs = this.node.after(roundTripMs(1));
    this.node.armTimer(this.awaitedByMs);
    return true;
  }

  acknowledged(neighbour: number): void {
    if (neighbour !== this.awaited) return;
    this.doubted[neighbour] = 0;
    this.awaited = NONE;
  }

  tick(): void {
    if (this.node.isHousekeeping) this.node.refreshExpired(this.endsMs, this.node.capacity);
    if (this.awaited === NONE || !this.node.isDueElseArm(this.awaitedByMs)) return;
    this.add(this.awaited);
    this.awaited = NONE;
  }
}
