/** The parts of Lua 5.3 and NodeMCU (branch dev-esp32) that the firmware uses. Positions in a string count from 1. */

type LuaColumn = Record<number, number>;

declare const string: {
  readonly byte: (this: void, text: string, first: number, last: number) => LuaMultiReturn<number[]>;
  readonly char: (this: void, ...bytes: number[]) => string;
  readonly pack: (this: void, format: string, ...values: number[]) => string;
  readonly sub: (this: void, text: string, first: number, last: number) => string;
};

declare const table: {
  readonly move: (this: void, from: LuaColumn, first: number, last: number, toAt: number, to: LuaColumn) => LuaColumn;
  readonly unpack: (this: void, from: LuaColumn, first: number, last: number) => LuaMultiReturn<number[]>;
};

interface Hasher {
  update(text: string): void;
  finalize(): string;
}

declare const crypto: {
  readonly new_hash: (this: void, algorithm: 'SHA256') => Hasher;
  readonly new_hmac: (this: void, algorithm: 'SHA256', key: string) => Hasher;
};

/** The operator `#`, which gives the last index of a table that is filled from 0. */
declare const lastIndex: LuaLength<LuaColumn, number>;
/** The operator `//`. */
declare const floorDivide: LuaFloorDivision<number, number, number>;
