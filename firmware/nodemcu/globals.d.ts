/** The parts of Lua 5.3 and NodeMCU (branch dev-esp32) that the firmware uses. Positions in a string count from 1. */

type LuaColumn = Record<number, number>;

declare const string: {
  readonly byte: (this: void, text: string, first: number, last: number) => LuaMultiReturn<number[]>;
  readonly char: (this: void, ...bytes: number[]) => string;
  readonly find: (
    this: void,
    text: string,
    pattern: string,
    first?: number,
    isPlain?: boolean,
  ) => LuaMultiReturn<[number | undefined]>;
  readonly format: (this: void, format: string, ...values: number[]) => string;
  readonly gsub: (
    this: void,
    text: string,
    pattern: string,
    replace: (this: void, found: string) => string,
  ) => LuaMultiReturn<[string]>;
  readonly match: (this: void, text: string, pattern: string) => string | undefined;
  readonly unpack: (this: void, format: string, text: string) => LuaMultiReturn<number[]>;
  readonly pack: (this: void, format: string, ...values: number[]) => string;
  readonly sub: (this: void, text: string, first: number, last: number) => string;
};

declare const table: {
  readonly move: (this: void, from: LuaColumn, first: number, last: number, toAt: number, to: LuaColumn) => LuaColumn;
  readonly unpack: (this: void, from: LuaColumn, first: number, last: number) => LuaMultiReturn<number[]>;
};

declare const math: { readonly maxinteger: number; readonly ceil: (this: void, value: number) => number };
declare const setmetatable: <Table>(this: void, table: Table, metatable: object) => Table & LuaColumn;
declare const _G: Record<string, unknown>;
declare const print: (this: void, line: string) => void;
declare const tostring: (this: void, value: unknown) => string;
declare const tonumber: (this: void, text: string, base: number) => number | undefined;
/** Whether the call ended without an error, and then its result or the error. */
declare const pcall: <Given extends unknown[]>(
  this: void,
  callee: (this: void, ...given: Given) => unknown,
  ...given: Given
) => LuaMultiReturn<[boolean, unknown]>;

interface LuaFile {
  read(all: 'a'): string | undefined;
  write(text: string): LuaFile | undefined;
  close(): true | undefined;
}

declare const io: { readonly open: (this: void, name: string, mode: 'r' | 'w') => LuaFile | undefined };

declare const node: {
  readonly heap: (this: void) => number;
  readonly restart: (this: void) => void;
  readonly task: {
    readonly LOW_PRIORITY: number;
    readonly post: (this: void, priority: number, task: (this: void) => void) => void;
  };
};

/** Seconds and microseconds, as integers. */
declare const time: { readonly get: (this: void) => LuaMultiReturn<[number, number]> };

interface Timer {
  alarm(intervalMs: number, mode: number, task: (this: void) => void): void;
  unregister(): void;
}

declare const tmr: {
  readonly ALARM_AUTO: number;
  readonly create: (this: void) => Timer;
  readonly wdclr: (this: void) => void;
};

declare const gpio: {
  readonly OUT: number;
  readonly IN: number;
  readonly PULL_UP: number;
  readonly read: (this: void, pin: number) => number;
  readonly config: (this: void, settings: { gpio: number; dir: number; pull?: number }) => void;
  readonly write: (this: void, pin: number, level: number) => void;
};

declare const sodium: {
  readonly random: {
    readonly uniform: (this: void, bound: number) => number;
    readonly buf: (this: void, count: number) => string;
  };
};

declare const wifi: {
  readonly SOFTAP: number;
  readonly AUTH_WPA2_PSK: number;
  readonly mode: (this: void, mode: number) => void;
  readonly getchannel: (this: void) => number;
  readonly start: (this: void) => void;
  readonly stop: (this: void) => void;
  readonly ap: { readonly config: (this: void, settings: Record<string, string | number | boolean>) => void };
  readonly sta: { readonly powersave: (this: void, level: 'none') => void };
};

interface EspNowPacket {
  readonly src: string;
  readonly data: string;
}

declare const espnow: {
  readonly start: (this: void) => void;
  readonly stop: (this: void) => void;
  readonly addpeer: (this: void, mac: string) => void;
  readonly delpeer: (this: void, mac: string) => void;
  readonly send: (this: void, mac: string, data: string) => void;
  readonly on: (this: void, event: 'receive' | 'sent', listener?: (this: void, ...given: never[]) => void) => void;
};

type SerialListener = (this: void, piece: string) => void;

/** Firmware since late 2024 has this. */
declare const console:
  | undefined
  | {
      readonly on: (this: void, event: 'data', length: number, listener?: SerialListener) => void;
      /** 1 for the prompt to read the port too, or 0. */
      readonly mode: (this: void, mode: number) => void;
      readonly write: (this: void, text: string) => void;
    };

declare const uart: {
  readonly start: (this: void, id: number) => void;
  readonly on: (this: void, event: 'data', length: number, listener: SerialListener | undefined, mode: number) => void;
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
