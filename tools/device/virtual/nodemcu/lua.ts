/** Fengari, a Lua 5.3 with NodeMCU's 32-bit integers, behind plain values. A string holds one byte a character. */
import { createRequire } from 'node:module';

type State = object;
type Native = (state: State) => number;

/** Fengari ships no types. Its functions are those of Lua's C interface. */
interface Fengari {
  readonly lua: {
    lua_gettop(state: State): number;
    lua_settop(state: State, top: number): void;
    lua_checkstack(state: State, room: number): boolean;
    lua_type(state: State, at: number): number;
    lua_toboolean(state: State, at: number): boolean;
    lua_tonumber(state: State, at: number): number;
    lua_tostring(state: State, at: number): Uint8Array;
    lua_toproxy(state: State, at: number): (state: State) => void;
    lua_pushnil(state: State): void;
    lua_pushboolean(state: State, value: boolean): void;
    lua_pushinteger(state: State, value: number): void;
    lua_pushnumber(state: State, value: number): void;
    lua_pushstring(state: State, bytes: Uint8Array): void;
    lua_pushjsfunction(state: State, body: Native): void;
    lua_newtable(state: State): void;
    lua_rawset(state: State, at: number): void;
    lua_next(state: State, at: number): number;
    lua_setglobal(state: State, name: string): void;
    lua_pcall(state: State, given: number, results: number, handler: number): number;
    lua_error(state: State): number;
    lua_sethook(state: State, hook: () => void, mask: number, count: number): void;
    readonly LUA_MASKCOUNT: number;
    readonly LUA_MULTRET: number;
    readonly LUA_TNIL: number;
    readonly LUA_TBOOLEAN: number;
    readonly LUA_TNUMBER: number;
    readonly LUA_TSTRING: number;
    readonly LUA_TTABLE: number;
  };
  readonly lauxlib: {
    luaL_newstate(): State;
    luaL_loadbuffer(state: State, text: Uint8Array, length: number, name: Uint8Array): number;
  };
  readonly lualib: { luaL_openlibs(state: State): void };
}

const { lua, lauxlib, lualib } = createRequire(import.meta.url)('fengari') as Fengari;

// Lua 5.3 hands out the same closure again where it can. NodeMCU has taken that out, so each one is new.
const { Proto } = createRequire(import.meta.url)('fengari/src/lfunc.js') as { Proto: { prototype: object } };
Object.defineProperty(Proto.prototype, 'cache', { get: (): null => null, set: (): void => undefined });

/** An error on the Lua side. A stand-in throws one to raise. */
export class LuaError extends Error {}

/** A value that stays in Lua, such as a function. */
export class Handle {
  constructor(readonly push: (state: State) => void) {}
}

/** One of NodeMCU's 32-bit floats. A plain number is an integer. */
export class Float {
  constructor(readonly value: number) {}
}

export type Value = undefined | boolean | number | string | Float | Handle | Table | Builtin;
/** Only keys that are strings cross over. */
export interface Table {
  readonly [key: string]: Value;
}
/** An array stands for several results. */
export type Builtin = (...given: Value[]) => Value | Value[] | void;

const bytesOf = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text, 'latin1'));

function push(state: State, value: Value): void {
  lua.lua_checkstack(state, 3);
  if (value === undefined) lua.lua_pushnil(state);
  else if (typeof value === 'boolean') lua.lua_pushboolean(state, value);
  else if (typeof value === 'number') lua.lua_pushinteger(state, value | 0);
  else if (typeof value === 'string') lua.lua_pushstring(state, bytesOf(value));
  else if (typeof value === 'function') lua.lua_pushjsfunction(state, (caller: State): number => serve(caller, value));
  else if (value instanceof Float) lua.lua_pushnumber(state, Math.fround(value.value));
  else if (value instanceof Handle) value.push(state);
  else {
    lua.lua_newtable(state);
    for (const part of Object.entries(value)) {
      part.forEach((one: Value): void => push(state, one));
      lua.lua_rawset(state, -3);
    }
  }
}

/** A table inside a table stays a handle, since it may hold itself. */
function read(state: State, at: number, isNested: boolean): Value {
  const type = lua.lua_type(state, at);
  if (type === lua.LUA_TNIL) return undefined;
  if (type === lua.LUA_TBOOLEAN) return lua.lua_toboolean(state, at);
  if (type === lua.LUA_TNUMBER) return lua.lua_tonumber(state, at);
  if (type === lua.LUA_TSTRING) return Buffer.from(lua.lua_tostring(state, at)).toString('latin1');
  if (type !== lua.LUA_TTABLE || isNested) return new Handle(lua.lua_toproxy(state, at));
  const entries: [string, Value][] = [];
  lua.lua_checkstack(state, 2);
  for (lua.lua_pushnil(state); lua.lua_next(state, at) !== 0; lua.lua_settop(state, -2)) {
    const key = read(state, -2, true);
    if (typeof key === 'string') entries.push([key, read(state, -1, true)]);
  }
  return Object.fromEntries(entries);
}

function popAbove(state: State, base: number): Value[] {
  const length = lua.lua_gettop(state) - base;
  const values = Array.from({ length }, (_: unknown, i: number): Value => read(state, base + 1 + i, false));
  lua.lua_settop(state, base);
  return values;
}

function serve(state: State, builtin: Builtin): number {
  try {
    const result = builtin(...popAbove(state, 0));
    for (const value of result === undefined ? [] : [result].flat()) push(state, value);
    return lua.lua_gettop(state);
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    push(state, error.message);
    return lua.lua_error(state);
  }
}

export class Lua {
  private readonly state = lauxlib.luaL_newstate();

  constructor() {
    lualib.luaL_openlibs(this.state);
  }

  /** Calls `hook` after every so many instructions, in coroutines too. */
  every(instructions: number, hook: () => void): void {
    lua.lua_sethook(this.state, hook, lua.LUA_MASKCOUNT, instructions);
  }

  /** `undefined` removes a global. */
  define(globals: Table): void {
    for (const [name, value] of Object.entries(globals)) {
      push(this.state, value);
      lua.lua_setglobal(this.state, name);
    }
  }

  compile(text: string, name: string): Handle {
    return this.finish((): number =>
      lauxlib.luaL_loadbuffer(this.state, bytesOf(text), text.length, bytesOf(name)),
    )[0] as Handle;
  }

  call(callee: Value, ...given: Value[]): Value[] {
    return this.finish((): number => {
      for (const value of [callee, ...given]) push(this.state, value);
      return lua.lua_pcall(this.state, given.length, lua.LUA_MULTRET, 0);
    });
  }

  private finish(work: () => number): Value[] {
    const base = lua.lua_gettop(this.state);
    const status = work();
    const values = popAbove(this.state, base);
    if (status !== 0) throw new LuaError(typeof values[0] === 'string' ? values[0] : 'error object is not a string');
    return values;
  }
}

export function textArgument(value: Value): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new LuaError('bad argument (string expected)');
}

export function integerArgument(value: Value): number {
  if (typeof value === 'number' && Number.isInteger(value)) return value;
  throw new LuaError('bad argument (number has no integer representation)');
}

export function tableArgument(value: Value): Table {
  if (typeof value === 'object' && !(value instanceof Handle) && !(value instanceof Float)) return value;
  throw new LuaError('bad argument (table expected)');
}
