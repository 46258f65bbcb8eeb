/** Lua 5.3 with 32-bit integers, as on NodeMCU. */
import { createHash, createHmac } from 'node:crypto';
import { createRequire } from 'node:module';
import type { Bundle } from '../../../tools/compiler/core/bundle.js';
import type { Input } from './input.js';

/** Fengari ships no types. Its functions are those of Lua's C interface. */
interface Fengari {
  readonly lua: {
    lua_pcall(state: unknown, given: number, results: number, handler: number): number;
    lua_pushinteger(state: unknown, value: number): void;
    lua_pushstring(state: unknown, bytes: Uint8Array): void;
    lua_pushnil(state: unknown): void;
    lua_insert(state: unknown, at: number): void;
    lua_isinteger(state: unknown, at: number): boolean;
    lua_tointeger(state: unknown, at: number): number;
    lua_tostring(state: unknown, at: number): Uint8Array | null;
    lua_tojsstring(state: unknown, at: number): string;
    lua_register(state: unknown, name: string, body: () => number): void;
    lua_setglobal(state: unknown, name: string): void;
  };
  readonly lauxlib: { luaL_newstate(): unknown; luaL_loadstring(state: unknown, text: Uint8Array): number };
  readonly lualib: { luaL_openlibs(state: unknown): void };
}

const { lua, lauxlib, lualib } = createRequire(import.meta.url)('fengari') as Fengari;

/** NodeMCU's `crypto` module, as its manual describes it. */
const CRYPTO = `
  local function hasher(algorithm, key)
    assert(algorithm == "SHA256")
    return { text = "",
      update = function(self, text) self.text = self.text .. text end,
      finalize = function(self) return sha256(self.text, key) end }
  end
  crypto = { new_hash = hasher, new_hmac = function(algorithm, key) return hasher(algorithm, assert(key)) end }`;

/** Loads the bundle piece by piece. A float counts as a fault even if it is whole, and comes out as NaN. */
export function runOnFengari({ pieces }: Bundle, { numbers = [], keys, hashes }: Input): number[] {
  const state = lauxlib.luaL_newstate();
  const output: number[] = [];
  let at = 0;
  lualib.luaL_openlibs(state);
  for (const [name, bytes] of Object.entries({ keys, hashes })) {
    lua.lua_pushstring(state, bytes ?? new Uint8Array());
    lua.lua_setglobal(state, name);
  }
  lua.lua_register(state, 'take', () => (lua.lua_pushinteger(state, numbers[at++]), 1));
  lua.lua_register(
    state,
    'put',
    () => (output.push(lua.lua_isinteger(state, 1) ? lua.lua_tointeger(state, 1) : NaN), 0),
  );
  lua.lua_register(state, 'sha256', () => {
    const key = lua.lua_tostring(state, 2);
    const hash = key === null ? createHash('sha256') : createHmac('sha256', key);
    lua.lua_pushstring(state, Uint8Array.from(hash.update(lua.lua_tostring(state, 1)!).digest()));
    return 1;
  });
  lua.lua_pushnil(state);
  for (const piece of [CRYPTO, ...pieces]) {
    if (lauxlib.luaL_loadstring(state, Uint8Array.from(Buffer.from(piece))) !== 0)
      throw new Error(lua.lua_tojsstring(state, -1));
    lua.lua_insert(state, -2);
    if (lua.lua_pcall(state, 1, 1, 0) !== 0) throw new Error(lua.lua_tojsstring(state, -1));
  }
  return output;
}
