/** `for...of`, spreading and destructuring, and the iterators that the library's own objects give. */
import { isObject, toText } from './convert.js';
import { typeError } from './errors.js';
import { get } from './get.js';
import { keysOf, owns, toKey } from './properties.js';

/** A place in something that is being walked. `step` moves it on, and sets `value`. */
export interface Cursor {
  value?: unknown;
  $at: number;
  readonly $source: unknown;
  readonly $next?: Callable;
  readonly $owner?: unknown;
}

export function iterate(source: unknown): Cursor {
  if (isArray(source) || typeof source === 'string') return { $source: source, $at: 0 };
  const start = source === undefined || source === null ? undefined : get(source, '$iterator');
  if (typeof start !== 'function') {
    // The interpreter's own arrays of bytes have only a length.
    if (isObject(source) && typeof source.length === 'number') return { $source: source, $at: 0 };
    throw typeError(toText(source) + ' is not iterable');
  }
  const iterator = (start as Callable).call(source);
  return { $source: iterator, $at: 0, $next: get(iterator, 'next') as Callable };
}

/** Where the UTF-8 character that starts at `at` ends. */
export function characterEnd(text: string, at: number): number {
  let end = at + 1;
  if (codeAt(text, at) >= 0xc0) while (end < text.length && (codeAt(text, end) & 0xc0) === 0x80) end++;
  return end;
}

export function step(cursor: Cursor): boolean {
  const source = cursor.$source as string | unknown[];
  if (cursor.$next !== undefined) {
    const result = cursor.$next.call(source) as IteratorResult<unknown, unknown>;
    if (isTruthy(result.done)) return false;
    cursor.value = result.value;
    return true;
  }
  const at = cursor.$at;
  if (at >= source.length) return false;
  cursor.$at = typeof source === 'string' ? characterEnd(source, at) : at + 1;
  cursor.value = typeof source === 'string' ? cutText(source, at, cursor.$at) : source[at];
  return true;
}

/** The next object whose keys `for...in` lists. It stops at a class, whose methods are plain properties here. */
function listedPrototype(object: unknown): Properties | undefined {
  const prototype = isObject(object) ? prototypeOf(object) : undefined;
  return prototype === undefined || hasOwn(prototype, 'constructor') ? undefined : prototype;
}

/** For `for...in`. */
export function iterateKeys(object: unknown): Cursor {
  const keys = keysOf(object);
  for (let owner = listedPrototype(object); owner !== undefined; owner = listedPrototype(owner)) {
    const inherited = keysOf(owner);
    for (let i = 0; i < inherited.length; i++) if (indexIn(keys, inherited[i]) < 0) append(keys, inherited[i]);
  }
  return { $source: keys, $at: 0, $owner: object };
}

/** It passes over a key that has been deleted since the walk began. */
export function stepKeys(cursor: Cursor): boolean {
  while (step(cursor))
    for (let owner = cursor.$owner; owner !== undefined; owner = listedPrototype(owner))
      if (owns(owner, toKey(cursor.value))) return true;
  return false;
}

/** The first `count` items, or all. An iterator that has more is told that they are not wanted. */
export function listOf(source: unknown, count?: number): unknown[] {
  const list: unknown[] = [];
  const cursor = iterate(source);
  while (list.length !== count) {
    if (!step(cursor)) return list;
    append(list, cursor.value);
  }
  const close = cursor.$next === undefined ? undefined : get(cursor.$source, 'return');
  if (typeof close === 'function') (close as Callable).call(cursor.$source);
  return list;
}

export function appendAll<Item>(list: Item[], items: readonly Item[]): Item[] {
  for (let i = 0; i < items.length; i++) append(list, items[i]);
  return list;
}

export class JsIterator {
  /** It sets the result's `value`, or returns false at the end. */
  $advance: ((result: Properties) => boolean) | undefined;

  constructor(advance: (result: Properties) => boolean) {
    this.$advance = advance;
  }

  next(): Properties {
    const result: Properties = { value: undefined, done: false };
    if (this.$advance === undefined || !this.$advance(result)) {
      this.$advance = undefined;
      result.done = true;
    }
    return result;
  }

  $iterator(): unknown {
    return this;
  }
}

export function iteratorOf(source: unknown): unknown {
  const cursor = iterate(source);
  if (cursor.$next !== undefined) return cursor.$source;
  return new JsIterator((result: Properties): boolean => {
    const hasMore = step(cursor);
    if (hasMore) result.value = cursor.value;
    return hasMore;
  });
}
