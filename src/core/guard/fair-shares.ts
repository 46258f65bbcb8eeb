import type { Column } from '../../platform/contract.js';
import { divide } from '../../platform/memory.js';
import {
  DATA_BURST_MS,
  FLOW_BURST_MS,
  FLOW_COST_MAX_MS,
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
import type { Transmitter } from '../link/transmitter.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { dataThreshold } from './data-threshold.js';
import type { TrafficHistory } from './traffic-history.js';

/** Spreads one origin over the flow buckets by the neighbour that it comes through. Any odd number would do. */
const FLOW_STRIDE = 37;

/**
 * What this node will do for each neighbour. Everything is charged to the authenticated sender, the one field that a
 * flooder cannot rotate. Going over a share slows a neighbour and never lowers its trust.
 */
export class FairShares {
  /** Two buckets a neighbour: its own requests, then those that it relays. */
  private readonly requestsMs: Column;
  /** One a neighbour. This node's own entry is the cap on all the requests that it relays. */
  private readonly dataMs: Column;
  /** One for each origin as seen through each neighbour. A relay cannot check an origin, so two may share a bucket. */
  private readonly flowsMs: Column;
  private dataCostMs = 1;
  private flowCostMs = 0;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    private readonly history: TrafficHistory,
    private readonly transmitter: Transmitter,
  ) {
    this.requestsMs = node.allocateTimes(2 * node.capacity);
    this.dataMs = node.allocateTimes(node.capacity);
    this.flowsMs = node.allocateTimes(node.capacity);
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
   * Charges the sender for a data frame to be relayed, and on a congested channel the flow too. The flow's bucket is
   * what spares honest flows that share an honest relay with a flood.
   * @hot
   */
  admitData(origin: number): boolean {
    const node = this.node;
    return (
      ((this.flowCostMs === 0 ||
        node.spend(
          this.flowsMs,
          (origin + FLOW_STRIDE * node.sender) % node.capacity,
          this.flowCostMs,
          FLOW_BURST_MS,
        )) &&
        node.spend(this.dataMs, node.sender, this.dataCostMs, DATA_BURST_MS)) ||
      node.drop(Drop.RateLimited)
    );
  }

  beat(): void {
    const node = this.node;
    this.dataCostMs = divide(
      SECOND_MS,
      dataThreshold(node.profile.bitsPerSecond, node.profile.frameBytes, this.neighbours.count),
    );
    // Quick to tighten and slow to relax, as in TCP.
    this.flowCostMs = this.transmitter.isCongested()
      ? 2 * this.flowCostMs + this.dataCostMs
      : (this.flowCostMs * 15) >>> 4;
    if (this.flowCostMs > FLOW_COST_MAX_MS) this.flowCostMs = FLOW_COST_MAX_MS;
    node.retire(this.requestsMs, 2 * node.capacity);
    node.retire(this.dataMs, node.capacity);
    node.retire(this.flowsMs, node.capacity);
  }
}
