/** Stands in for Espruino's timers, which are numbers, and can all be cleared at once. */

type Task = (...values: unknown[]) => unknown;
type Start = (task: Task, delayMs?: number, ...values: unknown[]) => number;

export interface Timers {
  readonly setTimeout: Start;
  readonly setInterval: Start;
  readonly clearTimeout: (...ids: number[]) => void;
  readonly clearInterval: (...ids: number[]) => void;
}

export function makeTimers(attempt: (task: () => unknown) => void): Timers {
  const running = new Map<number, NodeJS.Timeout>();
  let lastId = 0;

  function starter(repeats: boolean): Start {
    return (task: Task, delayMs: number = 0, ...values: unknown[]): number => {
      const id = ++lastId;
      const fire = (): void => {
        if (!repeats) running.delete(id);
        attempt((): unknown => task(...values));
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
