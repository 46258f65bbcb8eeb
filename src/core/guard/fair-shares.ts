import type { Column } from '../../platform/contract.js';
import { divide } from '../../platform/memory.js';
import { allocateBuckets, debtMsOf, setDebt, spend, sweepBuckets } from '../buckets.js';
import {
  BROADCAST_SHARE_SHIFT,
  DATA_BURST_MS,
  FLOW_BURST_MS,
  FLOW_COST_MAX_MS,
  FLOW_COST_STEP_MS,
  OWN_REQUEST_COST_MS,
  PROVEN_MS,
  OVER_SHARE_RELAY_SHIFT,
  RELAYED_REQUEST_COST_MS,
  RELAY_BURST_MS,
  RELAY_COST_MS,
  REQUEST_BURST_MS,
  REQUEST_DEBT_MS,
  SECOND_MS,
  UNPROVEN_FACTOR,
} from '../limits.js';
import type { Neighbours } from '../link/neighbours.js';
import type { Pressure } from '../link/pressure.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { dataThreshold } from './data-threshold.js';
import { ProvenFlows } from './proven-flows.js';
import type { TrafficHistory } from './traffic-history.js';

/** The buckets in a row. Each neighbour's id has one row. */
enum Entry {
  OwnRequests,
  RelayedRequests,
  Data,
  UnprovenData,
  Probes,
}

const ROW = Entry.Probes + 1;
/** The bucket for all the requests that this node relays. It lies in the node's own row, which no neighbour uses. */
const RELAY_CAP = 0;

/**
 * The shares of work that this node will do for each neighbour. Everything is charged to the authenticated sender, the
 * one field that a flooder cannot rotate. Going over a share slows a neighbour and never lowers its trust. Each `admit`
 * method charges the frame in hand and returns true, or counts it as dropped and returns false.
 */
export class FairShares {
  private readonly buckets: Column;
  private readonly proven: ProvenFlows;
  private dataCostMs = 1;
  /** What a frame costs its flow. It is 0 on a calm channel, where the DATA threshold is the only limit. */
  private flowCostMs = 0;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    private readonly history: TrafficHistory,
    private readonly pressure: Pressure,
  ) {
    this.buckets = allocateBuckets(node, ROW * node.capacity);
    this.proven = new ProvenFlows(node);
  }

  /** Charges the sender for a request that is not a duplicate. `own` says that the sender originated it. */
  admitRequest(own: boolean): boolean {
    const bucket = ROW * this.node.sender + (own ? Entry.OwnRequests : Entry.RelayedRequests);
    const costMs = own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS;
    if (spend(this.node, this.buckets, bucket, costMs, REQUEST_BURST_MS)) return true;
    // A request over the share is still charged, so that flooding does not pay.
    spend(this.node, this.buckets, bucket, own ? costMs : costMs >>> OVER_SHARE_RELAY_SHIFT, REQUEST_DEBT_MS);
    this.history.alarm();
    this.node.drop(Drop.RateLimited);
    return false;
  }

  /** Charges the sender, and this node's airtime, for a broadcast that is not a duplicate. */
  admitBroadcast(own: boolean): boolean {
    const bucket = ROW * this.node.sender + (own ? Entry.OwnRequests : Entry.RelayedRequests);
    const costMs = own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS;
    if (!this.charge(bucket, costMs, REQUEST_BURST_MS >>> BROADCAST_SHARE_SHIFT)) return false;
    return this.charge(ROW * this.node.id + RELAY_CAP, RELAY_COST_MS, RELAY_BURST_MS >>> BROADCAST_SHARE_SHIFT);
  }

  /**
   * Gives back half the cost of a request that was answered. The rest stays, since two insiders can answer each other.
   */
  refund(neighbour: number, own: boolean): void {
    const bucket = ROW * neighbour + (own ? Entry.OwnRequests : Entry.RelayedRequests);
    const refundMs = (own ? OWN_REQUEST_COST_MS : RELAYED_REQUEST_COST_MS) >>> 1;
    setDebt(this.node, this.buckets, bucket, debtMsOf(this.node, this.buckets, bucket) - refundMs);
  }

  /** Charges the sender for a probe. It costs as much as a relayed request, since every hop answers it. */
  admitProbe(): boolean {
    return this.charge(ROW * this.node.sender + Entry.Probes, RELAYED_REQUEST_COST_MS, REQUEST_BURST_MS);
  }

  /** Charges this node's own airtime for relaying one request. */
  admitRelay(): boolean {
    return this.charge(ROW * this.node.id + RELAY_CAP, RELAY_COST_MS, RELAY_BURST_MS);
  }

  /** Charges the sender for a data frame to be relayed. */
  admitData(origin: number): boolean {
    if (this.flowCostMs !== 0 && !this.admitFlow(origin)) return false;
    return this.charge(ROW * this.node.sender + Entry.Data, this.dataCostMs, DATA_BURST_MS);
  }

  /**
   * Charges a data frame to its flow, while the channel is congested. A bucket for each flow spares the honest ones
   * that share a relay with a flood. A flooder that rotates its origins gets no receipts, and a neighbour's flows
   * without one share a smaller bucket still.
   */
  private admitFlow(origin: number): boolean {
    const row = this.proven.rowOf(origin, this.node.sender);
    if (row === NONE)
      return this.charge(ROW * this.node.sender + Entry.UnprovenData, UNPROVEN_FACTOR * this.flowCostMs, PROVEN_MS);
    if (spend(this.node, this.proven.buckets, row, this.flowCostMs, FLOW_BURST_MS)) return true;
    this.node.drop(Drop.RateLimited);
    return false;
  }

  /** Notes that a destination has answered a request, or confirmed data, of `origin` that came through `neighbour`. */
  prove(origin: number, neighbour: number): void {
    this.proven.add(origin, neighbour);
  }

  /** Charges a bucket and returns true, or counts the frame in hand as dropped and returns false. */
  private charge(bucket: number, costMs: number, burstMs: number): boolean {
    if (spend(this.node, this.buckets, bucket, costMs, burstMs)) return true;
    this.node.drop(Drop.RateLimited);
    return false;
  }

  housekeep(): void {
    const node = this.node;
    this.dataCostMs = divide(
      SECOND_MS,
      dataThreshold(node.profile.bitsPerSecond, node.profile.frameBytes, this.neighbours.count),
    );

    this.flowCostMs = this.pressure.level > 0 ? this.flowCostMs + FLOW_COST_STEP_MS : (this.flowCostMs * 15) >>> 4;
    if (this.flowCostMs > FLOW_COST_MAX_MS) this.flowCostMs = FLOW_COST_MAX_MS;
    this.proven.housekeep();
    sweepBuckets(node, this.buckets, ROW * node.capacity);
  }
}
