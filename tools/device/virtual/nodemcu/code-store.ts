/**
 * `node.LFS`, the flash code store. Fengari cannot run NodeMCU's bytecode, so the store keeps the Lua file on the board
 * that has the image's name, in place of the image.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { Files } from './files.js';
import { tableArgument, textArgument } from './lua.js';
import type { Table, Value } from './lua.js';
import type { Machine } from './machine.js';

/** In the board's folder. It plays the partition. Without it the store is empty, and has the size that docs/nodemcu.md asks for. */
const STORE_FILE = 'lfs.json';
const DEFAULT_BYTES = 0x40000;
/** Lua 5.3, and NodeMCU's number for the format of an image. */
const IMAGE_HEAD = '\x1bLuaS\x0b';

interface Store {
  readonly bytes: number;
  /** The text of each, by its name. */
  readonly modules: Readonly<Record<string, string>>;
}

export function codeStoreModule({ lua, write, restart }: Machine, files: Files): Table {
  const { bytes, modules }: Store = existsSync(STORE_FILE)
    ? (JSON.parse(readFileSync(STORE_FILE, 'utf8')) as Store)
    : { bytes: DEFAULT_BYTES, modules: {} };
  const names = Object.keys(modules);
  return {
    config: { lfs_size: bytes },
    // An array crosses over only inside a table.
    list: (): Value[] =>
      names.length === 0
        ? [undefined]
        : [tableArgument(lua.call(lua.compile('return {list={...}}', '=LFS'), ...names)[0]).list],
    get: (name: Value): Value[] => {
      const key = textArgument(name);
      return [names.includes(key) ? lua.compile(modules[key], `=${key}`) : undefined];
    },
    reload: (name: Value): Value => {
      const image = files.text(textArgument(name));
      if (bytes === 0 || image === undefined) return 'No LFS partition allocated';
      const module = textArgument(name).replace(/\..*/, '');
      const text = image.startsWith(IMAGE_HEAD) ? files.text(`${module}.lua`) : undefined;
      if (text === undefined) write('invalid header in precompiled chunk\n');
      writeFileSync(STORE_FILE, JSON.stringify({ bytes, modules: text === undefined ? {} : { [module]: text } }));
      return void restart();
    },
  };
}
