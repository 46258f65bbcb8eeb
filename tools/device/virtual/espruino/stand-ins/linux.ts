import type { FromAir, ToAir } from '../../contract.js';
import type { Link, Module, Scope } from './scope.js';

export interface Files {
  readonly toBoard: string;
  readonly fromBoard: string;
  /** The file in Storage that brings the stand-ins back after each `reset()`, and its code. */
  readonly boot: string;
  readonly bootCode: string;
}

/** What the board finds in its mailbox. */
export interface Mail {
  /** Bytes for its serial port, in base64. */
  readonly typed: string;
  readonly messages: readonly FromAir[];
}

interface Espruino extends Scope {
  readonly USB: { inject(text: string): void; println: (line: string) => void };
  readonly E: Scope['E'] & {
    openFile(path: string, mode: string): { read(count: number): string };
    toFlatString(text: string): string | undefined;
    setConsole(device: null, options: object): void;
  };
}

interface FileSystem {
  statSync(path: string): unknown;
  readFileSync(path: string): string;
  writeFileSync(path: string, text: string): void;
  unlinkSync(path: string): void;
}

type Call = (...values: unknown[]) => unknown;

/**
 * The link of the real Espruino. It is a pair of mailboxes, each a file of messages that its reader removes, since
 * Espruino for Linux never sleeps while it has a socket open.
 */
export function linuxLink(scope: Espruino, files: Files): Link {
  const POLL_MS = 4;
  const WATCH_MS = 500;
  const fs = scope.require('fs') as unknown as FileSystem;
  const noise = scope.E.openFile('/dev/urandom', 'r');
  const clear = scope.clearInterval as Call;
  let outgoing: ToAir[] = [];
  let hasPolled = false;

  function flush(): void {
    if (outgoing.length === 0 || fs.statSync(files.fromBoard) !== undefined) return;
    fs.writeFileSync(files.fromBoard, JSON.stringify(outgoing) + '\n');
    outgoing = [];
  }

  const link: Link = {
    listeners: [],
    post: function (message: ToAir): void {
      outgoing.push(message);
      flush();
    },
    random: (): number => new Uint32Array(scope.E.toArrayBuffer(noise.read(4)))[0],
    hasSetting: (name: string): boolean => fs.statSync(name) !== undefined,
    keepSetting: function (name: string, isSet: boolean): void {
      if (isSet) fs.writeFileSync(name, '');
      else fs.unlinkSync(name);
    },
    abort: function (words: string): never {
      scope.USB.println(words);
      scope.USB.println = (): void => undefined;
      link.reboot();
      throw new Error(words);
    },
    /** Espruino exits once it has no timer left. */
    reboot: function (): void {
      scope.E.setConsole(null, { force: true });
      scope.setTimeout((): unknown => clear(), 0);
    },
  };

  function poll(): void {
    hasPolled = true;
    flush();
    if (fs.statSync(files.toBoard) === undefined) return;
    const text = fs.readFileSync(files.toBoard);
    fs.unlinkSync(files.toBoard);
    const mail = JSON.parse(text) as Mail;
    // Only a flat string is queued in whole events, as a chip's read is.
    const typed = scope.atob(mail.typed);
    if (typed !== '') scope.USB.inject(scope.E.toFlatString(typed) ?? typed);
    mail.messages.forEach(function (message: FromAir): void {
      link.listeners.forEach((listener: (message: FromAir) => void): void => listener(message));
    });
  }

  function startPolling(): void {
    scope.setInterval(poll, POLL_MS);
    // Ctrl-C cancels whichever interval it happens to interrupt.
    scope.setInterval(function (): void {
      if (!hasPolled) scope.setInterval(poll, POLL_MS);
      hasPolled = false;
    }, WATCH_MS);
  }

  /** With no argument it clears every timer, and would take ours too. */
  scope.clearInterval = scope.clearTimeout = function (timer: unknown): void {
    if (timer !== undefined) return void clear(timer);
    clear();
    startPolling();
  };
  startPolling();
  return link;
}

/** Espruino's own Storage, less the stand-ins' file. */
export function linuxStorage(scope: Scope, files: Files): Module {
  const real = scope.require('Storage') as Record<string, Call>;
  const storage: Module = {};
  'write writeJSON readJSON readArrayBuffer erase compact getFree getStats hash open'
    .split(' ')
    .forEach((name: string): unknown => (storage[name] = real[name]));
  /** A board runs code from mapped flash. Here that would open a file for every few bytes, so it runs from a copy. */
  storage.read = function (name: string, offset?: number, length?: number): string | undefined {
    const text = real.read(name, offset, length) as string | undefined;
    return text === undefined ? undefined : ('-' + text).substring(1);
  };
  storage.list = (pattern?: unknown, filter?: unknown): string[] =>
    (real.list(pattern, filter) as string[]).filter((name: string): boolean => name !== files.boot);
  storage.eraseAll = function (): void {
    real.eraseAll();
    real.write(files.boot, files.bootCode);
  };
  return storage;
}
