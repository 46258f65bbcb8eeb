/** Writes a library's folder for `levee build`. */
import { lstatSync, mkdirSync, readFileSync, readdirSync, rmSync, rmdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { tryTo } from '../cli/disk/leftovers.js';
import { writeTogether } from '../cli/disk/whole.js';
import type { WholeFile } from '../cli/disk/whole.js';
import { InputError, quote } from '../input-error.js';
import type { ImageFile } from './layout.js';
import { LIBRARY_NAME } from './native-manifests.js';
import { zipOf } from './native-zip.js';

/** Lists the folder's files, so that the next build can tell its own from the user's. */
const LIST_FILE = 'levee-files.txt';

/** What an earlier build wrote. Throws if the folder has things in it and is no such build. */
function earlierFiles(folder: string): string[] {
  if (lstatSync(folder, { throwIfNoEntry: false }) === undefined) return [];
  const present = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name: string): boolean => !lstatSync(join(folder, name)).isDirectory())
    .map((name: string): string => name.replaceAll(sep, '/'));
  if (present.includes(LIST_FILE)) {
    const listed = readFileSync(join(folder, LIST_FILE), 'utf8').split(/\r?\n/);
    return present.filter((name: string): boolean => listed.includes(name));
  }
  // A build that was killed may have left its temporary files, which are hidden.
  if (present.every((name: string): boolean => /(^|\/)\./.test(name))) return [];
  throw new InputError(`${quote(folder)} has other files in it than Levee's library. Give --out another folder.`);
}

/** The library's files with their paths from `out`, after the list of them. */
function inFolder(folderName: string, library: readonly ImageFile[]): ImageFile[] {
  const list = `${library.map(({ name }: ImageFile): string => name).join('\n')}\n`;
  return [{ name: LIST_FILE, bytes: Buffer.from(list) }, ...library].map(({ name, bytes }: ImageFile): ImageFile => ({
    name: `${folderName}/${name}`,
    bytes,
  }));
}

/** A native board's folder and its archive. */
export function writeLibrary(out: string, library: readonly ImageFile[]): string {
  const archive = { name: `${LIBRARY_NAME}.zip`, bytes: zipOf(inFolder(LIBRARY_NAME, library)) };
  return writeFolder(out, LIBRARY_NAME, library, [archive]);
}

/** Writes the folder and the files `beside` it, whole or not at all, and returns the folder. Throws the system's errors. */
export function writeFolder(
  out: string,
  folderName: string,
  library: readonly ImageFile[],
  beside: readonly ImageFile[],
): string {
  const folder = join(out, folderName);
  const names = library.map(({ name }: ImageFile): string => name);
  const stale = earlierFiles(folder).filter((name: string): boolean => !names.includes(name));
  const wholes = [...inFolder(folderName, library), ...beside].map(({ name, bytes }: ImageFile): WholeFile => ({
    path: join(out, name),
    content: bytes,
  }));
  const made: string[] = [];
  try {
    for (const { path } of wholes) {
      const first = mkdirSync(dirname(path), { recursive: true });
      if (first !== undefined) made.push(first);
    }
    writeTogether(wholes);
  } catch (error) {
    for (const path of made) tryTo((): void => rmSync(path, { recursive: true }));
    throw error;
  }
  for (const name of stale) {
    rmSync(join(folder, name));
    tryTo((): void => rmdirSync(dirname(join(folder, name))));
  }
  return folder;
}
