import type { Column } from '../../../platform/contract.js';
import { read32, write32 } from '../../../platform/memory.js';
import { allocateBuckets, spend, sweepBuckets } from '../../buckets.js';
import { ERROR_BURST_MS, ERROR_COST_MS } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import {
  ERROR_COUNT_AT,
  ERROR_ENTRIES_AT,
  Extension,
  appendUnreachable,
  readNode,
  writeExtension,
  writeHead,
} from '../../wire/aodv.js';
import { MessageType } from '../../wire/frame.js';
import { ERROR_EXTENSION_AT, ERROR_DIGEST_AT, DIGEST_ERROR_END } from '../../wire/trail.js';
import type { FlowWatch } from './flow-watch.js';
import type { AttestedRoutes } from './routes.js';
import type { Trail } from './trail.js';

/**
 * Sends and forwards route errors. An error counts only if it comes from the next hop and names a frame that really
 * went that way. It changes no sequence number.
 */
export class AttestedErrors {
  /**
   * A bucket of errors for each neighbour, so that one neighbour's junk cannot use up the errors that another needs.
   */
  private readonly buckets: Column;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AttestedRoutes,
    private readonly trail: Trail,
    private readonly watch: FlowWatch,
    private readonly transmitter: Transmitter,
  ) {
    this.buckets = allocateBuckets(node, node.capacity);
  }

  /** Drops the data frame in hand, and tells the neighbour that sent it. */
  reject(destination: number): void {
    const node = this.node;
    node.drop(Drop.NoRoute);
    if (node.sender === node.id || !spend(node, this.buckets, node.sender, ERROR_COST_MS, ERROR_BURST_MS)) return;
    writeHead(node.txBuffer, MessageType.Error, 0);
    appendUnreachable(node.txBuffer, destination, this.routes.sequences[destination]);
    writeExtension(node.txBuffer, ERROR_EXTENSION_AT, Extension.Digest, 4);
    write32(node.txBuffer, ERROR_DIGEST_AT, this.trail.digestOf(node.frame, node.end));
    this.transmitter.sendOneHop(DIGEST_ERROR_END, node.sender, node.sender);
  }

  receive(): void {
    const node = this.node;
    if (node.end !== DIGEST_ERROR_END || node.frame[ERROR_COUNT_AT] !== 1) {
      node.drop(Drop.Malformed);
      return;
    }
    const destination = readNode(node.frame, ERROR_ENTRIES_AT);
    const slot = this.trail.follow(read32(node.frame, ERROR_DIGEST_AT), this.trail.next);
    if (slot === NONE || this.trail.destinations[slot] !== destination) {
      node.drop(Drop.Unsolicited);
      return;
    }
    if (this.routes.nextHops[destination] === node.sender) this.routes.invalidate(destination);
    const upstream = this.trail.previous[slot];
    if (upstream === node.id) this.watch.failed(slot);
    else if (spend(node, this.buckets, node.sender, ERROR_COST_MS, ERROR_BURST_MS))
      this.transmitter.send(node.frame, node.end, upstream, node.sender);
  }

  housekeep(): void {
    sweepBuckets(this.node, this.buckets, this.node.capacity);
  }
}
