/** The parts of Lua and NodeMCU that the machine uses, and the parts of the library that it calls back. */

type Slot = string | number | boolean | object;
/** Any table. Positions count from 1. */
type Table = LuaTable<Slot, unknown>;
type LuaFunction = (this: void, ...given: unknown[]) => unknown;

declare const _G: Table;
declare function type(this: void, value: unknown): string;
declare function tostring(this: void, value: unknown): string;
declare function getmetatable(this: void, value: unknown): unknown;
declare function setmetatable<Value>(this: void, table: Value, metatable: object): Value;
declare function pairs(this: void, table: Table): LuaIterable<LuaMultiReturn<[Slot, unknown]>>;

declare const string: {
  readonly byte: (this: void, text: string, at: number) => number;
  readonly char: (this: void, code: number) => string;
  readonly find: (this: void, text: string, wanted: string, from: number, isPlain: true) => LuaMultiReturn<[number?]>;
  readonly sub: (this: void, text: string, first: number, last: number) => string;
  readonly upper: (this: void, text: string) => string;
  readonly lower: (this: void, text: string) => string;
};

declare const table: {
  readonly pack: (this: void, ...values: unknown[]) => Table;
  readonly unpack: (this: void, from: Table, first: number, last: number) => LuaMultiReturn<unknown[]>;
  readonly move: (this: void, from: Table, first: number, last: number, to: number) => void;
};

declare const math: Record<string, (this: void, a: number, b?: number) => number> & {
  readonly type: (this: void, value: unknown) => 'integer' | 'float' | undefined;
};

declare const sodium: { readonly random: { readonly uniform: (this: void, bound: number) => number } };
declare const time: { readonly get: (this: void) => LuaMultiReturn<[number, number]> };

/** The operators `#`, `//` and `..`. */
declare const lengthOf: LuaLength<Table | string, number>;
declare const floorDivide: LuaFloorDivision<number, number, number>;
declare const join: LuaConcat<unknown, unknown, string>;

/** The library's functions take `this` first. */
declare function refuseRead(this: void, self: undefined, value: unknown, key: unknown): never;
declare function refuseWrite(this: void, self: undefined, value: unknown, key: unknown): never;
declare function interpreterError(this: void, self: undefined, isTypeError: boolean, message: string): unknown;
