/** NodeMCU's own modules and objects, for an application that declares one. */
import { fromFloat, isDouble, toFloat } from './doubles.js';
import { append, array, isArray, listKeys, lookUp, NULL } from './objects.js';

/** The metatable of a stand-in for a table or a userdata. It keeps the original under `true`. */
const FOREIGN = {
  __index: (proxy: Table, slot: string | number): unknown => {
    const original = proxy.get(true) as Table;
    if (type(slot) === 'number')
      return (slot as number) < 0 ? fromLua(original.get(-(slot as number)), true) : undefined;
    if (type(slot) !== 'string' || string.sub(slot as string, 1, 2) === '$_') return undefined;
    const value = original.get(slot);
    if (value === undefined && slot === 'length' && type(original) === 'table') return lengthOf(original);
    return fromLua(value, proxy.get(false) === true);
  },
};

function toLua(value: unknown): unknown {
  if (type(value) === 'function')
    return (...given: unknown[]): unknown => toLua(callWith(value as LuaFunction, table.pack(...given)));
  if (type(value) !== 'table') return value;
  if (value === NULL) return undefined;
  if (isDouble(value)) return toFloat(value);
  if (getmetatable(value) === FOREIGN) return (value as Table).get(true);
  const plain = new LuaTable<Slot, unknown>();
  const keys = listKeys(value);
  for (const at of $range(1, keys.get('length') as number)) {
    const key = keys.get(at) as number;
    plain.set(isArray(value) && type(key) === 'number' ? key + 1 : key, toLua(lookUp(value, key)));
  }
  return plain;
}

function callWith(task: LuaFunction, given: Table): unknown {
  const count = given.get('n') as number;
  for (const at of $range(1, count)) given.set(at, fromLua(given.get(at), true));
  return task(undefined, ...table.unpack(given, 1, count));
}

/** Several results come back as an array. */
function callLua(callee: LuaFunction, given: Table, first: number): unknown {
  const count = given.get('n') as number;
  for (const at of $range(first, count)) given.set(at, toLua(given.get(at)));
  const results = table.pack(
    ...(callee as (this: void, ...given: unknown[]) => LuaMultiReturn<unknown[]>)(...table.unpack(given, first, count)),
  );
  if ((results.get('n') as number) < 2) return fromLua(results.get(1), true);
  const list = array(new LuaTable(), 0);
  for (const at of $range(1, results.get('n') as number)) append(list, fromLua(results.get(at), true));
  return list;
}

/** The functions of a module take no `self`, and those of an object that a call has made do. */
function fromLua(value: unknown, isMade: boolean): unknown {
  const name = type(value);
  if (name === 'number') return fromFloat(value as number);
  if (name === 'function')
    return (self: unknown, ...given: unknown[]): unknown =>
      callLua(value as LuaFunction, table.pack(self, ...given), isMade && getmetatable(self) === FOREIGN ? 1 : 2);
  if (name === 'nil' || name === 'string' || name === 'boolean') return value;
  const proxy = new LuaTable<Slot, unknown>();
  proxy.set(true, value);
  proxy.set(false, isMade);
  return setmetatable(proxy, FOREIGN);
}

export function foreign(name: string): unknown {
  return fromLua(_G.get(name), false);
}
