/** Bundling takes seconds. With LEVEE_BUILD_CACHE set to a folder, as in the tests, a bundle is made only once. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Bundle } from '../bundle/bundle.js';
import { writeWhole } from '../disk/whole.js';
import { fileFault, quote, writeError } from '../input-error.js';
import { PACKAGE_ROOT } from '../package-root.js';

const SOURCE_FOLDERS = ['src/api', 'src/attacks', 'src/core', 'src/platform', 'firmware', 'tools/bundle'];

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
function load(path: string): Bundle | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Bundle;
  } catch {
    return undefined;
  }
}

/** `entry` must hold all that the bundle depends on, beyond Levee's own sources. */
export function cached(entry: object, make: () => Bundle): Bundle {
  const folder = process.env.LEVEE_BUILD_CACHE;
  if (!folder) return make();
  const path = join(folder, `${keyOf(entry)}.json`);
  const kept = load(path);
  if (kept) return kept;
  const made = make();
  try {
    mkdirSync(folder, { recursive: true });
    writeWhole(path, JSON.stringify(made));
  } catch (error) {
    const fix = 'Set LEVEE_BUILD_CACHE to another folder.';
    throw writeError(`cannot write the build cache ${quote(folder)}: ${fileFault(error)}. ${fix}`, error);
  }
  return made;
}
