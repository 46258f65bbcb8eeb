/** Stands in for Espruino's timers, which are numbers, and can all be cleared at once. */

type Task = (...values: unknown[]) => unknown;
type Start = (task: Task | string, delayMs?: number, ...values: unknown[]) => number;

export interface Timers {
  readonly setTimeout: Start;
  readonly setInterval: Start;
  readonly clearTimeout: (...ids: number[]) => void;
  readonly clearInterval: (...ids: number[]) => void;
}

/** A task may be a string of code, for `evaluate`. */
export function makeTimers(attempt: (task: () => unknown) => void, evaluate: (code: string) => unknown): Timers {
  const running = new Map<number, NodeJS.Timeout>();
  let lastId = 0;

  function starter(repeats: boolean): Start {
    return (task: Task | string, delayMs: number = 0, ...values: unknown[]): number => {
      const id = ++lastId;
      const fire = (): void => {
        if (!repeats) running.delete(id);
        attempt((): unknown => (typeof task === 'string' ? evaluate(task) : task(...values)));
      };
      running.set(id, (repeats ? setInterval : setTimeout)(fire, delayMs));
      return id;
    };
  }

  function clear(...ids: number[]): void {
    if (ids.length > 0 && ids[0] === undefined)
      throw new Error('clearTimeout(undefined) not allowed. Use clearTimeout() instead');
    for (const id of ids.length > 0 ? ids : [...running.keys()]) {
      clearTimeout(running.get(id));
      running.delete(id);
    }
  }

  return { setTimeout: starter(false), setInterval: starter(true), clearTimeout: clear, clearInterval: clear };
}
