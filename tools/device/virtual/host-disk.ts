/** A virtual board's flash is a folder on this computer, whose faults the board takes for its own. */
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileFault, InputError, quote } from '../../input-error.js';

/** More than any one file that holds a board's flash. */
const TRIAL_BYTES = 1024 * 1024;

export function diskError(cause: unknown): Error {
  const isLimit = (cause as NodeJS.ErrnoException).code === 'EFBIG';
  const fix = isLimit ? 'Raise the limit, as with "ulimit -f"' : 'Set TMPDIR to another folder';
  return new Error(`${quote(tmpdir())} cannot hold the virtual boards' flash: ${fileFault(cause)}. ${fix}.`, { cause });
}

/** For `catch`. A board cannot say why a write failed, so a trial write in `folder` finds out if the disk is at fault. */
export function explainDisk(folder: string): (error: unknown) => never {
  return (error: unknown): never => {
    if (error instanceof InputError) throw error;
    const trial = join(folder, 'trial');
    try {
      writeFileSync(trial, Buffer.alloc(TRIAL_BYTES));
    } catch (cause) {
      throw diskError(cause);
    } finally {
      rmSync(trial, { force: true });
    }
    throw error;
  };
}
