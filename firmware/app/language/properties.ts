/** Writing and listing properties, and making objects with `new`. */
import { isAbsent, isObject, toNumber, toText } from './convert.js';
import { rangeError, refuseRead, refuseWrite, typeError } from './errors.js';
import { get, isIndexed, kindOf } from './get.js';

/** How a hidden property's name starts. The build puts it in place of the library's `$`. */
const HIDDEN = '$_';
/** Nine digits always fit a 32-bit integer. */
const INDEX_DIGITS = 9;
const LAST_INDEX = 999999999;

export function toKey(value: unknown): Key {
  if (typeof value === 'number' && value === (value | 0) && value >= 0 && value <= LAST_INDEX) return value | 0;
  const text = toText(value);
  if (text === '' || text.length > INDEX_DIGITS) return text;
  let index = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = codeAt(text, at) - 48;
    if (digit < 0 || digit > 9 || (at > 0 && index === 0)) return text;
    index = index * 10 + digit;
  }
  return index;
}

export function put(object: unknown, key: Key, value: unknown): void {
  if (object === undefined || object === null) refuseWrite(object, key);
  if (key === 'length' && isArray(object)) resize(object, toLength(value));
  else if (typeof key === 'number' && isIndexed(object)) object.$write(key, value);
  else (object as Properties)[key] = value;
}

export function toLength(value: unknown): number {
  const length = toNumber(value);
  if (length < 0 || length !== (length | 0)) throw rangeError('Invalid array length');
  return length | 0;
}

export function remove(object: unknown, key: Key): boolean {
  if (isAbsent(object)) refuseRead(object, key);
  if (isObject(object)) removeOwn(object, key);
  return true;
}

export function owns(value: unknown, key: Key): boolean {
  if (isAbsent(value)) refuseRead(value, key);
  if (typeof value === 'string' || isIndexed(value)) return typeof key === 'number' && key < value.length;
  return isObject(value) && (hasOwn(value, key) || (key === 'length' && isArray(value)));
}

/** The operator `in`. */
export function has(key: unknown, object: unknown): boolean {
  if (!isObject(object)) throw typeError("Cannot use 'in' operator to search for '" + toText(key) + "'");
  const name = toKey(key);
  for (let owner: unknown = object; owner !== undefined; owner = prototypeOf(owner)) if (owns(owner, name)) return true;
  return get(object, name) !== undefined;
}

/** As text: indexes in rising order, and then the other names in the order in which they were added. */
export function keysOf(value: unknown, withUnlisted?: boolean): string[] {
  const texts: string[] = [];
  if (isAbsent(value)) return texts;
  if (typeof value === 'string' || isIndexed(value)) {
    for (let i = 0; i < value.length; i++) append(texts, integerText(i));
    return texts;
  }
  if (!isObject(value)) return texts;
  const unlisted = withUnlisted !== true && hasOwn(value, '$unlisted') ? (value.$unlisted as Key[]) : [];
  const keys = listKeys(value);
  // Indexes of ten digits are strings here, and come after the others.
  const indexes: Key[] = [];
  const longIndexes: Key[] = [];
  const names: string[] = [];
  for (let i = 0; i < keys.length; i++) {
    const key = toKey(keys[i]);
    if (indexIn(unlisted, key) >= 0 || (key === 'prototype' && typeof value === 'function')) continue;
    if (typeof key === 'number' || isLongIndex(key)) {
      const sorted = typeof key === 'number' ? indexes : longIndexes;
      let at = sorted.length;
      for (; at > 0 && sorted[at - 1] > key; at--) sorted[at] = sorted[at - 1];
      sorted[at] = key;
    } else if (searchText(key, HIDDEN, 0) !== 0) append(names, key);
  }
  for (let i = 0; i < indexes.length; i++) append(texts, integerText(indexes[i] as number));
  for (let i = 0; i < longIndexes.length; i++) append(texts, longIndexes[i]);
  for (let i = 0; i < names.length; i++) append(texts, names[i]);
  return texts;
}

/** Such as a time in seconds since 1970. JavaScript's last index is 2^32 - 2. */
function isLongIndex(key: string): boolean {
  if (key.length !== INDEX_DIGITS + 1 || key < '1' || key > '4294967294') return false;
  for (let at = 0; at < key.length; at++) if (codeAt(key, at) < 48 || codeAt(key, at) > 57) return false;
  return true;
}

export function assign(target: unknown, ...sources: unknown[]): unknown {
  for (let i = 0; i < sources.length; i++) {
    const keys = keysOf(sources[i]);
    for (let k = 0; k < keys.length; k++) put(target, toKey(keys[k]), get(sources[i], toKey(keys[k])));
  }
  return target;
}

/** A function gets its prototype when it is first asked for, since most are never a class. */
export function prototypeFor(type: unknown): Properties {
  if (!hasOwn(type, 'prototype')) (type as Properties).prototype = { constructor: type, $unlisted: ['constructor'] };
  return (type as Properties).prototype as Properties;
}

/** Functions get their `length` only in an application that reads one. */
export function withLength(task: Properties, length: number): Properties {
  if (task.length === length) return task;
  // The stand-in under Node would refuse an assignment.
  defineAccessor(task, 'length', (): number => length, undefined);
  task.$unlisted = ['length'];
  return task;
}

/** The operator `new`. */
export function construct(type: unknown, given: unknown[]): unknown {
  if (typeof type !== 'function') throw typeError(toText(type) + ' is not a constructor');
  const bound = (type as unknown as Properties).$construct as ((given: unknown[]) => unknown) | undefined;
  if (bound !== undefined) return bound(given);
  const object = create(prototypeFor(type));
  const result = applyFunction(type, object, given);
  return isObject(result) ? result : object;
}

export function isInstance(value: unknown, type: unknown): boolean {
  if (typeof type !== 'function') throw typeError("Right-hand side of 'instanceof' is not callable");
  if (!isObject(value)) return false;
  const wanted = prototypeFor(type);
  for (let one = prototypeOf(value); one !== undefined; one = prototypeOf(one)) if (one === wanted) return true;
  if (!hasOwn(wanted, '$kind')) return false;
  return wanted.$kind === 'Object' || wanted.$kind === (typeof value === 'function' ? 'Function' : kindOf(value));
}

/** `extends`. */
export function inherit(type: Properties, base: unknown): void {
  if (typeof base !== 'function') throw typeError('Class extends value ' + toText(base) + ' is not a constructor');
  const prototype = create(prototypeFor(base));
  (prototype as { constructor: unknown }).constructor = type;
  prototype.$unlisted = ['constructor'];
  type.prototype = prototype;
  setPrototype(type, base);
}

/** One of the library's classes. Its objects carry only its name, by which `builtIn` finds their methods. */
export function defineClass(name: string, type: Properties): unknown {
  type.prototype = { constructor: type, $kind: name };
  type.$kind = name + 'Constructor';
  type.$name = name;
  return type;
}
