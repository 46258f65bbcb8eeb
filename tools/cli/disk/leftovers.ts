/** The names of temporary files, and the removal of those that a killed command left. */
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readlinkSync, unlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';

/** Of the file's own name. With the rest, and at four bytes each, they stay within the 255 bytes of a name. */
const STEM_CHARACTERS = 48;
const TEMPORARY = /^\.(.*)\.levee-([\da-f]{8})-(\d+)-[\da-f]{8}\.tmp$/s;
const DAY_MS = 24 * 3600_000;
/** A process on another machine that shares the folder cannot be asked after, so its file gets this long. */
const FOREIGN_LIFE_MS = DAY_MS;
/** A number that is a Unix time of these last years was more likely chosen by a person than by chance. */
const RECENT_MS = 3 * 365 * DAY_MS;
/** Levee 0.1.0 held a temporary file for one write, so one of this age has no owner. */
const FORMER_LIFE_MS = 60_000;

const PID_NAMESPACE = '/proc/self/ns/pid';
/** Stands for the processes whose ids this one can look up. Containers may share a host's name, but not its ids. */
const MACHINE = createHash('sha256')
  .update(hostname() + (existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : ''))
  .digest('hex')
  .slice(0, 8);

/** A new name beside `path`, which says whose file it is. */
export function temporaryPath(path: string): string {
  const stem = [...basename(path)].slice(0, STEM_CHARACTERS).join('');
  return join(dirname(path), `.${stem}.levee-${MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/**
 * Levee 0.1.0 added a dot and a random 32-bit number to the name. Users name their backups much the same, so a short
 * number does not count, nor one that reads as a date with an hour or as a recent Unix time.
 */
function isFormerName(name: string, { owns }: Tidying): boolean {
  const [, stem, digits] = /^(.*)\.([1-9]\d{8,9})$/s.exec(name) ?? [];
  if (stem === undefined || !owns(stem) || Number(digits) >= 2 ** 32) return false;
  const isDate = /^(20\d\d|[23]\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])([0-5]\d)?$/.test(digits);
  const ageMs = Date.now() - Number(digits) * 1000;
  return !isDate && !(ageMs > -DAY_MS && ageMs < RECENT_MS);
}

export interface Tidying {
  /** Whether the caller writes a file of this name. */
  readonly owns: (name: string) => boolean;
  /** The caller holds a lock that every writer of those files takes, so none of their temporary files is in use. */
  readonly isLocked?: boolean;
  /** Asked before a file goes that has only the look of one of Levee 0.1.0's. */
  readonly isSpare?: (leftover: string) => boolean;
}

function isLeftover(file: string, tidying: Tidying): boolean {
  const { owns, isLocked = false, isSpare } = tidying;
  const name = basename(file);
  const [, stem, machine, pid] = TEMPORARY.exec(name) ?? [];
  if (stem === undefined && !isFormerName(name, tidying)) return false;
  const stats = lstatSync(file);
  if (!stats.isFile()) return false;
  const ageMs = Date.now() - stats.mtimeMs;
  if (stem === undefined) return (isLocked || ageMs > FORMER_LIFE_MS) && (isSpare?.(file) ?? true);
  if (isLocked && owns(stem)) return true;
  return machine === MACHINE ? !isRunning(Number(pid)) : ageMs > FOREIGN_LIFE_MS;
}

/** For a step whose failure must not fail the command, or hide the fault that led to it. */
export function tryTo(step: () => void): void {
  try {
    step();
  } catch {
    // There is nothing better to do.
  }
}

export function removeLeftovers(folder: string, tidying: Tidying): void {
  tryTo((): void => {
    for (const name of readdirSync(folder)) {
      const file = join(folder, name);
      tryTo((): void => {
        if (isLeftover(file, tidying)) unlinkSync(file);
      });
    }
  });
}
