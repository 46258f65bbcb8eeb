/** The reliable messages whose outcomes a board still owes. */
import { TRANSFER_MS } from '../../../src/core/limits.js';
import type { GatewayOutcome } from './contract.js';

/** A board settles each message within `TRANSFER_MS`. Well after that, the line that said so has been lost. */
const OVERDUE_MS = TRANSFER_MS + 15_000;

export const GATEWAY_LOST: GatewayOutcome = Object.freeze({ status: 'unknown', reason: 'gateway-lost' });

type Listener = (outcome: GatewayOutcome) => void;

/** A key is a ticket and its destination. Tickets start again when the board does. */
export class PendingOutcomes {
  /** Counts the calls of `abandon`. A ticket from before one means nothing after it. */
  era: number = 0;
  private readonly waiting: Map<string, { listener: Listener; timer: NodeJS.Timeout }> = new Map();
  /** An outcome can come in the same read as its ticket, and so before anybody waits for it. */
  private early: Map<string, GatewayOutcome> | undefined;

  /** Call it before asking the board for a ticket. */
  collect(): void {
    this.early = new Map();
  }

  stopCollecting(): void {
    this.early = undefined;
  }

  expect(key: string, listener: Listener): void {
    // Only a restart that went unseen gives out a ticket twice.
    if (this.waiting.has(key)) this.abandon();
    const outcome = this.early?.get(key);
    if (outcome !== undefined) return listener(outcome);
    this.waiting.set(key, { listener, timer: setTimeout((): void => this.settle(key, GATEWAY_LOST), OVERDUE_MS) });
  }

  settle(key: string, outcome: GatewayOutcome): void {
    const waiter = this.waiting.get(key);
    if (waiter === undefined) return void this.early?.set(key, outcome);
    this.waiting.delete(key);
    clearTimeout(waiter.timer);
    waiter.listener(outcome);
  }

  abandon(): void {
    this.era++;
    for (const key of [...this.waiting.keys()]) this.settle(key, GATEWAY_LOST);
  }
}
