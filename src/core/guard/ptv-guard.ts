import type { Column } from '../../platform/contract.js';
import { allocateInts, divide, read16 } from '../../platform/memory.js';
import { allocateBuckets, spend, sweepBuckets } from '../buckets.js';
import { HOLD_MS, REQUEST_GAP_MS, SECOND_MS } from '../limits.js';
import type { Neighbours } from '../link/neighbours.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop, Trust } from '../outcomes.js';
import { Parked } from '../queues/parking.js';
import type { Parking } from '../queues/parking.js';
import { HOP_COUNT_AT, REPLY_ORIGINATOR_AT, REQUEST_ORIGINATOR_AT, isHello, readNode } from '../wire/aodv.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../wire/data.js';
import { MessageType, TYPE_AT } from '../wire/frame.js';
import { dataThreshold } from './data-threshold.js';
import { Admission, dropFrame } from './guard.js';
import type { Guard } from './guard.js';
import type { RefusedFlows } from './refused-flows.js';
import type { RequestTrust } from './request-trust.js';

/** The procedure of the PTV paper (section IV.F) as published. It believes the addresses that it sees. */
export class PtvGuard implements Guard {
  /** By neighbour, when the next of its held requests may go. */
  private readonly requestTurnsMs: Column;
  /** By neighbour, buckets for the requests that it relays and for the data that it originates. */
  private readonly relayBuckets: Column;
  private readonly dataMs: Column;
  /**
   * By neighbour, what rounding its gaps to whole milliseconds left over. Without it a threshold of 121 would pass 111.
   */
  private readonly dataRemainders: Column;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    readonly requests: RequestTrust,
    private readonly refusedFlows: RefusedFlows,
    private readonly parking: Parking,
  ) {
    this.requestTurnsMs = node.allocateTimes(node.capacity);
    this.relayBuckets = allocateBuckets(node, node.capacity);
    this.dataMs = node.allocateTimes(node.capacity);
    this.dataRemainders = allocateInts(node.capacity, 0);
  }

  admit(): Admission {
    const node = this.node;
    const type = node.frame[TYPE_AT];
    if (type === MessageType.Request) return this.admitRequest();
    // Section IV.B: a neighbour's record goes when it leaves the NNLT.
    if (isHello(node.frame) && !this.neighbours.has(node.sender)) this.requests.setLevel(node.sender, Trust.Normal);
    if (this.trust(node.sender) === Trust.Blocked) return dropFrame(node, Drop.Blocked);
    if (type === MessageType.Data) return this.admitData();
    if (type === MessageType.Reply && !isHello(node.frame))
      this.requests.answered(readNode(node.frame, REPLY_ORIGINATOR_AT));
    return Admission.Admitted;
  }

  private admitRequest(): Admission {
    const node = this.node;
    const own = node.frame[HOP_COUNT_AT] === 0;
    const source = own ? readNode(node.frame, REQUEST_ORIGINATOR_AT) : node.sender;
    if (!this.neighbours.has(node.sender) || !this.neighbours.has(source)) return dropFrame(node, Drop.Stranger);
    if (own) this.requests.count(source, node.nowMs);
    if (this.trust(source) === Trust.Blocked || this.trust(node.sender) === Trust.Blocked)
      return dropFrame(node, Drop.Blocked);
    if (!own) {
      // Counted apart, and never against the relay: the maximum threshold is what its own neighbours may ask of it.
      const costMs = divide(SECOND_MS, this.requests.maxThreshold());
      if (!spend(node, this.relayBuckets, source, costMs, SECOND_MS)) return dropFrame(node, Drop.RateLimited);
      return Admission.Admitted;
    }
    if (this.trust(source) === Trust.Normal) return Admission.Admitted;
    return this.pace(this.requestTurnsMs, source, REQUEST_GAP_MS, 0);
  }

  /** Keeps a flow's source to the DATA threshold. Only the first relay does so. */
  private admitData(): Admission {
    const node = this.node;
    if (read16(node.frame, DATA_ORIGIN_AT) !== node.sender || read16(node.frame, DATA_DESTINATION_AT) === node.id)
      return Admission.Admitted;
    const threshold = dataThreshold(node.profile.bitsPerSecond, node.profile.frameBytes, this.neighbours.count);
    const owed = SECOND_MS + this.dataRemainders[node.sender];
    const gapMs = divide(owed, threshold);
    this.dataRemainders[node.sender] = owed % threshold;
    return this.pace(this.dataMs, node.sender, gapMs, SECOND_MS - gapMs);
  }

  /** Admits frames `gapMs` apart, after a burst worth `burstMs`. Those that come early are held, in order. */
  private pace(buckets: Column, source: number, gapMs: number, burstMs: number): Admission {
    const node = this.node;
    const debtMs = node.until(buckets[source]);
    const holdMs = debtMs - burstMs;
    if (holdMs > HOLD_MS) return dropFrame(node, Drop.RateLimited);
    if (holdMs > 0) {
      // Parking keys below the capacity are destinations, so a held frame's key starts there.
      const slot = this.parking.park(node.frame, node.end, node.sender, Parked.Held, node.capacity + source, holdMs);
      if (slot === NONE) return dropFrame(node, Drop.QueueFull);
    }
    buckets[source] = node.after(debtMs + gapMs);
    return holdMs > 0 ? Admission.Held : Admission.Admitted;
  }

  housekeep(): void {
    const node = this.node;
    this.requests.housekeep();
    this.refusedFlows.housekeep();
    node.refreshExpired(this.requestTurnsMs, node.capacity);
    sweepBuckets(node, this.relayBuckets, node.capacity);
    node.refreshExpired(this.dataMs, node.capacity);
  }

  trust(neighbour: number): Trust {
    return this.requests.levels[neighbour];
  }
}
