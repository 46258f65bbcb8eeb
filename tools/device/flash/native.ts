/** Stores files on a native board, through the set-up console that its sketch has after `exit`. */
import { randomInt } from 'node:crypto';
import { sha256 } from '@noble/hashes/sha2.js';
import { SETUP_PIECE_BYTES, SETUP_PROBLEM } from '../../../firmware/esp-idf/setup-protocol.js';
import { quote } from '../../input-error.js';
import { BoardConsole, RefusedError } from '../serial/board-console.js';
import type { Answer } from '../serial/board-console.js';
import type { Lines } from '../serial/lines.js';
import { SilentBoardError } from '../serial/port.js';
import { escapeText, fieldBytes, fieldText, parseLine } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import type { IdentitySummary, Interpreter, Library, Uploader } from './uploader.js';

const MARKS = 1_000_000_000;
const DETECT_TIMEOUT_MS = 1000;
/** NVS may have to erase pages to make room for a file. */
const ANSWER_TIMEOUT_MS = 20_000;

const CABLE = 'Try again, with another cable if need be.';
const FIXES: Readonly<Record<string, string>> = {
  'flash-refused':
    'Its NVS partition is full, or missing. Give the sketch a partition scheme with a larger "nvs", or have it keep ' +
    'less there.',
};

function libraryIn(status: Fields): Library {
  const insider = status.get('insider') !== '0';
  return {
    stack: fieldText(status, 'stack'),
    mostCapacity: Number(status.get('most')),
    rogue: status.has('rogue') ? { attack: fieldText(status, 'rogue'), insider } : undefined,
  };
}

export class NativeUploader implements Uploader {
  private readonly console: BoardConsole;

  constructor(private readonly lines: Lines) {
    this.console = new BoardConsole(lines);
  }

  /** The mark tells this answer from those to earlier tries. To either interpreter, the line is a syntax error. */
  async detect(): Promise<Interpreter | undefined> {
    const mark = String(randomInt(MARKS));
    const match = (line: string): Fields | undefined => {
      const status = parseLine(line)?.fields;
      return status?.get('problem') === SETUP_PROBLEM && status.get('mark') === mark ? status : undefined;
    };
    const fields = await this.lines.ask(`\nstatus ${mark}\n`, match, DETECT_TIMEOUT_MS);
    if (!fields) return undefined;
    return {
      version: fieldText(fields, 'protocol'),
      chip: fieldText(fields, 'board').split('-')[0],
      serial: fieldText(fields, 'serial').replace(/[^\da-z:-]/gi, ''),
      missingModules: [],
      library: libraryIn(fields),
    };
  }

  async list(): Promise<string[]> {
    const { rows } = await this.ask('files', 'list its files');
    return rows.map(({ fields }: Item): string => fieldText(fields, 'name'));
  }

  async read(name: string): Promise<Uint8Array | undefined> {
    const content = fieldBytes((await this.ask(`read ${escapeText(name)}`, `read ${quote(name)}`)).fields, 'data');
    return content.length > 0 ? content : undefined;
  }

  async summariseIdentity(): Promise<IdentitySummary> {
    const { fields } = await this.ask('identity', 'read its identity');
    return { head: fieldBytes(fields, 'head'), digest: fieldBytes(fields, 'digest') };
  }

  /** The board checks the digest before it stores anything, so a damaged file replaces nothing. */
  async write(name: string, content: Uint8Array, onProgress: (sentBytes: number) => void): Promise<void> {
    const action = `store ${quote(name)}`;
    await this.ask(`begin ${escapeText(name)} ${content.length}`, action);
    for (let at = 0; at < content.length; at += SETUP_PIECE_BYTES) {
      const piece = content.subarray(at, at + SETUP_PIECE_BYTES);
      await this.ask(`piece ${at} ${escapeText(piece)}`, action);
      onProgress(at + piece.length);
    }
    await this.ask(`commit ${escapeText(sha256(content))}`, action);
  }

  async remove(name: string): Promise<void> {
    await this.ask(`remove ${escapeText(name)}`, `remove ${quote(name)}`);
  }

  restart(): Promise<void> {
    this.lines.write('\nrestart\n');
    return Promise.resolve();
  }

  private async ask(command: string, action: string): Promise<Answer> {
    try {
      return await this.console.command(command, ANSWER_TIMEOUT_MS);
    } catch (cause) {
      if (cause instanceof SilentBoardError)
        throw new SilentBoardError(this.lines.port.path, 'Press its reset button and try again.');
      if (!(cause instanceof RefusedError)) throw cause;
      const fix = Object.hasOwn(FIXES, cause.code) ? FIXES[cause.code] : CABLE;
      throw new Error(`the board could not ${action} (${cause.code}). ${fix}`, { cause });
    }
  }
}
