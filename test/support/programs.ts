/** Finds the outside programs that some tests need. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { TestContext } from 'vitest';

/** No package registry has these interpreters, so CI may lack them. */
const OPTIONAL_IN_CI = ['espruino', 'nodemcu_lua'];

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
    if (!isProgram(chosen)) throw new Error(`${variable} is set to ${chosen}, which is not a program.`);
    return resolve(chosen);
  }
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => resolve(join(folder, file)))
    .find(isProgram);
}

/** The program's path. Without the program the test is skipped aloud, or fails if CI is set. */
export function requireProgram(name: string, context: Pick<TestContext, 'skip' | 'task'>): string {
  const path = findProgram(name);
  if (path !== undefined) return path;
  const reason = `${name} was not found. Put it on PATH, or set ${name.toUpperCase()} to its path.`;
  if (process.env.CI && !OPTIONAL_IN_CI.includes(name)) throw new Error(reason);
  process.stderr.write(`Skipped "${context.task.name}": ${reason}\n`);
  return context.skip(reason);
}
