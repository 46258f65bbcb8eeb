/** `Object`, `Function`, `Boolean` and `Symbol`. */
import { isAbsent, isObject, toText } from '../language/convert.js';
import { typeError } from '../language/errors.js';
import { appendAll, listOf } from '../language/iterate.js';
import { get, kindOf } from '../language/get.js';
import { assign, construct, keysOf, owns, prototypeFor, put, toKey } from '../language/properties.js';
import { arrayOf, JsArray } from './array.js';

export const emptyGlobal = {};

function ownKeys(value: unknown, withUnlisted: boolean): string[] {
  if (isAbsent(value)) throw typeError('Cannot convert undefined or null to object');
  return keysOf(value, withUnlisted);
}

function defineProperty(object: unknown, name: unknown, descriptor: unknown): unknown {
  const key = toKey(name);
  const isNew = !hasOwn(object, key);
  const getter = lookUp(descriptor, 'get');
  const setter = lookUp(descriptor, 'set');
  if (getter !== undefined || setter !== undefined) defineAccessor(object, key, getter, setter);
  else if (isNew || hasOwn(descriptor, 'value')) put(object, key, (descriptor as Properties).value);
  const enumerable = (descriptor as Properties).enumerable;
  if (enumerable === undefined ? isNew : !isTruthy(enumerable)) {
    if (!hasOwn(object, '$unlisted')) (object as Properties).$unlisted = [];
    append((object as Properties).$unlisted as Key[], key);
  }
  return object;
}

function isListed(object: unknown, key: unknown): boolean {
  return indexIn(keysOf(object), toText(key)) >= 0;
}

export class JsObject {
  constructor(value: unknown) {
    return (isAbsent(value) ? {} : value) as never;
  }

  static keys(value: unknown): string[] {
    return ownKeys(value, false);
  }

  static getOwnPropertyNames(value: unknown): string[] {
    return ownKeys(value, true);
  }

  static values(value: unknown): unknown[] {
    const list: unknown[] = ownKeys(value, false);
    for (let i = 0; i < list.length; i++) list[i] = get(value, toKey(list[i]));
    return list;
  }

  static entries(value: unknown): unknown[] {
    const list: unknown[] = ownKeys(value, false);
    for (let i = 0; i < list.length; i++) list[i] = [list[i], get(value, toKey(list[i]))];
    return list;
  }

  static fromEntries(source: unknown): Properties {
    const object = {};
    const entries = listOf(source);
    for (let i = 0; i < entries.length; i++) put(object, toKey(get(entries[i], 0)), get(entries[i], 1));
    return object;
  }

  static assign(...given: unknown[]): unknown {
    return applyFunction(assign, undefined, given);
  }

  static create(prototype: unknown, descriptors: unknown): unknown {
    return JsObject.defineProperties(prototype === null ? {} : create(prototype), descriptors);
  }

  static defineProperty(object: unknown, key: unknown, descriptor: unknown): unknown {
    return defineProperty(object, key, descriptor);
  }

  static defineProperties(object: unknown, descriptors: unknown): unknown {
    const keys = keysOf(descriptors);
    for (let i = 0; i < keys.length; i++) defineProperty(object, keys[i], get(descriptors, toKey(keys[i])));
    return object;
  }

  static getOwnPropertyDescriptor(object: unknown, key: unknown): unknown {
    if (!owns(object, toKey(key))) return undefined;
    const enumerable = isListed(object, key);
    const accessor = isObject(object) ? accessorOf(object, toKey(key)) : undefined;
    if (accessor !== undefined) return { get: accessor.get, set: accessor.set, enumerable, configurable: true };
    return { value: get(object, toKey(key)), writable: true, enumerable, configurable: true };
  }

  static getOwnPropertyDescriptors(object: unknown): Properties {
    const descriptors = {};
    const keys = ownKeys(object, true);
    for (let i = 0; i < keys.length; i++)
      put(descriptors, toKey(keys[i]), JsObject.getOwnPropertyDescriptor(object, keys[i]));
    return descriptors;
  }

  static getPrototypeOf(object: unknown): unknown {
    if (isArray(object)) return JsArray.prototype;
    return object === JsObject.prototype ? null : (prototypeOf(object) ?? JsObject.prototype);
  }

  static setPrototypeOf(object: unknown, prototype: unknown): unknown {
    if (prototype !== null) setPrototype(object, prototype);
    return object;
  }

  static hasOwn(object: unknown, key: unknown): boolean {
    return owns(object, toKey(key));
  }

  static is(a: unknown, b: unknown): boolean {
    return a === b ? a !== 0 || 1 / a === 1 / (b as number) : a !== a && b !== b;
  }

  /** It is the type check that refuses a write to a frozen object. */
  static freeze(object: unknown): unknown {
    return object;
  }

  hasOwnProperty(key: unknown): boolean {
    return owns(this, toKey(key));
  }

  isPrototypeOf(value: unknown): boolean {
    let owner: unknown = isObject(value) ? prototypeOf(value) : undefined;
    while (owner !== undefined && owner !== this) owner = prototypeOf(owner);
    return owner === this;
  }

  propertyIsEnumerable(key: unknown): boolean {
    return isListed(this, key);
  }

  toString(this: unknown): string {
    if (isAbsent(this)) return this === null ? '[object Null]' : '[object Undefined]';
    return '[object ' + (typeof this === 'function' ? 'Function' : kindOf(this)) + ']';
  }

  $valueOf(): unknown {
    return this;
  }
}

export class JsFunction {
  $name: string | undefined;

  /** Many packages look for the global object in this way. */
  constructor(...texts: unknown[]) {
    const made = texts[0] === 'return this' ? (): unknown => emptyGlobal : compileFunction(texts);
    if (made === undefined) throw typeError('NodeMCU cannot make a function from text');
    return made as never;
  }

  get name(): string {
    return this.$name ?? '';
  }

  get prototype(): Properties {
    return prototypeFor(this);
  }

  call(self: unknown, ...given: unknown[]): unknown {
    return applyFunction(this, self, given);
  }

  apply(self: unknown, given: unknown): unknown {
    return applyFunction(this, self, isObject(given) ? arrayOf(given) : []);
  }

  bind(self: unknown, ...first: unknown[]): unknown {
    const all = (rest: unknown[]): unknown[] => appendAll(appendAll([], first), rest);
    const bound = (...rest: unknown[]): unknown => applyFunction(this, self, all(rest));
    bound.$construct = (rest: unknown[]): unknown => construct(this, all(rest));
    return bound;
  }
}

export class JsBoolean {
  constructor(value: unknown) {
    return isTruthy(value);
  }

  toString(): string {
    return toText(this);
  }
}

let symbols = 0;

/** A symbol is the name of a hidden property. */
export class JsSymbol {
  constructor() {
    return '$symbol' + integerText(++symbols);
  }

  static for(name: unknown): string {
    return '$shared' + toText(name);
  }

  static get iterator(): string {
    return '$iterator';
  }

  static get asyncIterator(): string {
    return '$asyncIterator';
  }

  static get toStringTag(): string {
    return '$toStringTag';
  }
}
