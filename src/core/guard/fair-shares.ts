import type { Column } from '../../platform/contract.js';
import { divide } from '../../platform/memory.js';
import {
  DATA_BURST_MS,
  OWN_REQUEST_COST_MS,
  REFUSED_RELAY_SHIFT,
  RELAYED_REQUEST_COST_MS,
  RELAY_BURST_MS,
  RELAY_COST_MS,
  REQUEST_BURST_MS,
  REQUEST_DEBT_MS,
  SECOND_MS,
} from '../limits.js';
import type { Neighbours } from '../link/neighbours.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { dataThreshold } from './data-threshold.js';
import type { TrafficHistory } from './traffic-history.js';

/**
 * What this node will do for each neighbour. Everything is charged to the authenticated sender, the one field that a
 * flooder cannot rotate. Going over a share slows a neighbour and never lowers its trust.
 */
export class FairShares {
  /** Two buckets a neighbour: its own requests, then those that it relays. */
  private readonly requestsMs: Column;
  /** One a neighbour. This node's own entry is the cap on all the requests that it relays. */
  private readonly dataMs: Column;
  private dataCostMs = 1;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    private readonly history: TrafficHistory,
  ) {
    this.requestsMs = node.allocateTimes(2 * node.capacity);
    this.dataMs = node.allocateTimes(node.capacity);
  }

  /** Charges the sender for a request that is news here. */
  admitRequest(own: boolean): boolean {
    const node = this.node;
    const bucket = 2 * node.sender + (own ? 0 : 1);
    if (node.spend(this.requestsMs, bucket, own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS, REQUEST_BURST_MS))
      return true;
    node.spend(
      this.requestsMs,
      bucket,
      own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS >>> REFUSED_RELAY_SHIFT,
      REQUEST_DEBT_MS,
    );
    this.history.alarm();
    return node.drop(Drop.RateLimited);
  }

  /** A request that was answered costs half. Not nothing, since two insiders can answer each other. */
  refund(neighbour: number, own: boolean): void {
    const bucket = 2 * neighbour + (own ? 0 : 1);
    this.requestsMs[bucket] =
      (this.requestsMs[bucket] - ((own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS) >>> 1)) | 0;
  }

  /** Whether the airtime for relayed requests has room for one more. */
  mayRelay(): boolean {
    return (
      this.node.spend(this.dataMs, this.node.id, RELAY_COST_MS, RELAY_BURST_MS) || this.node.drop(Drop.RateLimited)
    );
  }

  /**
   * Charges the sender for a data frame to be relayed.
   * @hot
   */
  admitData(): boolean {
    return (
      this.node.spend(this.dataMs, this.node.sender, this.dataCostMs, DATA_BURST_MS) || this.node.drop(Drop.RateLimited)
    );
  }

  beat(): void {
    const node = this.node;
    this.dataCostMs = divide(
      SECOND_MS,
      dataThreshold(node.profile.bitsPerSecond, node.profile.frameBytes, this.neighbours.count),
    );
    node.retire(this.requestsMs, 2 * node.capacity);
    node.retire(this.dataMs, node.capacity);
  }
}
