import type { Column } from '../../../platform/contract.js';
import { find, read32 } from '../../../platform/memory.js';
import { allocateBuckets, spend, sweepBuckets } from '../../buckets.js';
import { ERROR_BURST_MS, ERROR_COST_MS, MAX_REPAIR_TTL } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { BROADCAST, NONE } from '../../node-id.js';
import { isAfter } from '../../node-state.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import {
  ERROR_COUNT_AT,
  ERROR_ENTRIES_AT,
  ERROR_ENTRY_BYTES,
  FLAGS_AT,
  NO_DELETE_FLAG,
  appendUnreachable,
  errorEnd,
  readNode,
  writeHead,
} from '../../wire/aodv.js';
import { MessageType } from '../../wire/frame.js';
import type { RebootWait } from './reboot-wait.js';
import { joinPrecursors } from './routes.js';
import type { AodvRoutes } from './routes.js';

/** The sequence number in a RERR from a node that holds none for the destination. */
export const UNKNOWN_SEQUENCE = 0;

/** RFC 3561 section 6.11: route errors. */
export class AodvErrors {
  private readonly bucket: Column;
  /** Who must hear the error in the transmit buffer. */
  private audience = NONE;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AodvRoutes,
    private readonly transmitter: Transmitter,
    private readonly wait: RebootWait,
  ) {
    this.bucket = allocateBuckets(node, 1);
  }

  /**
   * Breaks the routes through a neighbour, which is case (i). With `repair`, routes near their destination are only
   * marked, and are reported if the repair fails.
   */
  linkBroke(neighbour: number, repair: boolean): void {
    const routes = this.routes;
    this.begin(0);
    for (let to = find(routes.nextHops, neighbour, 0); to !== NONE; to = find(routes.nextHops, neighbour, to + 1)) {
      if (routes.nextHop(to) === NONE) continue;
      routes.breakRoute(to);
      if (repair && routes.hops[to] <= MAX_REPAIR_TTL) routes.markRepairable(to);
      else this.addEntry(to);
    }
    this.flush();
  }

  /**
   * Reports data that has no route, which is case (ii), or a repair that failed. `upstream` is told as well as the
   * precursors, since it plainly is one.
   */
  noRoute(destination: number, upstream: number): void {
    this.begin(0);
    if (this.wait.active) {
      appendUnreachable(this.node.txBuffer, destination, UNKNOWN_SEQUENCE);
      this.audience = BROADCAST;
    } else {
      this.routes.addPrecursor(destination, upstream);
      this.addEntry(destination);
    }
    this.flush();
  }

  /** Reports that a repair has made the route longer (section 6.12). */
  lengthened(destination: number): void {
    this.begin(NO_DELETE_FLAG);
    this.addEntry(destination);
    this.flush();
  }

  /**
   * Serves the RERR in hand, which is case (iii). It takes only a greater sequence number, and only from the next hop,
   * because that reading of the RFC has been proved free of loops.
   */
  receive(): void {
    const node = this.node;
    const routes = this.routes;
    const keep = node.frame[FLAGS_AT] & NO_DELETE_FLAG;
    this.begin(keep);
    for (let at = ERROR_ENTRIES_AT; at < errorEnd(node.frame); at += ERROR_ENTRY_BYTES) {
      const destination = readNode(node.frame, at);
      const sequence = read32(node.frame, at + 4);
      if (routes.nextHop(destination) !== node.sender) continue;
      if (keep === 0) {
        if (sequence === UNKNOWN_SEQUENCE || !routes.isNumbered(destination)) routes.breakRoute(destination);
        else if (isAfter(sequence, routes.sequences[destination])) routes.invalidate(destination, sequence);
        else continue;
      }
      this.addEntry(destination);
    }
    if (!this.wait.active) this.flush();
  }

  /** Charges one error to RERR_RATELIMIT and returns true, or counts it as dropped and returns false. */
  admitError(): boolean {
    if (spend(this.node, this.bucket, 0, ERROR_COST_MS, ERROR_BURST_MS)) return true;
    this.node.drop(Drop.RateLimited);
    return false;
  }

  housekeep(): void {
    sweepBuckets(this.node, this.bucket, 1);
  }

  private begin(flags: number): void {
    writeHead(this.node.txBuffer, MessageType.Error, flags);
    this.audience = NONE;
  }

  private addEntry(destination: number): void {
    const txBuffer = this.node.txBuffer;
    const precursors = this.routes.precursors[destination];
    if (precursors === NONE) return;
    if (errorEnd(txBuffer) + ERROR_ENTRY_BYTES > this.node.profile.frameBytes) {
      this.flush();
      this.begin(txBuffer[FLAGS_AT]);
    }
    appendUnreachable(txBuffer, destination, this.routes.sequences[destination]);
    this.audience = joinPrecursors(this.audience, precursors);
    if (txBuffer[FLAGS_AT] !== NO_DELETE_FLAG) this.routes.precursors[destination] = NONE;
  }

  private flush(): void {
    const txBuffer = this.node.txBuffer;
    if (txBuffer[ERROR_COUNT_AT] > 0 && this.admitError())
      this.transmitter.sendOneHop(errorEnd(txBuffer), this.audience, this.node.id);
  }
}
