import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return dirname(realpathSync(manifest));
  if (dirname(folder) === folder) throw new Error("Levee's package.json is missing. Install the package again.");
  return findRoot(dirname(folder));
}

/** The folder of Levee's package.json, whether this runs from dist/ or from source. */
export const PACKAGE_ROOT: string = findRoot(dirname(fileURLToPath(import.meta.url)));
