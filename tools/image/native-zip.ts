/** A ZIP file, as PKWARE's APPNOTE lays it out. The same files always give the same bytes. */
import { deflateRawSync } from 'node:zlib';
import CRC32 from 'crc-32';
import type { ImageFile } from './layout.js';

const FILE_HEADER = 0x04034b50;
const DIRECTORY_HEADER = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
/** Version 2.0, the first with deflate. */
const VERSION = 20;
const DEFLATE = 8;
/** 1 January 1980, the earliest that the format has. */
const DATE = 0x21;

function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value: number, at: number): number => bytes.writeUInt16LE(value, 2 * at));
  return bytes;
}

function longs(...values: number[]): Buffer {
  return shorts(...values.flatMap((value: number): number[] => [value & 0xffff, value >>> 16]));
}

export function zipOf(files: readonly ImageFile[]): Buffer {
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let at = 0;
  for (const { name, bytes } of files) {
    const [path, packed] = [Buffer.from(name), deflateRawSync(bytes)];
    const sizes = longs(CRC32.buf(bytes), packed.length, bytes.length);
    const facts = Buffer.concat([shorts(VERSION, 0, DEFLATE, 0, DATE), sizes, shorts(path.length, 0)]);
    const entry = Buffer.concat([longs(FILE_HEADER), facts, path, packed]);
    entries.push(entry);
    directory.push(
      Buffer.concat([longs(DIRECTORY_HEADER), shorts(VERSION), facts, shorts(0, 0, 0), longs(0, at), path]),
    );
    at += entry.length;
  }
  const listing = Buffer.concat(directory);
  const end = [longs(DIRECTORY_END), shorts(0, 0, files.length, files.length), longs(listing.length, at), shorts(0)];
  return Buffer.concat([...entries, listing, ...end]);
}
