import type { Bytes, Column } from '../platform/contract.js';
import type { SendOption, SendResult, Trust } from './outcomes.js';

/**
 * A node, as its host drives it. The host makes one call at a time, and after each sets its timer to `deadlineMs`.
 *
 * `nowMs` is the host's clock as a signed 32-bit integer. It may start anywhere and may wrap, and never runs back.
 */
export interface Endpoint {
  /** The host writes a received frame here before it calls `receive`. Any call may overwrite it. */
  readonly frame: Bytes;
  /** And the frame's source address here. */
  readonly source: Bytes;
  /** Frames dropped, by `Drop`. */
  readonly drops: Column;
  /** The longest message that fits one frame. */
  readonly payloadBytes: number;
  /** The longest message that `send` takes. An acknowledged one has at most `MESSAGE_BYTES`. */
  readonly messageBytes: number;

  receive(length: number, nowMs: number): void;
  /** The radio's verdict on the frame that it last accepted. A broadcast always succeeds. */
  sendResult(acknowledged: boolean, nowMs: number): void;
  /** Runs the timers. An early call is harmless. */
  tick(nowMs: number): void;
  /** When `tick` is next due: at most a few seconds ahead, and possibly already past. */
  deadlineMs(): number;
  send(to: number, payload: Bytes, length: number, nowMs: number, options: SendOption): SendResult;
  /** The ticket of the last acknowledged message that `send` accepted. */
  ticket(): number;
  broadcast(payload: Bytes, length: number, nowMs: number): SendResult;
  /** Releases the secret that revokes `node`. False if it is not that secret, or the stack has no revocation. */
  revoke(node: number, secret: Bytes, nowMs: number): boolean;

  // A read-only view. These change nothing, and may be called at any time.

  /** The next hop of the route to `destination` that is valid at `nowMs`, or `NONE`. */
  nextHop(destination: number, nowMs: number): number;
  hopCount(destination: number): number;
  /** The sequence number held for `destination`. */
  sequence(destination: number): number;
  trust(neighbour: number): Trust;
  /** The requests a second that PTV now holds against `neighbour`. 0 under a stack without PTV. */
  requestRate(neighbour: number, nowMs: number): number;
  /** PTV's maximum threshold, or 0 under a stack without PTV. The minimum is `RREQ_RATELIMIT`. */
  maxRequestRate(): number;
}
