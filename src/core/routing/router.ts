import type { Bytes } from '../../platform/contract.js';
import type { LinkListener } from '../link/link.js';
import type { SendOption, SendResult } from '../outcomes.js';

export interface Router extends LinkListener {
  readonly payloadBytes: number;
  /** Serves the frame in hand, which the link and the guard have passed. */
  receive(): void;
  /** Goes on with the frame in hand, which this router had parked. */
  resume(): void;
  /** `to` is another node's id and the payload fits. The application may call this from inside `receive`. */
  send(to: number, payload: Bytes, length: number, options: SendOption): SendResult;
  tick(): void;
}
