/** `Array`. A hole is an index that an array lacks, which most methods pass over. */
import { clamp, isAbsent, toInteger, toNumber, toPosition, toText } from '../language/convert.js';
import { rangeError, typeError } from '../language/errors.js';
import { appendAll, iteratorOf, JsIterator, listOf } from '../language/iterate.js';
import { get } from '../language/get.js';
import { toLength } from '../language/properties.js';

type List = unknown[];

/** An array as it is, or the elements of anything else that has a length. */
export function arrayOf(source: unknown): List {
  if (isArray(source)) return source;
  const list: List = [];
  const length = toInteger(get(source, 'length'));
  for (let i = 0; i < length; i++) append(list, get(source, i));
  return list;
}

function isPresent(list: List, at: number): boolean {
  return list[at] !== undefined || hasOwn(list, at);
}

/** Adds a part of `from` to the end of `to`, holes and all. */
function appendPart(to: List, from: List, start: number, end: number): List {
  const offset = to.length - start;
  for (let i = start; i < end; i++) if (isPresent(from, i)) to[offset + i] = from[i];
  if (end > start) resize(to, offset + end);
  return to;
}

function splice(list: List, start: number, count: number, items: List): List {
  const removed = appendPart([], list, start, start + count);
  const tail = appendPart([], list, start + count, list.length);
  resize(list, start);
  appendPart(appendAll(list, items), tail, 0, tail.length);
  return removed;
}

/** The first index at which the answer of `test` is `wanted`, or -1. */
function seek(list: List, test: Callable, self: unknown, wanted: boolean, skipsHoles: boolean): number {
  const length = list.length;
  for (let i = 0; i < length; i++)
    if ((!skipsHoles || isPresent(list, i)) && isTruthy(test.call(self, list[i], i, list)) === wanted) return i;
  return -1;
}

function fold(list: List, given: unknown[], first: number, direction: number): unknown {
  let hasTotal = given.length > 1;
  let total = given[1];
  for (let i = first, left = list.length; left > 0; i += direction, left--) {
    if (!isPresent(list, i)) continue;
    total = hasTotal ? (given[0] as Callable).call(undefined, total, list[i], i, list) : list[i];
    hasTotal = true;
  }
  if (!hasTotal) throw typeError('Reduce of empty array with no initial value');
  return total;
}

function flatten(to: List, from: List, depth: number): List {
  for (let i = 0; i < from.length; i++) {
    const item = from[i];
    if (depth > 0 && isArray(item)) flatten(to, item, depth - 1);
    else if (isPresent(from, i)) append(to, item);
  }
  return to;
}

/** A binary insertion sort, which is stable, needs no more memory, and calls `order` as seldom as a merge sort. */
function sort(list: List, order: Callable | undefined): List {
  const length = list.length;
  let count = 0;
  let undefineds = 0;
  for (let i = 0; i < length; i++) {
    const item = list[i];
    if (item === undefined) {
      if (hasOwn(list, i)) undefineds++;
      continue;
    }
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >> 1;
      const other = list[middle];
      if (order === undefined ? toText(item) < toText(other) : toNumber(order(item, other)) < 0) high = middle;
      else low = middle + 1;
    }
    for (let at = count++; at > low; at--) list[at] = list[at - 1];
    list[low] = item;
  }
  resize(list, count);
  for (let i = 0; i < undefineds; i++) append(list, undefined);
  resize(list, length);
  return list;
}

function walk(list: List, itemAt: (at: number) => unknown): JsIterator {
  let at = 0;
  return new JsIterator((result: Properties): boolean => {
    if (at >= list.length) return false;
    result.value = itemAt(at++);
    return true;
  });
}

export class JsArray {
  constructor(...items: List) {
    if (items.length !== 1 || typeof items[0] !== 'number') return items as never;
    const list: List = [];
    resize(list, toLength(items[0]));
    return list as never;
  }

  static isArray(value: unknown): boolean {
    return isArray(value);
  }

  static of(...items: List): List {
    return items;
  }

  static from(source: unknown, change?: Callable): List {
    const isIterable = isArray(source) || typeof source === 'string' || get(source, '$iterator') !== undefined;
    const list = isIterable ? listOf(source) : arrayOf(source);
    if (change !== undefined) for (let i = 0; i < list.length; i++) list[i] = change(list[i], i);
    return list;
  }

  at(this: List, index: unknown): unknown {
    const given = toInteger(index);
    const at = given < 0 ? given + this.length : given;
    return at < 0 || at >= this.length ? undefined : get(this, at);
  }

  push(this: List, ...items: List): number {
    return appendAll(this, items).length;
  }

  pop(this: List): unknown {
    if (this.length === 0) return undefined;
    const item = this[this.length - 1];
    resize(this, this.length - 1);
    return item;
  }

  shift(this: List): unknown {
    const item = this[0];
    if (this.length > 0) removeAt(this, 0);
    return item;
  }

  unshift(this: List, ...items: List): number {
    splice(this, 0, 0, items);
    return this.length;
  }

  splice(this: List, ...given: List): List {
    const start = toPosition(given[0], this.length, 0);
    const count = given.length === 1 ? this.length : toInteger(given[1]);
    return splice(this, start, clamp(count, 0, this.length - start), appendPart([], given, 2, given.length));
  }

