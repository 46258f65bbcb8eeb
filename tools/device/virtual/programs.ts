/** Finds outside programs. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { InputError } from '../../input-error.js';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program named by the variable of its name in capitals (`TSHARK`, `ESPRUINO`), or else the one on PATH. */
export function findProgram(name: string): string | undefined {
  const variable = name.toUpperCase();
  const chosen = process.env[variable];
  if (chosen) {
    if (!isProgram(chosen))
      throw new InputError(`${variable} is set to ${chosen}, which is not a program. Correct it, or unset it.`);
    return resolve(chosen);
  }
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder: string): string => resolve(join(folder, file)))
    .find(isProgram);
}
