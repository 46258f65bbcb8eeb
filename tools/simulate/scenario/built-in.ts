import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, quote } from '../../input-error.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { recognise, suggest } from '../../suggest.js';

export const DEFAULT_SCENARIO = 'yard';

const FOLDER = join(PACKAGE_ROOT, 'scenarios');

export function builtInNames(): string[] {
  return readdirSync(FOLDER)
    .filter((file: string): boolean => /^[^.]+\.json$/.test(file))
    .map((file: string): string => basename(file, '.json'))
    .sort();
}

/** The path of a scenario. A file wins over a built-in scenario of the same name, and that over a folder. */
export function findScenario(pathOrName: string): string {
  const exists = existsSync(pathOrName);
  if (/[\\/]/.test(pathOrName) || (exists && !statSync(pathOrName).isDirectory())) return pathOrName;
  const names = builtInNames();
  const name = recognise(pathOrName, names);
  if (name !== undefined) return join(FOLDER, `${name}.json`);
  if (exists) return pathOrName;
  throw new InputError(`${quote(pathOrName)} is neither a file nor a built-in scenario. ${suggest(pathOrName, names)}`);
}
