import type { Bytes, Column } from '../platform/contract.js';
import type { Endpoint } from './endpoint.js';
import { Admission } from './guard/guard.js';
import type { Guard } from './guard/guard.js';
import { HELLO_JITTER_MS, HELLO_INTERVAL_MS, MESSAGE_BYTES } from './limits.js';
import type { BootCount } from './link/boot-count.js';
import { Intake } from './link/link.js';
import type { Link } from './link/link.js';
import type { Transmitter } from './link/transmitter.js';
import { Messenger } from './messaging/messenger.js';
import { NONE } from './node-id.js';
import { isAfter } from './node-state.js';
import type { NodeState } from './node-state.js';
import { Drop, SendOption, SendResult, Trust } from './outcomes.js';
import { Parked } from './queues/parking.js';
import type { Parking } from './queues/parking.js';
import type { RouteTable } from './routing/route-table.js';
import type { Router } from './routing/router.js';

/** The parts that a stack has chosen. */
export interface Stack {
  readonly node: NodeState;
  readonly boot: BootCount;
  readonly link: Link;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
  readonly guard: Guard | undefined;
  readonly routes: RouteTable;
  readonly router: Router;
}

/**
 * One node of the mesh. A received frame goes one way through its stages: the link, the guard, the router, and then
 * messaging or the transmitter.
 *
 * The node starts all work. A frame reaches the router in three ways, and never while another is in hand: `receive`
 * brings a new one, `sendResult` those that did not reach their next hop, and `tick` one that was parked.
 */
export class MeshNode implements Endpoint {
  readonly frame: Bytes;
  readonly source: Bytes;
  readonly drops: Column;
  readonly payloadBytes: number;
  readonly messageBytes: number;
  protected readonly node: NodeState;
  private readonly messenger: Messenger;
  /** When the parts next do their housekeeping. */
  private housekeepingMs: number;

  constructor(protected readonly stack: Stack) {
    this.node = stack.node;
    this.frame = this.node.frame;
    this.source = this.node.source;
    this.drops = this.node.drops;
    this.payloadBytes = stack.router.payloadBytes;
    this.messageBytes = this.payloadBytes > MESSAGE_BYTES ? this.payloadBytes : MESSAGE_BYTES;
    this.messenger = new Messenger(
      this.node,
      stack.boot.current,
      stack.link,
      stack.routes,
      stack.router,
      stack.parking,
    );
    this.node.recipient = this.messenger;
    this.housekeepingMs = this.node.after(this.node.entropy.below(HELLO_JITTER_MS));
  }

  receive(length: number, nowMs: number): void {
    this.node.nowMs = nowMs;
    if (this.stack.link.accept(length) === Intake.Passed) this.handle();
  }

  /** Serves the frame in hand, which the link has accepted. */
  protected handle(): void {
    if (this.stack.guard === undefined || this.stack.guard.admit() === Admission.Admitted) this.stack.router.receive();
  }

  sendResult(acknowledged: boolean, nowMs: number): void {
    this.node.nowMs = nowMs;
    const transmitter = this.stack.transmitter;
    transmitter.complete(acknowledged);
    if (!transmitter.hasFailed()) return;
    // The router gets each frame that did not reach its next hop, one at a time, and then the radio goes on.
    for (let hop = transmitter.takeFailed(); hop !== NONE; hop = transmitter.takeFailed())
      this.stack.router.sendFailed(hop);
    transmitter.next();
  }

  tick(nowMs: number): void {
    const node = this.node;
    node.nowMs = nowMs;
    if (!isAfter(node.nextTimerMs, nowMs)) this.runTimers();
    node.deadlineMs = node.nextTimerMs;
    this.resumeParked();
  }

  /** Gives every part its turn. Each must arm again the timers that it still needs. */
  private runTimers(): void {
    const node = this.node;
    if (node.until(this.housekeepingMs) === 0) {
      node.startHousekeeping(this.housekeepingMs);
      this.housekeepingMs = node.after(HELLO_INTERVAL_MS - node.entropy.below(HELLO_JITTER_MS));
    }
    node.nextTimerMs = this.housekeepingMs;
    this.stack.transmitter.tick();
    this.stack.link.tick();
    if (this.stack.guard !== undefined && node.isHousekeeping) this.stack.guard.housekeep();
    this.messenger.tick();
    this.stack.router.tick();
    node.isHousekeeping = false;
  }

  /** Serves the parked frame that is most overdue. A tick serves only one, to bound the work of a call. */
  private resumeParked(): void {
    const parked = this.stack.parking.takeDue();
    if (parked === Parked.Delayed) this.stack.router.resume();
    else if (parked === Parked.Held) this.stack.router.receive();
    else if (parked === Parked.Waiting) this.node.drop(Drop.NoRoute);
    else if (parked === Parked.Broadcast) this.messenger.broadcasts.relay();
  }

  deadlineMs(): number {
    return this.node.deadlineMs;
  }

  send(to: number, payload: Bytes, length: number, nowMs: number, options: SendOption): SendResult {
    this.node.nowMs = nowMs;
    if (!this.node.isNode(to) || to === this.node.id || this.stack.link.isRevoked(to)) return SendResult.BadDestination;
    if (length < 0 || length > this.messageBytes) return SendResult.TooLong;
    return length > this.payloadBytes || (options & SendOption.Reliable) !== 0
      ? this.messenger.transfers.add(to, payload, length, options)
      : this.stack.router.send(to, payload, length, options);
  }

  ticket(): number {
    return this.messenger.transfers.ticket();
  }

  broadcast(payload: Bytes, length: number, nowMs: number): SendResult {
    this.node.nowMs = nowMs;
    return this.messenger.broadcasts.send(payload, length);
  }

  revoke(node: number, secret: Bytes, nowMs: number): boolean {
    this.node.nowMs = nowMs;
    return this.node.isNode(node) && this.stack.link.revoke(node, secret);
  }

  setApplicationFull(isFull: boolean): void {
    this.messenger.isApplicationFull = isFull;
  }

  bootCount(): number {
    return this.stack.boot.current;
  }

  nextHop(destination: number, nowMs: number): number {
    return this.node.isNode(destination) ? this.stack.routes.nextHopAt(destination, nowMs) : NONE;
  }

  hopCount(destination: number): number {
    return this.stack.routes.hops[destination];
  }

  sequence(destination: number): number {
    return this.stack.routes.sequences[destination];
  }

  trust(neighbour: number): Trust {
    return this.stack.guard === undefined ? Trust.Normal : this.stack.guard.trust(neighbour);
  }

  requestRate(neighbour: number, nowMs: number): number {
    const guard = this.stack.guard;
    if (guard === undefined || guard.requests === undefined) return 0;
    return guard.requests.rate(neighbour, this.stack.link.clockOf(neighbour, nowMs));
  }

  maxRequestRate(): number {
    const guard = this.stack.guard;
    return guard === undefined || guard.requests === undefined ? 0 : guard.requests.maxThreshold();
  }
}
