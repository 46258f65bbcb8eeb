/// <reference path="../compiled/port.d.ts" />
/**
 * A native board's set-up console, which has the serial lines from `exit` until `restart`. It does for `levee flash`
 * what an interpreter's prompt does, but gives no key back: of the identity it tells only the head and a digest.
 */
import { COMPILED_MOST_IDS } from '../../boards/compiled.js';
import { NONE } from '../../src/core/node-id.js';
import { FIRST_REVOCATION_RECORD } from '../../src/core/wire/saved.js';
import type { Bytes } from '../../src/platform/contract.js';
import { allocateBytes, copy, equal } from '../../src/platform/memory.js';
import { bytesOfText, viewOf } from '../compiled/builtins.js';
import type { CompiledFirmware } from '../compiled/firmware.js';
import type { Setup } from '../shared/build.js';
import type { Text } from '../shared/device.js';
import { BENCH_FILE, IDENTITY_FILE, IDENTITY_KEYS_AT, RECORD_FILE_PREFIX, identityBytes } from '../shared/identity.js';
import { SETUP_PIECE_BYTES, SETUP_PROBLEM, SMALL_FILE_BYTES } from './setup-protocol.js';

const DIGEST_BYTES = 32;

/** Levee's files by number. An earlier sketch may have served more ids than this one, so all possible records count. */
const IDENTITY = 0;
const BENCH = 1;
const FIRST_RECORD = 2;
const FILES = FIRST_RECORD + FIRST_REVOCATION_RECORD + COMPILED_MOST_IDS;

function nameOf(file: number): string {
  if (file === IDENTITY) return IDENTITY_FILE;
  return file === BENCH ? BENCH_FILE : `${RECORD_FILE_PREFIX}${file - FIRST_RECORD}`;
}

/** `NONE` unless the name is one of Levee's. */
function fileNamed(name: string): number {
  for (let file = 0; file < FILES; file++) if (nameOf(file) === name) return file;
  return NONE;
}

export class SetupConsole implements Setup {
  private readonly text: Text;
  /** Where a file is put together. The keys are still in it, so only the first `stagedBytes` may ever be used. */
  private readonly stage: Bytes;
  /** The file that is arriving, or `NONE`. */
  private file = NONE;
  private wholeBytes = 0;
  private stagedBytes = 0;
  private readonly smallFile = allocateBytes(SMALL_FILE_BYTES);
  private readonly digest = allocateBytes(DIGEST_BYTES);

  constructor(
    private readonly firmware: CompiledFirmware,
    private readonly mostCapacity: number,
  ) {
    this.text = firmware.text;
    this.stage = firmware.keyring.store;
  }

  takes(line: string): boolean {
    const device = this.firmware.device;
    const command = this.text.firstWord(line);
    if (command === 'restart' || (command !== 'exit' && !device.hasExited)) return false;
    device.print(this.answer(command, this.text.afterWord(line)));
    if (!device.hasExited) device.exit();
    this.firmware.problem = SETUP_PROBLEM;
    return true;
  }

  private answer(command: string, rest: string): string {
    if (command === 'exit' || command === 'events') return 'ok';
    if (command === 'help')
      return 'ok commands=status,files,read,identity,begin,piece,commit,remove,events,help,restart,exit';
    if (command === 'status') return this.status(this.text.wholeNumber(rest));
    if (command === 'files') return this.listFiles();
    if (command === 'identity') return this.summariseIdentity();
    if (command === 'piece') return this.addPiece(rest);
    if (command === 'commit') return this.commit(rest);
    if (command === 'begin') this.file = NONE;
    else if (command !== 'read' && command !== 'remove') return 'error code=unknown-command';
    const file = fileNamed(this.text.firstWord(rest));
    if (file === NONE) return 'error code=bad-name';
    if (command === 'begin') return this.begin(file, this.text.wholeNumber(this.text.afterWord(rest)));
    if (command === 'read') return this.read(file);
    leveePortRemoveFile(nameOf(file));
    return 'ok';
  }

  /** The mark lets a host tell this answer from those to its earlier tries. */
  private status(mark: number): string {
    const fields = `${this.firmware.state()} uptime=${this.firmware.seconds} free=${this.firmware.device.freeBytes()}`;
    return `ok ${fields} serial=${leveePortSerial()} most=${this.mostCapacity}${mark === NONE ? '' : ` mark=${mark}`}`;
  }

  private listFiles(): string {
    for (let file = 0; file < FILES; file++) {
      const bytes = leveePortReadFile(nameOf(file), viewOf(this.digest, 0, 0));
      if (bytes > 0) this.firmware.device.print(`= file name=${nameOf(file)} bytes=${bytes}`);
    }
    return 'ok';
  }

  private read(file: number): string {
    if (file === IDENTITY) return 'error code=secret';
    const length = leveePortReadFile(nameOf(file), this.smallFile);
    return `ok data=${this.text.escape(this.text.textOf(this.smallFile, 0, length > SMALL_FILE_BYTES ? 0 : length))}`;
  }

  /** The identity is read into the stage, so this ends any file that was arriving. */
  private summariseIdentity(): string {
    this.file = NONE;
    const identity = this.firmware.device.readIdentity();
    if (identity === '') return 'ok head= digest=';
    this.hash(bytesOfText(identity));
    const head = this.text.escape(this.text.cut(identity, 0, IDENTITY_KEYS_AT));
    return `ok head=${head} digest=${this.text.escape(this.text.textOf(this.digest, 0, DIGEST_BYTES))}`;
  }

  private begin(file: number, bytes: number): string {
    if (bytes <= 0) return 'error code=bad-argument';
    if (bytes > (file === IDENTITY ? identityBytes(this.mostCapacity) : SMALL_FILE_BYTES)) return 'error code=too-long';
    this.file = file;
    this.wholeBytes = bytes;
    this.stagedBytes = 0;
    return 'ok';
  }

  private addPiece(rest: string): string {
    if (this.file === NONE) return 'error code=not-begun';
    if (this.text.wholeNumber(this.text.firstWord(rest)) !== this.stagedBytes) return 'error code=out-of-order';
    const piece = this.text.unescape(this.text.afterWord(rest));
    if (piece.length > SETUP_PIECE_BYTES || piece.length > this.wholeBytes - this.stagedBytes)
      return 'error code=too-long';
    copy(this.stage, this.stagedBytes, bytesOfText(piece), 0, piece.length);
    this.stagedBytes += piece.length;
    return 'ok';
  }

  private commit(rest: string): string {
    if (this.file === NONE) return 'error code=not-begun';
    if (this.stagedBytes < this.wholeBytes) return 'error code=incomplete';
    const expected = this.text.unescape(rest);
    const content = viewOf(this.stage, 0, this.stagedBytes);
    this.hash(content);
    if (expected.length !== DIGEST_BYTES || !equal(this.digest, 0, bytesOfText(expected), 0, DIGEST_BYTES))
      return 'error code=bad-digest';
    const isWritten = leveePortWriteFile(nameOf(this.file), content);
    this.file = NONE;
    return isWritten ? 'ok' : 'error code=flash-refused';
  }

  private hash(content: Bytes): void {
    const nothing = viewOf(this.digest, 0, 0);
    leveePortSha256Finish(nothing, content, nothing, this.digest);
  }
}
