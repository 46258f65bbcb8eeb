/** Building the core takes seconds, so it is done once and kept, in the user's cache folder or in LEVEE_BUILD_CACHE. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { writeWhole } from '../cli/disk/whole.js';
import { fileFault, quote, writeError } from '../input-error.js';
import { PACKAGE_ROOT } from '../package-root.js';

const SOURCE_FOLDERS = [
  'src/api',
  'src/attacks',
  'src/core',
  'src/platform',
  'firmware',
  'tools/compiler/app',
  'tools/compiler/core',
];
/** About 10 MB. Each board, stack, attack and version of Levee takes one. */
const MOST_KEPT = 100;
/** A home folder that cannot be written to, as in many containers, only makes builds slower. */
const NO_HOME = ['EACCES', 'EPERM', 'EROFS', 'ENOENT', 'ENOTDIR'];

function keyOf(entry: object): string {
  const hash = createHash('sha256').update(JSON.stringify(entry));
  hash.update(readFileSync(join(PACKAGE_ROOT, 'package.json')));
  for (const folder of SOURCE_FOLDERS) {
    const files = readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name: string): boolean => /\.c?ts$/.test(name)).sort())
      hash.update(`${folder}/${file}\0`).update(readFileSync(join(PACKAGE_ROOT, folder, file)));
  }
  return hash.digest('hex');
}

/** Undefined if the file is missing or damaged, and so is to be made again. */
function load<Made>(path: string): Made | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Made;
  } catch {
    return undefined;
  }
}

function removeOldest(folder: string): void {
  const ageOf = (path: string): number => -(statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const names = readdirSync(folder).filter((name: string): boolean => /^[\da-f]{64}\.json$/.test(name));
  const paths = names.map((name: string): string => join(folder, name));
  for (const path of paths.sort((a: string, b: string): number => ageOf(a) - ageOf(b)).slice(MOST_KEPT))
    rmSync(path, { force: true });
}

export function cacheFolder(): string {
  return process.env.LEVEE_BUILD_CACHE || envPaths('levee', { suffix: '' }).cache;
}

/** For a failed write to the cache. Throws, unless the build can go on without it. */
export function tolerateCacheFault(error: unknown): void {
  if (!process.env.LEVEE_BUILD_CACHE && NO_HOME.includes((error as NodeJS.ErrnoException).code ?? '')) return;
  const fix = 'Set LEVEE_BUILD_CACHE to another folder.';
  throw writeError(`cannot write the build cache ${quote(cacheFolder())}: ${fileFault(error)}. ${fix}`, error);
}

/** `entry` must hold all that the result depends on, beyond Levee's own sources. */
export function cached<Made>(entry: object, make: () => Made): Made {
  const folder = cacheFolder();
  const path = join(folder, `${keyOf(entry)}.json`);
  const kept = load<Made>(path);
  if (kept) return kept;
  const made = make();
  try {
    mkdirSync(folder, { recursive: true });
    writeWhole(path, JSON.stringify(made));
    if (!process.env.LEVEE_BUILD_CACHE) removeOldest(folder);
  } catch (error) {
    tolerateCacheFault(error);
  }
  return made;
}
