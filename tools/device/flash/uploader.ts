/**
 * What `levee flash` needs from an interpreter's prompt, or from a native board's set-up console. An uploader is made
 * from the `Lines` of an open port.
 */
import type { RoguePlan } from '../../image/request.js';

/** Where a start-up file that is not Levee's is kept. Others that are in the way have their own name after this. */
export const FORMER_STARTUP_FILE = 'before-levee';

/** What `levee build` fixed in the library of a native board's sketch. */
export interface Library {
  readonly stack: string;
  readonly mostCapacity: number;
  readonly rogue: RoguePlan | undefined;
}

/** The compiled core in Espruino's native library. */
export interface Core {
  readonly digest: string;
  readonly mostCapacity: number;
}

/** All that a board which keeps its keys to itself tells of its identity file. Both are empty if it has none. */
export interface IdentitySummary {
  /** The bytes before the keys. */
  readonly head: Buffer;
  /** SHA-256 of the whole file. */
  readonly digest: Buffer;
}

export interface Interpreter {
  readonly version: string;
  /** `esp32`, `esp32c3`, `esp32s3` and so on. Undefined where the interpreter names no ESP32 chip, as on a PC. */
  readonly chip: string | undefined;
  /** The board's MAC or serial number, which an erase does not change. Letters, digits, `:` and `-` only. */
  readonly serial: string;
  /** What the firmware lacks for `--radio espnow`, by the modules' names. Empty if it has everything. */
  readonly missingModules: readonly string[];
  /** Only a native board has one. */
  readonly library?: Library;
  /** The variable blocks of an Espruino board, which it makes of the RAM that its firmware leaves. */
  readonly blocks?: number;
  /** Only Espruino has one, and not with the library's first release. */
  readonly core?: Core | undefined;
}

/**
 * Names and contents reach the board as data, never as code, and stay out of the prompt's echo and history. A file may
 * hold keys, so no error quotes what the board said while one was read or written.
 *
 * A method fails with `SilentBoardError` when the board stops answering, and with `UnpluggedError` when it goes.
 */
export interface Uploader {
  /**
   * Gains the prompt, whatever an earlier upload that was cut off has left there, and stops any program. Gives
   * undefined within about two seconds if this interpreter does not answer, and must do no harm to another one. It may
   * be called again. Levee has been told to `exit` beforehand.
   */
  detect(): Promise<Interpreter | undefined>;
  /** The names of all files. */
  list(): Promise<string[]>;
  /** For small files. Undefined if there is no such file. */
  read(name: string): Promise<Uint8Array | undefined>;
  /** Only for a board that does not let its identity file be read. */
  summariseIdentity?(): Promise<IdentitySummary>;
  /**
   * Replaces a file, a piece at a time, each acknowledged before the next. Then the board computes a checksum of what
   * it has stored, and the write fails if that differs. `onProgress` gets the bytes of this file sent so far.
   */
  write(name: string, content: Uint8Array, onProgress: (sentBytes: number) => void): Promise<void>;
  /** A file that is not there is no error. */
  remove(name: string): Promise<void>;
  /** Only for a file system that can be made to erase what is left of removed files. */
  purge?(): Promise<void>;
  /**
   * Only for an interpreter that must be set up before it holds keys or runs Levee. It may erase the start-up file and
   * restart the board, and has the prompt again when it returns. `tell` gets a sentence for each change to note.
   */
  prepare?(tell: (note: string) => void): Promise<void>;
  /** Removes any file that `prepare` wrote. */
  unprepare?(): Promise<void>;
  /** Restarts the board so that it runs its start-up file. Returns at once, without waiting for that. */
  restart(): Promise<void>;
}
