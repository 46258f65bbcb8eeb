/**
 * JavaScript's objects, arrays and functions as Lua's tables and functions. `undefined` is nil.
 *
 * - An object has each property under its name, and one that is an index `i` under `-1 - i`. Entries from 1 up list its
 *   keys in order, and entry 0 is its prototype.
 * - An array has the metatable `ARRAY`, a `length`, and element `i` under `i + 1`. Nil is a hole there, so `undefined` is
 *   stored as `NOTHING`.
 * - A function takes `this` first. Its properties are an object in `FUNCTIONS`.
 */
import { DOUBLE } from './doubles.js';

export const NULL = {};
const NOTHING = {};
export const ARRAY = {};
/** The metatable of a getter and a setter, which stand in the place of a property's value. */
const ACCESSOR = {};
const FUNCTIONS = setmetatable(new LuaTable<Slot, Table | undefined>(), { __mode: 'k' });

interface Accessor {
  readonly getter?: LuaFunction;
  readonly setter?: LuaFunction;
}

export function typeOf(value: unknown): string {
  const name = type(value);
  if (name === 'nil') return 'undefined';
  return name !== 'table' ? name : getmetatable(value) === DOUBLE ? 'number' : 'object';
}

export function isTruthy(value: unknown): boolean {
  return value !== undefined && value !== false && value !== 0 && value !== '' && value !== NULL && value === value;
}

export function isArray(value: unknown): boolean {
  return getmetatable(value) === ARRAY;
}

/** Makes an array of a table's first entries. */
export function array(list: Table, length: number): Table {
  for (const at of $range(1, length)) if (list.get(at) === undefined) list.set(at, NOTHING);
  list.set('length', length);
  return setmetatable(list, ARRAY);
}

/** The table of an object's or a function's own properties. */
function tableOf(object: unknown): Table {
  if (type(object) !== 'function') return object as Table;
  if (!FUNCTIONS.has(object as Slot)) FUNCTIONS.set(object as Slot, new LuaTable());
  return FUNCTIONS.get(object as Slot)!;
}

function slotOf(object: unknown, key: string | number): string | number {
  if (type(key) !== 'number') return key;
  return isArray(object) ? (key as number) + 1 : -1 - (key as number);
}

/** What the value or its nearest prototype has stored under a key. */
function entryOf(value: unknown, key: string | number): unknown {
  const slot = slotOf(value, key);
  for (let owner = value; owner !== undefined; owner = (owner as Table).get(0)) {
    if (type(owner) === 'function') owner = FUNCTIONS.get(owner as Slot);
    if (type(owner) !== 'table') return undefined;
    const entry = (owner as Table).get(slot);
    if (entry !== undefined) return entry;
  }
  return undefined;
}

export function lookUp(value: unknown, key: string | number): unknown {
  if (type(value) === 'string') {
    if (key === 'length') return lengthOf(value as string);
    const at = key as number;
    return type(key) === 'number' && at < lengthOf(value as string)
      ? string.sub(value as string, at + 1, at + 1)
      : undefined;
  }
  if (value === undefined || value === NULL) refuseRead(undefined, value, key);
  const entry = entryOf(value, key);
  if (getmetatable(entry) !== ACCESSOR) return entry === NOTHING ? undefined : entry;
  const getter = (entry as Accessor).getter;
  return getter === undefined ? undefined : getter(value);
}

export function lookUpNative(): void {
  // foreign.ts gives NodeMCU's own objects the form of any other.
}

/** Where an object lists a key, or 0. */
function placeOf(owner: Table, key: unknown): number {
  for (const at of $range(1, lengthOf(owner))) if (owner.get(at) === key) return at;
  return 0;
}

function define(object: unknown, key: string | number, value: unknown): void {
  const owner = tableOf(object);
  const slot = slotOf(object, key);
  if (isArray(owner)) {
    if (type(key) === 'number' && (slot as number) > (owner.get('length') as number)) owner.set('length', slot);
    owner.set(slot, value ?? NOTHING);
  } else {
    if (owner.get(slot) === undefined && placeOf(owner, key) === 0) owner.set(lengthOf(owner) + 1, key);
    owner.set(slot, value);
  }
}

