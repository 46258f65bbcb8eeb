/** Stands in for those of Espruino's built-ins that the firmware and an upload use. */
import { createHash, randomBytes } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { BLOCK_BYTES, ESPRUINO_BLOCKS } from '../../../../../boards/espruino.js';
import { bufferOf, bytesOf, textOf } from './bytes.js';
import { STORAGE_BYTES } from './storage.js';
import type { Storage } from './storage.js';
import { PORT_NAME } from './terminal.js';
import type { Terminal } from './terminal.js';

/** The release whose behaviour is followed. */
export const VERSION = '2v29';

/** The stand-in for the pins gives it its methods. */
class Pin {}

/** Run inside the board. Espruino takes a string as bytes where JavaScript takes it as digits or as UTF-16. */
export const BYTE_STRINGS = `(function (set) {
  Uint8Array.prototype.set = function (from, at) {
    set.call(this, typeof from === 'string' ? E.toUint8Array(from) : from, at);
  };
})(Uint8Array.prototype.set);`;

function escapeBytes(text: unknown): string {
  const escape = (byte: string): string => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`;
  return String(text).replace(/[^\w.!~*'()-]/g, escape);
}

function unescapeBytes(text: string): string {
  if (/%(?![\da-f]{2})|[\x80-\xff]/i.test(text)) throw new Error('Invalid URI');
  return text.replace(/%../g, (code: string): string => String.fromCharCode(parseInt(code.slice(1), 16)));
}

export function builtIns(
  terminal: Terminal,
  storage: Storage,
  evaluate: (code: string) => unknown,
): Record<string, unknown> {
  const cached = new Map<string, unknown>();
  let originSeconds = 0;
  const SHA256 = (data: unknown): ArrayBuffer => bufferOf(createHash('sha256').update(bytesOf(data)).digest());
  const modules = new Map<string, unknown>(Object.entries({ Storage: storage, crypto: { SHA256 } }));
  const print = (...values: unknown[]): void => terminal.print(values.map(String).join(' '));
  return {
    Pin,
    [PORT_NAME]: terminal.port,
    print,
    console: { log: print },
    echo: (on: boolean): void => void (terminal.echoes = on),
    getTime: (): number => originSeconds + performance.now() / 1000,
    setTime: (seconds: number): void => void (originSeconds = seconds - performance.now() / 1000),
    encodeURIComponent: escapeBytes,
    decodeURIComponent: unescapeBytes,
    atob: (text: string): string => Buffer.from(text, 'base64').toString('latin1'),
    btoa: (data: unknown): string => bytesOf(data).toString('base64'),
    require(name: string): unknown {
      const module = cached.get(name) ?? modules.get(name);
      if (module === undefined) throw new Error(`Module "${name}" not found`);
      return module;
    },
    Modules: {
      addCached: (name: string, source: string): void =>
        void cached.set(name, evaluate(`(function (exports) { ${source}\nreturn exports; })({})`)),
      getCached: (): string[] => [...cached.keys()],
      removeAllCached: (): void => cached.clear(),
    },
    process: Object.assign(terminal.process, {
      version: VERSION,
      env: { VERSION, STORAGE: STORAGE_BYTES, CONSOLE: PORT_NAME, MODULES: [...modules.keys()].join(',') },
      /** Node has no variable blocks, so these are a classic ESP32's, with none counted as used. */
      memory: (): object => ({ free: ESPRUINO_BLOCKS, usage: 0, total: ESPRUINO_BLOCKS, blocksize: BLOCK_BYTES.esp32 }),
    }),
    E: {
      toArrayBuffer: bufferOf,
      toString: (...data: unknown[]): string => textOf(data),
      toUint8Array: (...data: unknown[]): Uint8Array => Uint8Array.from(bytesOf(data)),
      CRC32: (data: unknown): number => crc32(bytesOf(data)),
      hwRand: (): number => randomBytes(4).readInt32BE(),
      getConsole: (): string | null => terminal.device,
      setConsole: (device: string | null): void => void (terminal.device = device === null ? null : String(device)),
    },
  };
}
