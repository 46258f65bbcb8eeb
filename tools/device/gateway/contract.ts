/** What a Node program sees of a board on a serial port: `Mesh`, as far as the link allows. */
import type { Data, MeshEvent, Outcome, SendStatus } from '../../../src/api/contract.js';
import type { ReceivedMessage } from '../../package/received.js';

/** With `gateway-lost`, the gateway's own board restarted, fell silent, was unplugged or was closed. */
export type GatewayOutcome = Outcome | { readonly status: 'unknown'; readonly reason: 'gateway-lost' };

export interface GatewaySendOptions {
  readonly reliable?: boolean;
  /** Called exactly once for a message that was `accepted`, whatever happens to the board. It makes it reliable. */
  readonly onOutcome?: (outcome: GatewayOutcome) => void;
}

export interface Gateway {
  readonly id: number;
  /** Up to 1,024 bytes. It rejects if the gateway is closed, or the board gives no answer and there is no `onOutcome`. */
  send(to: number, data: Data, options?: GatewaySendOptions): Promise<SendStatus>;
  /** Up to 200 bytes to every other node, with no acknowledgement. */
  broadcast(data: Data): Promise<SendStatus>;
  onMessage(handler: (message: ReceivedMessage) => void): void;
  onEvent(handler: (event: MeshEvent) => void): void;
  /** Frees the port. The board stays in the mesh. */
  close(): Promise<void>;
  /** Resolves once the port is free: with the reason if the board was lost, and with nothing after `close`. */
  readonly closed: Promise<Error | undefined>;
}