export function store(object: unknown, key: string | number, value: unknown): void {
  if (object === NULL || (typeOf(object) !== 'object' && type(object) !== 'function'))
    refuseWrite(undefined, object, key);
  const entry = entryOf(object, key);
  if (getmetatable(entry) !== ACCESSOR) define(object, key, value);
  else (entry as Accessor).setter!(object, value);
}

export function defineAccessor(object: unknown, key: string | number, getter: unknown, setter: unknown): void {
  define(object, key, setmetatable({ getter, setter }, ACCESSOR));
}

export function accessorOf(object: unknown, key: string | number): unknown {
  const entry = tableOf(object).get(slotOf(object, key)) as Accessor;
  return getmetatable(entry) === ACCESSOR ? { get: entry.getter, set: entry.setter } : undefined;
}

export function compileFunction(): void {
  // Lua reads no JavaScript.
}

export function hasOwn(object: unknown, key: string | number): boolean {
  const owner = tableOf(object);
  return owner.get(slotOf(object, key)) !== undefined || (!isArray(owner) && placeOf(owner, key) > 0);
}

export function listKeys(object: unknown): Table {
  const owner = tableOf(object);
  const keys = array(new LuaTable(), 0);
  if (!isArray(owner)) for (const at of $range(1, lengthOf(owner))) append(keys, owner.get(at));
  else
    for (const [slot] of pairs(owner))
      if (slot !== 'length') append(keys, type(slot) === 'number' ? (slot as number) - 1 : slot);
  return keys;
}

export function removeOwn(object: unknown, key: string | number): void {
  const owner = tableOf(object);
  const at = isArray(owner) ? 0 : placeOf(owner, key);
  if (at > 0) table.move(owner, at + 1, lengthOf(owner) + 1, at);
  owner.set(slotOf(object, key), undefined);
}

export function create(prototype: unknown): object {
  return { [0]: prototype };
}

export function prototypeOf(object: unknown): unknown {
  return tableOf(object).get(0);
}

export function setPrototype(object: unknown, prototype: unknown): void {
  tableOf(object).set(0, prototype);
}

export function resize(list: Table, length: number): void {
  for (const at of $range(length + 1, list.get('length') as number)) list.set(at, undefined);
  list.set('length', length);
}

export function append(list: Table, item: unknown): void {
  define(list, list.get('length') as number, item);
}

export function removeAt(list: Table, at: number): void {
  const length = list.get('length') as number;
  table.move(list, at + 2, length + 1, at + 1);
  list.set('length', length - 1);
}

export function indexIn(list: Table, item: unknown): number {
  const wanted = item ?? NOTHING;
  for (const at of $range(1, list.get('length') as number)) if (list.get(at) === wanted) return at - 1;
  return -1;
}

export function applyFunction(callee: LuaFunction, self: unknown, given: Table): unknown {
  const values = new LuaTable<Slot, unknown>();
  const length = given.get('length') as number;
  for (const at of $range(1, length)) values.set(at, lookUp(given, at - 1));
  return callee(self, ...table.unpack(values, 1, length));
}

/** An application's `throw` wraps its value in a table, so a string is an error of Lua's own. */
export function caught(thrown: unknown): unknown {
  if (type(thrown) === 'table') return (thrown as Table).get(1);
  const message = tostring(thrown);
  const [at] = string.find(message, 'attempt to', 1, true);
  return interpreterError(undefined, at !== undefined, message);
}

export function toFirmware(task: LuaFunction): LuaFunction {
  return (...given: unknown[]): unknown => task(undefined, ...given);
}

export function fromFirmware(task: LuaFunction): LuaFunction {
  return (_self: unknown, value: unknown): unknown => task(value);
}
