import type { Bytes, Column } from '../platform/contract.js';
import type { SendOption, SendResult, Trust } from './outcomes.js';

/**
 * A node, as its host drives it. The host makes one call at a time, and after each sets its timer to `deadlineMs`.
 * It calls `sendResult` once for each frame that the radio accepted, and never from inside the radio's `send`. Only
 * `Application.deliver` may call back into the node, to send.
 *
 * `nowMs` is the host's clock as a signed 32-bit integer. It may start anywhere and may wrap, and never runs back.
 */
export interface Endpoint {
  /** The receive buffer. It is the host's between calls, to fill before `receive`. Any call may overwrite it. */
  readonly frame: Bytes;
  /** The address that the frame came from, which the host also writes before `receive`. */
  readonly source: Bytes;
  /** The count of dropped frames for each `Drop`. */
  readonly drops: Column;
  /** The longest message that fits one frame. */
  readonly payloadBytes: number;
  /** The longest message that `send` takes. An acknowledged one has at most `MESSAGE_BYTES`. */
  readonly messageBytes: number;

  /** Serves the first `length` bytes of `frame`. */
  receive(length: number, nowMs: number): void;
  /** Takes the radio's verdict on the frame that it last accepted. A broadcast always succeeds. */
  sendResult(acknowledged: boolean, nowMs: number): void;
  /** Runs the timers. An early call is harmless. */
  tick(nowMs: number): void;
  /** When `tick` is next due: at most a few seconds ahead, and possibly already past. */
  deadlineMs(): number;
  send(to: number, payload: Bytes, length: number, nowMs: number, options: SendOption): SendResult;
  /** The ticket of the last acknowledged message that `send` accepted: the number by which `Settled` will name it. */
  ticket(): number;
  broadcast(payload: Bytes, length: number, nowMs: number): SendResult;
  /** Releases the secret that revokes `node`. Returns false if it is the wrong one, or the stack has no revocation. */
  revoke(node: number, secret: Bytes, nowMs: number): boolean;
  /** While the application is full, an acknowledged message is not taken, so that its sender tries again. */
  setApplicationFull(isFull: boolean): void;

  // The rest is a read-only view. These calls change nothing, and may be made at any time.

  /** The boot count in use, which is 1 on a board's first boot. */
  bootCount(): number;
  /** The next hop of the route to `destination` that is valid at `nowMs`, or `NONE`. */
  nextHop(destination: number, nowMs: number): number;
  hopCount(destination: number): number;
  /** The sequence number held for `destination`. */
  sequence(destination: number): number;
  trust(neighbour: number): Trust;
  /** The requests a second that PTV now holds against `neighbour`. It is 0 under a stack without PTV. */
  requestRate(neighbour: number, nowMs: number): number;
  /** PTV's maximum threshold, or 0 under a stack without PTV. The minimum is `RREQ_RATELIMIT`. */
  maxRequestRate(): number;
}
