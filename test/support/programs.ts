/** The outside programs that some tests need. */
import type { TestContext } from 'vitest';
import { findProgram } from '../../tools/device/virtual/programs.js';

/** No package registry has these interpreters, so CI may lack them. */
const OPTIONAL_IN_CI = ['espruino', 'nodemcu_lua'];

/** The program's path. Without the program the test is skipped aloud, or fails if CI is set. */
export function requireProgram(name: string, context: Pick<TestContext, 'skip' | 'task'>): string {
  const path = findProgram(name);
  if (path !== undefined) return path;
  const reason = `${name} was not found. Put it on PATH, or set ${name.toUpperCase()} to its path.`;
  if (process.env.CI && !OPTIONAL_IN_CI.includes(name)) throw new Error(reason);
  process.stderr.write(`Skipped "${context.task.name}": ${reason}\n`);
  return context.skip(reason);
}
