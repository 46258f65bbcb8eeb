import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, read16, read32 } from '../../platform/memory.js';
import { PROBATION_SECONDS, RREQ_RATELIMIT, SECOND_MS } from '../limits.js';
import type { NodeState } from '../node-state.js';
import { Drop, NodeEvent, Trust } from '../outcomes.js';
import { REQUEST_ID_AT, REQUEST_ORIGINATOR_AT, readNode } from '../wire/aodv.js';
import { DATA_ORIGIN_AT } from '../wire/data.js';
import { MessageType, TYPE_AT } from '../wire/frame.js';
import { Admission, dropFrame } from './guard.js';
import type { Guard } from './guard.js';
import type { RefusedFlows } from './refused-flows.js';
import type { TrafficHistory } from './traffic-history.js';

/**
 * How many request ids before a source's latest are remembered. They fill a positive integer, and last three seconds.
 */
const ID_WINDOW = 30;
const ID_WINDOW_MASK = (1 << ID_WINDOW) - 1;

/** The checks of FT-AODV's algorithm (section 5) as published. They go by the source address that a packet claims. */
export class FloodTolerantGuard implements Guard {
  /** By source: its requests in the current second, when that second ends, and its latest request id. */
  private readonly counts: Bytes;
  private readonly secondEndsMs: Column;
  private readonly requestIds: Column;
  /** By source, the request ids that have been counted. Bit n stands for the id n before the latest. */
  private readonly seenIds: Column;
  /** By source, when a hostile one is pardoned. */
  private readonly pardonsMs: Column;

  constructor(
    private readonly node: NodeState,
    private readonly history: TrafficHistory,
    private readonly refusedFlows: RefusedFlows,
  ) {
    this.counts = allocateBytes(node.capacity);
    this.secondEndsMs = node.allocateTimes(node.capacity);
    this.requestIds = allocateInts(node.capacity, 0);
    this.seenIds = allocateInts(node.capacity, 0);
    this.pardonsMs = node.allocateTimes(node.capacity);
  }

  admit(): Admission {
    const node = this.node;
    const type = node.frame[TYPE_AT];
    if (type !== MessageType.Request && type !== MessageType.Data) return Admission.Admitted;
    const source =
      type === MessageType.Data ? read16(node.frame, DATA_ORIGIN_AT) : readNode(node.frame, REQUEST_ORIGINATOR_AT);
    if (source === node.id) return Admission.Admitted;
    if (type === MessageType.Request) this.countRequest(source);
    // Case c: this node's own application has called the source's data useless.
    else if (this.refusedFlows.has(source, node.id)) this.condemn(source);
    if (this.history.isHostile(source)) {
      if (node.until(this.pardonsMs[source]) > 0) return dropFrame(node, Drop.Blocked);
      this.history.pardon(source);
      node.application.notify(NodeEvent.TrustChanged, source, Trust.Normal);
    }
    if (type === MessageType.Data) this.history.credit(source);
    return Admission.Admitted;
  }

  /**
   * Records the id of the request in hand, and returns whether this is its first copy. Every neighbour brings a copy of
   * each request, some of them late, and only the first may count.
   */
  private recordCopy(source: number): boolean {
    const id = read32(this.node.frame, REQUEST_ID_AT);
    const behind = (this.requestIds[source] - id) | 0;
    const seen = this.seenIds[source];
    if (behind >= 0 && behind < ID_WINDOW) {
      this.seenIds[source] = seen | (1 << behind);
      return this.seenIds[source] !== seen;
    }
    this.requestIds[source] = id;
    this.seenIds[source] = behind < 0 && behind > -ID_WINDOW ? ((seen << -behind) & ID_WINDOW_MASK) | 1 : 1;
    return true;
  }

  /** Counts a request, and condemns a source that passes RREQ_RATELIMIT. This is the paper's case a. */
  private countRequest(source: number): void {
    const node = this.node;
    if (!this.recordCopy(source)) return;
    if (node.until(this.secondEndsMs[source]) === 0) {
      this.secondEndsMs[source] = node.after(SECOND_MS);
      this.counts[source] = 0;
    }
    if (this.counts[source] < RREQ_RATELIMIT) this.counts[source]++;
    else {
      this.condemn(source);
      this.history.alarm();
    }
  }

  private condemn(source: number): void {
    if (!this.history.isHostile(source)) this.node.application.notify(NodeEvent.TrustChanged, source, Trust.Blocked);
    this.history.condemn(source);
    this.pardonsMs[source] = this.node.after(PROBATION_SECONDS * SECOND_MS);
  }

  housekeep(): void {
    this.history.housekeep();
    this.refusedFlows.housekeep();
    this.node.refreshExpired(this.secondEndsMs, this.node.capacity);
    this.node.refreshExpired(this.pardonsMs, this.node.capacity);
  }

  trust(source: number): Trust {
    return this.history.isHostile(source) && this.node.until(this.pardonsMs[source]) > 0 ? Trust.Blocked : Trust.Normal;
  }
}
