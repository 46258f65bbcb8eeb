/** The one implementation of `Mesh`, for boards and the simulator. */
import { SendResult } from '../core/outcomes.js';
import type { App, Message, SendStatus } from './contract.js';

/** What an application's host does for it. */
export interface AppHost {
  sendText(to: number, text: string): SendResult;
  every(intervalMs: number, task: () => void): void;
  /** Runs the application's code, and reports what it throws. It never throws itself. */
  guard(task: () => void): void;
}

export function statusOf(result: SendResult): SendStatus {
  if (result === SendResult.Accepted) return 'accepted';
  if (result === SendResult.TooLong) return 'too-long';
  return result === SendResult.Full ? 'full' : 'bad-destination';
}

/** Stands between a node and its application, so that no fault of the application reaches the node. */
export class AppRunner {
  private handler: ((message: Message) => unknown) | undefined = undefined;

  constructor(private readonly host: AppHost) {}

  start(app: App, id: number): void {
    this.host.guard((): void =>
      app({
        id,
        // The core takes whole numbers on trust.
        send: (to: number, text: string): SendStatus =>
          to % 1 === 0 ? statusOf(this.host.sendText(to, text)) : 'bad-destination',
        onMessage: (handler: (message: Message) => unknown): void => {
          this.handler = handler;
        },
        every: (intervalMs: number, task: () => void): void =>
          this.host.every(intervalMs, (): void => this.host.guard(task)),
      }),
    );
  }

  /** Whether the message is wanted. A handler that throws has given no verdict, so its sender is not cut off. */
  deliver(from: number, text: string): boolean {
    const handler = this.handler;
    if (handler === undefined) return true;
    let wanted = true;
    this.host.guard((): void => {
      wanted = handler({ from, text }) !== false;
    });
    return wanted;
  }
}