  slice(this: unknown, start?: unknown, end?: unknown): List {
    const list = arrayOf(this);
    return appendPart([], list, toPosition(start, list.length, 0), toPosition(end, list.length, list.length));
  }

  concat(this: List, ...parts: List): List {
    const list = appendPart([], this, 0, this.length);
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (isArray(part)) appendPart(list, part, 0, part.length);
      else append(list, part);
    }
    return list;
  }

  join(this: unknown, separator?: unknown): string {
    const list = arrayOf(this);
    const between = separator === undefined ? ',' : toText(separator);
    let text = '';
    for (let i = 0; i < list.length; i++) text += (i === 0 ? '' : between) + (isAbsent(list[i]) ? '' : toText(list[i]));
    return text;
  }

  toString(): string {
    return JsArray.prototype.join.call(this);
  }

  indexOf(this: List, item: unknown, from?: unknown): number {
    for (let i = toPosition(from, this.length, 0); i < this.length; i++)
      if (this[i] === item && isPresent(this, i)) return i;
    return -1;
  }

  lastIndexOf(this: List, ...given: List): number {
    const from = given.length > 1 ? toInteger(given[1]) : -1;
    for (let i = clamp(from < 0 ? from + this.length : from, -1, this.length - 1); i >= 0; i--)
      if (this[i] === given[0] && isPresent(this, i)) return i;
    return -1;
  }

  includes(this: List, item: unknown, from?: unknown): boolean {
    for (let i = toPosition(from, this.length, 0); i < this.length; i++)
      if (this[i] === item || (item !== item && this[i] !== this[i])) return true;
    return false;
  }

  forEach(this: unknown, visit: Callable, self?: unknown): void {
    const list = arrayOf(this);
    const length = list.length;
    for (let i = 0; i < length; i++) if (isPresent(list, i)) visit.call(self, list[i], i, this);
  }

  map(this: unknown, change: Callable, self?: unknown): List {
    const list = arrayOf(this);
    const length = list.length;
    const result: List = [];
    for (let i = 0; i < length; i++) if (isPresent(list, i)) result[i] = change.call(self, list[i], i, this);
    resize(result, length);
    return result;
  }

  filter(this: unknown, test: Callable, self?: unknown): List {
    const list = arrayOf(this);
    const length = list.length;
    const result: List = [];
    for (let i = 0; i < length; i++) {
      const item = list[i];
      if (isPresent(list, i) && isTruthy(test.call(self, item, i, this))) append(result, item);
    }
    return result;
  }

  some(this: List, test: Callable, self?: unknown): boolean {
    return seek(this, test, self, true, true) >= 0;
  }

  every(this: List, test: Callable, self?: unknown): boolean {
    return seek(this, test, self, false, true) < 0;
  }

  find(this: List, test: Callable, self?: unknown): unknown {
    const at = seek(this, test, self, true, false);
    return at < 0 ? undefined : this[at];
  }

  findIndex(this: List, test: Callable, self?: unknown): number {
    return seek(this, test, self, true, false);
  }

  findLast(this: List, test: Callable, self?: unknown): unknown {
    const at = JsArray.prototype.findLastIndex.call(this, test, self);
    return at < 0 ? undefined : this[at];
  }

  findLastIndex(this: List, test: Callable, self?: unknown): number {
    let at = this.length - 1;
    while (at >= 0 && !isTruthy(test.call(self, this[at], at, this))) at--;
    return at;
  }

  reduce(this: List, ...given: List): unknown {
    return fold(this, given, 0, 1);
  }

  reduceRight(this: List, ...given: List): unknown {
    return fold(this, given, this.length - 1, -1);
  }

  flat(this: List, depth: unknown): List {
    return flatten([], this, depth === undefined ? 1 : toInteger(depth));
  }

  flatMap(this: List, change: Callable, self: unknown): List {
    return flatten([], JsArray.prototype.map.call(this, change, self), 1);
  }

  fill(this: List, item: unknown, start: unknown, end: unknown): List {
    const to = toPosition(end, this.length, this.length);
    for (let i = toPosition(start, this.length, 0); i < to; i++) this[i] = item;
    return this;
  }

  reverse(this: List): List {
    const former = splice(this, 0, this.length, []);
    for (let i = former.length; i > 0; i--) appendPart(this, former, i - 1, i);
    return this;
  }

  sort(this: List, order?: Callable): List {
    return sort(this, order);
  }

  toReversed(this: List): List {
    return JsArray.prototype.reverse.call(appendAll([], this));
  }

  toSorted(this: List, order?: Callable): List {
    return sort(appendAll([], this), order);
  }

  toSpliced(this: List, ...given: List): List {
    const list = appendAll([], this);
    applyFunction(JsArray.prototype.splice, list, given);
    return list;
  }

  with(this: List, index: unknown, item: unknown): List {
    const given = toInteger(index);
    if (given >= this.length || given + this.length < 0) throw rangeError('Invalid index : ' + toText(index));
    const list = appendAll([], this);
    list[toPosition(given, list.length, 0)] = item;
    return list;
  }

  keys(this: List): JsIterator {
    return walk(this, (at: number): number => at);
  }

  entries(this: List): JsIterator {
    return walk(this, (at: number): List => [at, get(this, at)]);
  }

  values(): unknown {
    return iteratorOf(this);
  }

  $iterator(): unknown {
    return iteratorOf(this);
  }
}
