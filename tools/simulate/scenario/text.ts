/** The one place where a user's file becomes text. It is read in pieces, so that a huge one is refused early. */
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { gunzipSync } from 'node:zlib';
import { InputError, count, fileFault } from '../../input-error.js';
import type { Place } from './check.js';
import { LIMITS, megabytes } from './limits.js';
import type { FileLimits } from './limits.js';

export interface TextFile {
  /** As messages show it. */
  readonly name: string;
  /** Without a byte-order mark, and with every line ending in `\n`. */
  readonly text: string;
}

/** A file that is too large to hold. */
export interface LineFile {
  readonly name: string;
  /** Reads from the top, and gives the lines in batches, without byte-order marks or line endings. */
  batches(): Generator<string[]>;
}

const GZIP_MAGIC = '1f8b';
const ZIP_MAGIC = '504b0304';
const SNIFFED_BYTES = 64;
/** Even, for UTF-16, and small enough that the text of each dies young. */
const CHUNK_BYTES = 32 * 1024;
const LINE_ENDING = /\r\r?\n|[\r\n]/;

/** `namedAt` is the place that names the file, for a message about a file that cannot be read. */
export function openLines(path: string, limits: FileLimits, namedAt?: Place): LineFile {
  function* batches(): Generator<string[]> {
    try {
      yield* splitLines(decode(readChunks(path, limits.bytes)), limits.lines);
    } catch (error) {
      const where = namedAt === undefined ? '' : `${namedAt([])}: `;
      throw new InputError(`${where}cannot read ${path}: ${fileFault(error)}.`);
    }
  }
  return { name: path, batches };
}

export function readText(path: string, limits: FileLimits, namedAt?: Place): TextFile {
  return { name: path, text: [...openLines(path, limits, namedAt).batches()].flat().join('\n') };
}

/** The start of a message about one line, counted from 1. */
export function atLine(file: TextFile | LineFile, line: number): string {
  return `${file.name}, line ${line}`;
}

function* readChunks(path: string, limitBytes: number): Generator<Buffer> {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error('it is a folder, not a file');
  if (!stats.isFile()) throw new Error('it is a device or a pipe, not a file');
  if (stats.size > limitBytes)
    throw new Error(`it holds ${megabytes(stats.size)}, and the limit is ${megabytes(limitBytes)}`);
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const next = (): Buffer => buffer.subarray(0, readSync(descriptor, buffer));
    let chunk = next();
    if (startsWith(chunk, GZIP_MAGIC)) yield* unpack(readFileSync(path), limitBytes);
    else for (; chunk.length > 0; chunk = next()) yield chunk;
  } finally {
    closeSync(descriptor);
  }
}

/** BonnMotion compresses its own format. */
function* unpack(packed: Buffer, limitBytes: number): Generator<Buffer> {
  let bytes: Buffer;
  try {
    bytes = gunzipSync(packed, { maxOutputLength: limitBytes });
  } catch (cause) {
    const tooLarge = `it unpacks to too much: the limit is ${megabytes(limitBytes)}`;
    throw new Error(cause instanceof RangeError ? tooLarge : 'it is a damaged gzip file', { cause });
  }
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex;
}

/** Every word that matters is ASCII, so a legacy code page changes only comments and titles when read as UTF-8. */
function encodingOf(bytes: Buffer): string {
  if (startsWith(bytes, ZIP_MAGIC)) throw new Error('it is a workbook or a zip file. Save it as CSV or plain text');
  if (startsWith(bytes, 'fffe')) return 'utf-16le';
  if (startsWith(bytes, 'feff')) return 'utf-16be';
  const zeroAt = bytes.subarray(0, SNIFFED_BYTES).indexOf(0);
  if (zeroAt < 0) return 'utf-8';
  return zeroAt % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function* decode(chunks: Iterable<Buffer>): Generator<string> {
  let encoding: string | undefined;
  // TextDecoder is several times slower on a stream.
  let decoder: StringDecoder | undefined;
  for (const chunk of chunks) {
    encoding ??= encodingOf(chunk);
    decoder ??= new StringDecoder(encoding === 'utf-8' ? 'utf8' : 'utf16le');
    if (encoding === 'utf-16be') chunk.subarray(0, chunk.length & ~1).swap16();
    const text = decoder.write(chunk);
    if (text.includes('\0')) throw new Error('it is not text in UTF-8 or UTF-16. Save it as UTF-8');
    yield text;
  }
  yield decoder?.end() ?? '';
}

function* splitLines(pieces: Iterable<string>, limitLines: number): Generator<string[]> {
  // Joining files leaves marks in the middle.
  const unmarked = (line: string): string => line.replaceAll('\ufeff', '');
  let lines = 0;
  let unfinished = '';
  // Carriage returns at the end of a piece, whose line feed may be in the next.
  let held = '';
  for (const piece of pieces) {
    const text = held + piece;
    held = text.endsWith('\r\r') ? '\r\r' : text.endsWith('\r') ? '\r' : '';
    const batch = text.slice(0, text.length - held.length).split(text.includes('\r') ? LINE_ENDING : '\n');
    batch[0] = unfinished + batch[0];
    if (batch[0].length > LIMITS.lineCharacters)
      throw new Error(`line ${lines + 1} passes the limit of ${count(LIMITS.lineCharacters)} characters`);
    unfinished = batch.pop()!;
    lines += batch.length;
    if (lines > limitLines) throw new Error(`it passes the limit of ${count(limitLines)} lines`);
    yield text.includes('\ufeff') || batch[0]?.includes('\ufeff') ? batch.map(unmarked) : batch;
  }
  // DOS tools end a file with Ctrl-Z.
  yield (unmarked(unfinished.endsWith('\x1a') ? unfinished.slice(0, -1) : unfinished) + held).split('\r');
}
