/** `io.open`, `file` and `loadfile`, on a folder that plays SPIFFS: one flat list of short names. */
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { integerArgument, LuaError, textArgument } from './lua.js';
import type { Handle, Lua, Table, Value } from './lua.js';

/** The defaults of upstream's configuration and partition table. */
const NAME_BYTES = 31;
const OPEN_FILES = 4;
const PARTITION_BYTES = 0x70000;

export class Files {
  private openFiles = 0;

  constructor(
    private readonly lua: Lua,
    private readonly folder: string,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  globals(): Table {
    return {
      io: { open: (name: Value, mode: Value): Value[] => this.open(textArgument(name), textArgument(mode ?? 'r')) },
      file: {
        list: (): Table => Object.fromEntries(this.sizes()),
        fsinfo: (): Value[] => [PARTITION_BYTES - this.usedBytes(), this.usedBytes(), PARTITION_BYTES],
        exists: (name: Value): boolean => existsSync(this.pathOf(name)),
        remove: (name: Value): void => rmSync(this.pathOf(name), { force: true }),
        rename: (from: Value, to: Value): boolean => this.rename(from, textArgument(to)),
      },
      loadfile: (name: Value): Value[] => {
        try {
          return [this.compile(textArgument(name))];
        } catch (error) {
          if (error instanceof LuaError) return [undefined, error.message];
          throw error;
        }
      },
    };
  }

  text(name: string): string | undefined {
    return existsSync(this.pathOf(name)) ? readFileSync(this.pathOf(name), 'latin1') : undefined;
  }

  compile(name: string): Handle {
    const text = this.text(name);
    if (text === undefined) throw new LuaError(`cannot open ${name}`);
    return this.lua.compile(text, `@${name}`);
  }

  /** No name leads out of the folder. One that SPIFFS would refuse leads to a file that cannot exist. */
  private pathOf(value: Value): string {
    const name = textArgument(value);
    const escape = (one: string): string => `%${one.charCodeAt(0).toString(16).padStart(2, '0')}`;
    return join(this.folder, isName(name) ? name.replace(/^\.|[^\w.-]/g, escape) : '%');
  }

  private sizes(): [string, number][] {
    const unescape = (escaped: string): string => String.fromCharCode(parseInt(escaped.slice(1), 16));
    return readdirSync(this.folder).map((stored: string): [string, number] => [
      stored.replace(/%../g, unescape),
      statSync(join(this.folder, stored)).size,
    ]);
  }

  private usedBytes(): number {
    return this.sizes().reduce((sum: number, one: [string, number]): number => sum + one[1], 0);
  }

  /** SPIFFS does not rename over a file. */
  private rename(from: Value, to: string): boolean {
    if (!isName(to) || !existsSync(this.pathOf(from)) || existsSync(this.pathOf(to))) return false;
    renameSync(this.pathOf(from), this.pathOf(to));
    return true;
  }

  private open(name: string, mode: string): Value[] {
    if (!/^[rwa]b?$/.test(mode)) throw new LuaError("bad argument #2 to 'open' (invalid mode)");
    const path = this.pathOf(name);
    const isRead = mode[0] === 'r';
    if (!isName(name)) return [undefined, `${name}: File or path name too long`];
    if (this.openFiles === OPEN_FILES) return [undefined, `${name}: Too many open files in system`];
    if (isRead && !existsSync(path)) return [undefined, `${name}: No such file or directory`];
    if (!isRead) writeFileSync(path, '', { flag: mode[0], mode: 0o600 });
    this.openFiles++;
    return [this.stream(path, isRead)];
  }

  private stream(path: string, isRead: boolean): Table {
    const content = isRead ? readFileSync(path, 'latin1') : '';
    let unread = content;
    let isOpen = true;
    const requireOpen = (): void => {
      if (!isOpen) throw new LuaError('attempt to use a closed file');
    };
    return {
      read: (_: Value, format: Value): Value[] => {
        requireOpen();
        if (format !== 'a' && unread === '') return [undefined];
        const text = format === 'a' ? unread : unread.slice(0, integerArgument(format));
        unread = unread.slice(text.length);
        return [text];
      },
      seek: (_: Value, base: Value, offset: Value): Value => {
        requireOpen();
        if (base !== 'set' || !isRead)
          throw new LuaError('this stand-in seeks only from the start of a file being read');
        unread = content.slice(integerArgument(offset));
        return offset;
      },
      write: (self: Value, value: Value): Value[] => {
        requireOpen();
        if (isRead) return [undefined, 'Bad file number'];
        const text = textArgument(value);
        if (this.usedBytes() + text.length > PARTITION_BYTES) return [undefined, 'No space left on device'];
        appendFileSync(path, text, 'latin1');
        return [self];
      },
      close: (): boolean => {
        requireOpen();
        isOpen = false;
        this.openFiles--;
        return true;
      },
    };
  }
}

function isName(name: string): boolean {
  return name !== '' && name.length <= NAME_BYTES;
}
