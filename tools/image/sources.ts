/** The few source files that a build writes for itself. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileFault, quote, writeError } from '../input-error.js';
import { PACKAGE_ROOT } from '../package-root.js';

/** One of Levee's own modules, as such a file imports it. */
export function own(path: string): string {
  return JSON.stringify(join(PACKAGE_ROOT, `${path}.js`));
}

/** Runs `work` on a temporary folder that holds the sources, by file name. */
export function withSources<Made>(sources: Readonly<Record<string, string>>, work: (folder: string) => Made): Made {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'levee-'));
    for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, name), source);
    return work(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw writeError(`cannot write to ${quote(tmpdir())}: ${fileFault(error)}. Set TMPDIR to another folder.`, error);
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true });
  }
}
