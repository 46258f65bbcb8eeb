/** Stands in for Espruino's `Storage`, with a file of the board's folder for each of its files. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufferOf, bytesOf } from './bytes.js';

const FOLDER = 'storage';
/** As in Espruino for Linux. */
export const STORAGE_BYTES = 256 * 1024;
const HEADER_BYTES = 32;
const NAME_BYTES = 28;
const ERASED = 0xff;

/** In hexadecimal, so that no name is a path. */
function pathOf(name: string): string {
  return join(FOLDER, `f${bytesOf(name).subarray(0, NAME_BYTES).toString('hex')}`);
}

function list(pattern: RegExp | string = ''): string[] {
  return readdirSync(FOLDER)
    .map((file: string): string => Buffer.from(file.slice(1), 'hex').toString('latin1'))
    .filter((name: string): boolean => (typeof pattern === 'string' ? name.includes(pattern) : pattern.test(name)));
}

function getFree(): number {
  const take = (free: number, name: string): number => free - HEADER_BYTES - statSync(pathOf(name)).size;
  return list().reduce(take, STORAGE_BYTES);
}

function contentOf(name: string): Buffer | undefined {
  return existsSync(pathOf(name)) ? readFileSync(pathOf(name)) : undefined;
}

function read(name: string, offset: number = 0, length: number = 0): string | undefined {
  return contentOf(name)?.toString('latin1', offset, length > 0 ? offset + length : undefined);
}

/** At offset 0 it makes a new file, of `size` bytes if that is given. At any other it fills in what is still erased. */
function write(name: string, data: unknown, offset: number = 0, size: number = 0): boolean {
  const bytes = bytesOf(data);
  const newBytes = size > 0 ? size : bytes.length;
  if (newBytes === 0) throw new Error("Can't create zero length file");
  const old = contentOf(name);
  const fits = newBytes <= getFree() + (old?.length ?? -HEADER_BYTES);
  const content = offset > 0 ? old : fits ? Buffer.alloc(newBytes, ERASED) : undefined;
  if (content === undefined) throw new Error('Unable to find or create file');
  if (offset + bytes.length > content.length) throw new Error('Too much data for file size');
  const place = content.subarray(offset, offset + bytes.length);
  if (!place.equals(bytes) && place.some((byte: number): boolean => byte !== ERASED))
    throw new Error('File already written with different data');
  place.set(bytes);
  writeFileSync(`${FOLDER}.new`, content);
  renameSync(`${FOLDER}.new`, pathOf(name));
  return true;
}

function erase(name: string): void {
  rmSync(pathOf(name), { force: true });
}

const storage = {
  list,
  getFree,
  read,
  write,
  erase,
  readArrayBuffer: (name: string): ArrayBuffer | undefined =>
    read(name) === undefined ? undefined : bufferOf(read(name)),
  eraseAll: (): void => list().forEach(erase),
  /** An erased file leaves nothing behind here. */
  compact: (): void => undefined,
};

export type Storage = typeof storage;

export function openStorage(): Storage {
  mkdirSync(FOLDER, { recursive: true });
  return storage;
}
