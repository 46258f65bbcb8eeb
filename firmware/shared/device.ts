/** What the shared firmware needs from a board, beyond the core's platform contract. */
import type { InputPin, OutputPin } from '../../src/api/contract.js';
import type { Bytes, Keyring } from '../../src/platform/contract.js';

/** Strings as runs of bytes, each operation done by the interpreter's own built-ins. */
export interface Text {
  textOf(bytes: Bytes, from: number, to: number): string;
  /** Writes all of `text` at the start of `to`, which has room for it. */
  putText(to: Bytes, text: string): void;
  /** The same bytes as a column that is only read. */
  bytesOf(text: string): Bytes & ArrayLike<number>;
  /** From the byte at `from`, counted from 0, to just before the one at `to`. */
  cut(text: string, from: number, to: number): string;
  /** Where the first carriage return or line feed is, counted from 0, or -1. */
  lineEnd(text: string): number;
  /** Up to the first space. */
  firstWord(text: string): string;
  /** After the first space, or nothing. */
  afterWord(text: string): string;
  /** The value of one to nine digits, or -1. */
  wholeNumber(text: string): number;
  /** Writes every byte but letters, digits and `-_.!~*'()` as `%` and two hexadecimal digits. */
  escape(text: string): string;
  /** The reverse. A `%` that two hexadecimal digits do not follow stands for itself. */
  unescape(text: string): string;
}

export interface LoadableKeyring extends Keyring {
  /** Takes other keys to sign with, laid out as in the identity file, and no more of them than it was made with. */
  load(node: number, keys: string, revocationHashes: string): void;
}

export interface CommonDevice {
  /** Milliseconds as a signed 32-bit integer that wraps. */
  nowMs(): number;
  /** Has the board's `tick` called once, in `delayMs`, in place of any call that was set before. */
  setTimer(delayMs: number): void;
  /** Writes one line to the console. */
  print(line: string): void;
  /** Does nothing on a board without one. */
  setLed(on: boolean): void;
  freeBytes(): number;
  /** The identity file, or nothing if it is missing. */
  readIdentity(): string;
  /** Stops the radio and the timers, and gives the console back to the interpreter. */
  exit(): void;
  restart(): void;
}

/** An interpreter also gives the application its timers and its pins. */
export interface Device extends CommonDevice {
  schedule(delayMs: number, repeats: boolean, task: () => void): void;
  /** As `Mesh` has them. */
  output(pin: number): OutputPin;
  input(pin: number): InputPin;
}
