import type { Bytes } from '../../platform/contract.js';
import { copy, read16, write16 } from '../../platform/memory.js';
import {
  BROADCAST_BURST_MS,
  BROADCAST_BYTES,
  BROADCAST_COST_MS,
  BROADCAST_JITTER_MS,
  MAX_PATH_HOPS,
} from '../limits.js';
import type { Link } from '../link/link.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Delivery, Drop, SendResult } from '../outcomes.js';
import { Parked } from '../queues/parking.js';
import type { Parking } from '../queues/parking.js';
import type { Floods } from '../routing/router.js';
import { BROADCAST_NONCE_AT, BROADCAST_ORIGIN_AT, BROADCAST_PAYLOAD_AT } from '../wire/broadcast.js';
import { HOP_LIMIT_AT, Label, MESSAGE_AT, MessageType, TYPE_AT } from '../wire/frame.js';

/** The key under which broadcasts are parked. It is no node's id, no request's key, and not `NONE`. */
const PARKING_KEY = -2;
/** How many values each 16-bit half of a nonce can take. */
const HALF_NONCES = 65536;

/** Broadcasts are messages for every node. The hop limit ends each one, even if nodes forget that they have seen it. */
export class Broadcasts {
  /** When this node's own broadcasts will be paid off. It is a leaky bucket that limits their rate. */
  private paidMs: number;

  constructor(
    private readonly node: NodeState,
    private readonly link: Link,
    private readonly floods: Floods,
    private readonly parking: Parking,
  ) {
    this.paidMs = node.nowMs;
  }

  send(payload: Bytes, length: number): SendResult {
    const node = this.node;
    const txBuffer = node.txBuffer;
    const debtMs = node.until(this.paidMs) + BROADCAST_COST_MS;
    if (length < 0 || length > BROADCAST_BYTES) return SendResult.TooLong;
    if (debtMs > BROADCAST_BURST_MS) return SendResult.RateLimited;
    write16(txBuffer, TYPE_AT, MessageType.Broadcast << 8);
    write16(txBuffer, BROADCAST_ORIGIN_AT, node.id);
    // The nonce is random, so that nobody can have a broadcast ignored by sending its like in advance.
    write16(txBuffer, BROADCAST_NONCE_AT, node.entropy.below(HALF_NONCES));
    write16(txBuffer, BROADCAST_NONCE_AT + 2, node.entropy.below(HALF_NONCES));
    copy(txBuffer, BROADCAST_PAYLOAD_AT, payload, 0, length);
    txBuffer[HOP_LIMIT_AT] = MAX_PATH_HOPS;
    if (!this.hold(txBuffer, BROADCAST_PAYLOAD_AT + length, node.id)) return SendResult.Full;
    this.paidMs = node.after(debtMs);
    return SendResult.Accepted;
  }

  /** Delivers the broadcast in hand if it is new, and has it relayed. The application cannot call it unwanted. */
  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const length = node.end - BROADCAST_PAYLOAD_AT;
    const origin = read16(frame, BROADCAST_ORIGIN_AT);
    if (length < 0 || length > BROADCAST_BYTES || origin >= node.capacity || frame[HOP_LIMIT_AT] > MAX_PATH_HOPS)
      node.drop(Drop.Malformed);
    else if (this.link.isRevoked(origin)) node.drop(Drop.Blocked);
    else if (origin !== node.id) this.serve(origin, length);
  }

  private serve(origin: number, length: number): void {
    const node = this.node;
    const frame = node.frame;
    if (!this.floods.admit(node.keys.digest(Label.Digest, 0, frame, MESSAGE_AT, node.end), origin === node.sender))
      return;
    if (frame[HOP_LIMIT_AT] > 1) {
      frame[HOP_LIMIT_AT]--;
      if (!this.hold(frame, node.end, node.sender)) this.relay();
    }
    node.application.deliver(origin, frame, BROADCAST_PAYLOAD_AT, length, Delivery.Broadcast | Delivery.Claimed);
  }

  /**
   * Parks a broadcast for a random moment, so that neighbours do not relay it together. Returns whether it had room.
   */
  private hold(frame: Bytes, end: number, owner: number): boolean {
    const delayMs = this.node.entropy.below(BROADCAST_JITTER_MS);
    return this.parking.park(frame, end, owner, Parked.Broadcast, PARKING_KEY, delayMs) !== NONE;
  }

  /** Sends the broadcast in hand on. */
  relay(): void {
    this.floods.spread(this.node.frame, this.node.end, this.node.sender);
  }

  housekeep(): void {
    this.paidMs = this.node.after(this.node.until(this.paidMs));
  }
}
