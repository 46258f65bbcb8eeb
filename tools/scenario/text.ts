/** The one place where a user's file becomes text. */
import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError, count, fileFault } from '../input-error.js';
import type { Place } from './check.js';
import { megabytes } from './limits.js';
import type { FileLimits } from './limits.js';

export interface TextFile {
  /** As messages show it. */
  readonly name: string;
  /** Without a byte-order mark, and with every line ending in `\n`. */
  readonly text: string;
}

const GZIP_MAGIC = '1f8b';
const ZIP_MAGIC = '504b0304';
const SNIFFED_BYTES = 64;

/** `namedAt` is the place that names the file, for a message about a file that cannot be read. */
export function readText(path: string, limits: FileLimits, namedAt?: Place): TextFile {
  try {
    return { name: path, text: tidy(decode(readBytes(path, limits.bytes)), limits.lines) };
  } catch (error) {
    throw new InputError(`${namedAt === undefined ? '' : `${namedAt([])}: `}cannot read ${path}: ${fileFault(error)}.`);
  }
}

/** The start of a message about one line, counted from 1. */
export function atLine(file: TextFile, line: number): string {
  return `${file.name}, line ${line}`;
}

function readBytes(path: string, limitBytes: number): Buffer {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error('it is a folder, not a file');
  if (!stats.isFile()) throw new Error('it is a device or a pipe, not a file');
  const limit = `the limit is ${megabytes(limitBytes)}`;
  if (stats.size > limitBytes) throw new Error(`it holds ${megabytes(stats.size)}, and ${limit}`);
  const bytes = readFileSync(path);
  if (!startsWith(bytes, GZIP_MAGIC)) return bytes;
  try {
    // BonnMotion compresses its own format.
    return gunzipSync(bytes, { maxOutputLength: limitBytes });
  } catch (cause) {
    const tooLarge = cause instanceof RangeError;
    throw new Error(tooLarge ? `it unpacks to too much: ${limit}` : 'it is a damaged gzip file', { cause });
  }
}

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex;
}

/** Every word that matters is ASCII, so a legacy code page changes only comments and titles when read as UTF-8. */
function encodingOf(bytes: Buffer): string {
  if (startsWith(bytes, 'fffe')) return 'utf-16le';
  if (startsWith(bytes, 'feff')) return 'utf-16be';
  const zeroAt = bytes.subarray(0, SNIFFED_BYTES).indexOf(0);
  if (zeroAt < 0) return 'utf-8';
  return zeroAt % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Buffer): string {
  if (startsWith(bytes, ZIP_MAGIC)) throw new Error('it is a workbook or a zip file. Save it as CSV or plain text');
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new Error('it is not text in UTF-8 or UTF-16. Save it as UTF-8');
  return text;
}

function tidy(text: string, limitLines: number): string {
  for (const ending of ['\n', '\r']) {
    let lines = 0;
    for (let at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) {
      if (++lines > limitLines) throw new Error(`it passes the limit of ${count(limitLines)} lines`);
    }
  }
  // Joining files leaves marks in the middle, and DOS tools end a file with Ctrl-Z.
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return whole.replaceAll('\ufeff', '').replace(/\r\r?\n|\r/g, '\n');
}
