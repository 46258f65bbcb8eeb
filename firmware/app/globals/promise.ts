/** `Promise`, whose handlers run in the order that they have on Node. */
import { isObject } from '../language/convert.js';
import { errorOf, typeError } from '../language/errors.js';
import { listOf } from '../language/iterate.js';
import { queueJob, queueLastJob } from '../language/jobs.js';
import { get } from '../language/get.js';

type Settle = (value: unknown) => void;

function settle(promise: JsPromise, isFulfilled: boolean, value: unknown): void {
  const waiting = promise.$waiting!;
  promise.$waiting = undefined;
  promise.$isFulfilled = isFulfilled;
  promise.$value = value;
  for (let i = 0; i < waiting.length; i++) queueJob(waiting[i]);
  if (isFulfilled) return;
  queueLastJob((): void => {
    if (promise.$isHandled !== true) throw value;
  });
}

function resolvePromise(promise: JsPromise, value: unknown): void {
  if (value === promise) return settle(promise, false, typeError('Chaining cycle detected for promise'));
  const then = isObject(value) ? get(value, 'then') : undefined;
  if (typeof then !== 'function') return settle(promise, true, value);
  queueJob((): void => runExecutor(promise, then as Callable, value));
}

function runExecutor(promise: JsPromise, executor: Callable, self: unknown): void {
  let isDecided = false;
  const decide =
    (isFulfilled: boolean): Settle =>
    (value: unknown): void => {
      if (isDecided) return;
      isDecided = true;
      if (isFulfilled) resolvePromise(promise, value);
      else settle(promise, false, value);
    };
  try {
    executor.call(self, decide(true), decide(false));
  } catch (error) {
    decide(false)(error);
  }
}

function chain(promise: JsPromise, onValue: unknown, onError: unknown): JsPromise {
  const next = create(JsPromise.prototype) as unknown as JsPromise;
  next.$waiting = [];
  const react = (): void => {
    const handler = promise.$isFulfilled ? onValue : onError;
    if (typeof handler !== 'function') return settle(next, promise.$isFulfilled, promise.$value);
    try {
      resolvePromise(next, (handler as Callable)(promise.$value));
    } catch (error) {
      settle(next, false, error);
    }
  };
  promise.$isHandled = true;
  if (promise.$waiting === undefined) queueJob(react);
  else append(promise.$waiting, react);
  return next;
}

/** Each handler turns an item's value or error into its result. Where one is missing, the first such item decides. */
function gather(
  source: unknown,
  onValue: unknown,
  onError: unknown,
  finish?: (results: unknown[]) => unknown,
): JsPromise {
  return new JsPromise((resolve: Settle, reject: Settle): void => {
    const items = listOf(source);
    let left = items.length;
    const end = (): void => (finish === undefined ? resolve(items) : reject(finish(items)));
    const keep = (at: number, describe: unknown, otherwise: Settle): Settle =>
      describe === undefined
        ? otherwise
        : (value: unknown): void => {
            items[at] = (describe as Callable)(value);
            if (--left === 0) end();
          };
    if (left === 0 && (onValue ?? onError) !== undefined) end();
    for (let i = 0; i < items.length; i++)
      chain(JsPromise.resolve(items[i]), keep(i, onValue, resolve), keep(i, onError, reject));
  });
}

function itself(value: unknown): unknown {
  return value;
}

export class JsPromise {
  /** Undefined once it is settled. */
  $waiting: (() => void)[] | undefined;
  $isFulfilled!: boolean;
  $value: unknown;
  $isHandled: boolean | undefined;

  constructor(executor: (resolve: Settle, reject: Settle) => void) {
    this.$waiting = [];
    runExecutor(this, executor as Callable, undefined);
  }

  static resolve(value: unknown): JsPromise {
    if (isObject(value) && value.$kind === 'Promise') return value as never;
    return new JsPromise((resolve: Settle): void => resolve(value));
  }

  static reject(error: unknown): JsPromise {
    return new JsPromise((_: Settle, reject: Settle): void => reject(error));
  }

  static all(source: unknown): JsPromise {
    return gather(source, itself, undefined);
  }

  static allSettled(source: unknown): JsPromise {
    return gather(
      source,
      (value: unknown): unknown => ({ status: 'fulfilled', value }),
      (reason: unknown): unknown => ({ status: 'rejected', reason }),
    );
  }

  static race(source: unknown): JsPromise {
    return gather(source, undefined, undefined);
  }

  static any(source: unknown): JsPromise {
    return gather(source, undefined, itself, (errors: unknown[]): unknown => {
      const error = errorOf('Error', 'All promises were rejected') as unknown as Properties;
      error.$name = 'AggregateError';
      error.errors = errors;
      return error;
    });
  }

  then(onValue: unknown, onError: unknown): JsPromise {
    return chain(this, onValue, onError);
  }

  catch(onError: unknown): JsPromise {
    return chain(this, undefined, onError);
  }

  finally(task: () => unknown): JsPromise {
    const after = (): JsPromise =>
      chain(
        JsPromise.resolve(task()),
        (): unknown => {
          if (!this.$isFulfilled) throw this.$value;
          return this.$value;
        },
        undefined,
      );
    return chain(this, after, after);
  }
}

/** An `async` function, which TypeScript has turned into a generator that yields what it awaits. */
export function runAsync(self: unknown, given: unknown[] | undefined, _: unknown, body: unknown): JsPromise {
  return new JsPromise((resolve: Settle, reject: Settle): void => {
    const generator = applyFunction(body, self, given ?? []);
    const resume =
      (method: string): Settle =>
      (value: unknown): void => {
        try {
          const result = (lookUp(generator, method) as Callable).call(generator, value) as Properties;
          if (result.done === true) resolve(result.value);
          else chain(JsPromise.resolve(result.value), onValue, onError);
        } catch (error) {
          reject(error);
        }
      };
    const onValue = resume('next');
    const onError = resume('throw');
    onValue(undefined);
  });
}
