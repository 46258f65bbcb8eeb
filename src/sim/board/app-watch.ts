/** Sees what a run's applications throw and log, also from their promises. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { formatWithOptions } from 'node:util';

type Print = (...values: unknown[]) => void;

const CONSOLE_METHODS = ['log', 'info', 'debug', 'warn', 'error'] as const;
/** A board writes each value on one line. */
const ONE_LINE = { breakLength: Infinity, compact: true };

/** Where the application whose code is running logs to. It follows that code through its promises. */
const currentLog = new AsyncLocalStorage<string[]>();
let listeners = 0;
let restoreConsole = (): void => undefined;

/** Has `console` also record for applications, until the function that it returns is called. Printing goes on as before. */
function listenToConsole(): () => void {
  if (listeners++ === 0) {
    const originals = Object.fromEntries(
      CONSOLE_METHODS.map((name: keyof Console): [string, unknown] => [name, Reflect.get(console, name)]),
    );
    for (const name of CONSOLE_METHODS)
      console[name] = (...values: unknown[]): void => {
        currentLog.getStore()?.push(formatWithOptions(ONE_LINE, ...values));
        (originals[name] as Print).apply(console, values);
      };
    restoreConsole = (): void => void Object.assign(console, originals);
  }
  return (): void => {
    if (--listeners === 0) restoreConsole();
  };
}

export class AppWatch {
  /** Whether an application has run since promises last had their turn. */
  private hasRun = false;
  /** What has been thrown, and nobody has yet been told of. */
  private readonly faults: unknown[] = [];
  private readonly logs = new Map<number, string[]>();

  logOf(node: number): string[] {
    if (!this.logs.has(node)) this.logs.set(node, []);
    return this.logs.get(node)!;
  }

  run(node: number, task: () => unknown): void {
    const keep = (fault: unknown): void => void this.faults.push(fault);
    const stopListening = listenToConsole();
    this.hasRun = true;
    try {
      const result = currentLog.run(this.logOf(node), task);
      if (result instanceof Promise) result.catch(keep);
    } catch (fault) {
      keep(fault);
    } finally {
      stopListening();
    }
  }

  /** Calls `step` until it returns false, and lets every promise that can go on do so after each application's turn. */
  async settling(step: () => boolean): Promise<void> {
    const stopListening = listenToConsole();
    try {
      for (let hasMore = true; hasMore; hasMore = step())
        while (this.hasRun) {
          this.hasRun = false;
          await setImmediate();
        }
    } finally {
      stopListening();
    }
  }

  throwFault(): void {
    if (this.faults.length > 0) throw this.faults.splice(0)[0];
  }
}
