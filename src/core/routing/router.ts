import type { Bytes } from '../../platform/contract.js';
import type { LinkListener } from '../link/link.js';
import type { SendOption, SendResult } from '../outcomes.js';

/** Carries broadcasts under the limits that a stack puts on its requests. */
export interface Floods {
  /**
   * Records the broadcast in hand, and returns whether it is new and within its share. `own` says that its sender
   * claims to have made it.
   */
  admit(digest: number, own: boolean): boolean;
  /** Sends a broadcast to the neighbours. `owner` is the neighbour that it came from, or this node. */
  spread(frame: Bytes, end: number, owner: number): void;
}

/** Finds routes, and forwards or delivers the frames that the link and the guard have passed. */
export interface Router extends LinkListener {
  readonly payloadBytes: number;
  readonly provesOrigins: boolean;
  readonly floods: Floods;
  /** Serves the frame in hand, which the link and the guard have passed. */
  receive(): void;
  /** Goes on with the frame in hand, which this router had parked. */
  resume(): void;
  /** Serves the frame in hand, which did not reach `hop`. Its sender is the node that it was carried for. */
  sendFailed(hop: number): void;
  /**
   * Sends this node's own message. `to` must be another node's id, and the payload must fit. The application may call
   * this from inside `receive`.
   */
  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult;
  tick(): void;
}
