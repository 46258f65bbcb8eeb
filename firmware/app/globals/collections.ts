/** `Map` and `Set`, as lists that are searched. */
import { isAbsent } from '../language/convert.js';
import { JsIterator, listOf } from '../language/iterate.js';
import { get } from '../language/get.js';

interface Entries {
  $keys: unknown[];
  /** A set's are its keys. */
  $values: unknown[];
  /** Each entry's number, which only rises. By it a walk finds its place again when entries have been removed. */
  $serials: number[];
  $added: number;
}

function emptyEntries(entries: Entries, hasValues: boolean): void {
  entries.$keys = [];
  entries.$values = hasValues ? [] : entries.$keys;
  entries.$serials = [];
  entries.$added ??= 0;
}

function findEntry(entries: Entries, key: unknown): number {
  if (key === key) return indexIn(entries.$keys, key);
  let at = entries.$keys.length - 1;
  while (at >= 0 && entries.$keys[at] === entries.$keys[at]) at--;
  return at;
}

function addEntry(entries: Entries, key: unknown): number {
  const at = findEntry(entries, key);
  if (at >= 0) return at;
  // The key -0 is stored as 0.
  append(entries.$keys, key === 0 ? 0 : key);
  append(entries.$serials, ++entries.$added);
  return entries.$keys.length - 1;
}

function removeEntry(entries: Entries, key: unknown): boolean {
  const at = findEntry(entries, key);
  if (at < 0) return false;
  if (entries.$values !== entries.$keys) removeAt(entries.$values, at);
  removeAt(entries.$keys, at);
  removeAt(entries.$serials, at);
  return true;
}

/** Gives a function that returns the index of each entry in turn, and then -1. */
function walkEntries(entries: Entries): () => number {
  let next = 0;
  let lastSerial = 0;
  return (): number => {
    const serials = entries.$serials;
    while (next > 0 && (next > serials.length || serials[next - 1] > lastSerial)) next--;
    if (next >= serials.length) return -1;
    lastSerial = serials[next];
    return next++;
  };
}

function iterateEntries(entries: Entries, withKeys: boolean, withValues: boolean): JsIterator {
  const next = walkEntries(entries);
  return new JsIterator((result: Properties): boolean => {
    const at = next();
    if (at < 0) return false;
    if (withKeys && withValues) result.value = [entries.$keys[at], entries.$values[at]];
    else result.value = withKeys ? entries.$keys[at] : entries.$values[at];
    return true;
  });
}

function visitEntries(entries: Entries, visit: Callable, self: unknown): void {
  const next = walkEntries(entries);
  for (let at = next(); at >= 0; at = next()) visit.call(self, entries.$values[at], entries.$keys[at], entries);
}

export class JsMap implements Entries {
  $keys!: unknown[];
  $values!: unknown[];
  $serials!: number[];
  $added!: number;

  constructor(source: unknown) {
    emptyEntries(this, true);
    const pairs = isAbsent(source) ? [] : listOf(source);
    for (let i = 0; i < pairs.length; i++) JsMap.prototype.set.call(this, get(pairs[i], 0), get(pairs[i], 1));
  }

  get size(): number {
    return this.$keys.length;
  }

  get(key: unknown): unknown {
    const at = findEntry(this, key);
    return at < 0 ? undefined : this.$values[at];
  }

  set(key: unknown, value: unknown): unknown {
    const at = addEntry(this, key);
    this.$values[at] = value;
    return this;
  }

  has(key: unknown): boolean {
    return findEntry(this, key) >= 0;
  }

  delete(key: unknown): boolean {
    return removeEntry(this, key);
  }

  clear(): void {
    emptyEntries(this, true);
  }

  forEach(visit: Callable, self: unknown): void {
    visitEntries(this, visit, self);
  }

  keys(): JsIterator {
    return iterateEntries(this, true, false);
  }

  values(): JsIterator {
    return iterateEntries(this, false, true);
  }

  entries(): JsIterator {
    return iterateEntries(this, true, true);
  }

  $iterator(): JsIterator {
    return iterateEntries(this, true, true);
  }
}

export class JsSet implements Entries {
  $keys!: unknown[];
  $values!: unknown[];
  $serials!: number[];
  $added!: number;

  constructor(source: unknown) {
    emptyEntries(this, false);
    const items = isAbsent(source) ? [] : listOf(source);
    for (let i = 0; i < items.length; i++) addEntry(this, items[i]);
  }

  get size(): number {
    return this.$keys.length;
  }

  add(item: unknown): unknown {
    addEntry(this, item);
    return this;
  }

  has(item: unknown): boolean {
    return findEntry(this, item) >= 0;
  }

  delete(item: unknown): boolean {
    return removeEntry(this, item);
  }

  clear(): void {
    emptyEntries(this, false);
  }

  forEach(visit: Callable, self: unknown): void {
    visitEntries(this, visit, self);
  }

  keys(): JsIterator {
    return iterateEntries(this, true, false);
  }

  values(): JsIterator {
    return iterateEntries(this, true, false);
  }

  entries(): JsIterator {
    return iterateEntries(this, true, true);
  }

  $iterator(): JsIterator {
    return iterateEntries(this, true, false);
  }
}
