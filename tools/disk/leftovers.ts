/** The names of temporary files, and the removal of those that a killed command left. */
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readlinkSync, unlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';

/** Of the file's own name. With the rest, and at four bytes each, they stay within the 255 bytes of a name. */
const STEM_CHARACTERS = 48;
const TEMPORARY = /^\.(.*)\.levee-([\da-f]{8})-(\d+)-[\da-f]{8}\.tmp$/s;
/** A process on another machine that shares the folder cannot be asked after, so its file gets this long. */
const FOREIGN_LIFE_MS = 24 * 3600_000;
/** Levee 0.1.0 held a temporary file for one write, so one of this age has no owner. */
const FORMER_LIFE_MS = 60_000;

const PID_NAMESPACE = '/proc/self/ns/pid';
/** Stands for the processes whose ids this one can look up. Containers may share a host's name, but not its ids. */
const MACHINE = createHash('sha256')
  .update(hostname() + (existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : ''))
  .digest('hex')
  .slice(0, 8);

function stemOf(path: string): string {
  return [...basename(path)].slice(0, STEM_CHARACTERS).join('');
}

/** A new name beside `path`, which says whose file it is. */
export function temporaryPath(path: string): string {
  return join(dirname(path), `.${stemOf(path)}.levee-${MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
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
function isFormerName(name: string, path: string): boolean {
  const [, stem, digits] = /^(.*)\.([1-9]\d{8,9})$/s.exec(name) ?? [];
  if (stem !== basename(path) || Number(digits) >= 2 ** 32) return false;
  const isDate = /^(20\d\d|[23]\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])([0-5]\d)?$/.test(digits);
  const ageMs = Date.now() - Number(digits) * 1000;
  return !isDate && !(ageMs > -FOREIGN_LIFE_MS && ageMs < 3 * 365 * FOREIGN_LIFE_MS);
}

export interface Tidying {
  /** The caller holds a lock that every writer of the file takes, so none of its temporary files is in use. */
  readonly isLocked?: boolean;
  /** Asked before a file goes that has only the look of one of Levee 0.1.0's. */
  readonly isSpare?: (leftover: string) => boolean;
}

function isLeftover(name: string, path: string, { isLocked = false, isSpare }: Tidying): boolean {
  const [, stem, machine, pid] = TEMPORARY.exec(name) ?? [];
  if (stem === undefined && !isFormerName(name, path)) return false;
  const file = join(dirname(path), name);
  const stats = lstatSync(file);
  if (!stats.isFile()) return false;
  const ageMs = Date.now() - stats.mtimeMs;
  if (stem === undefined) return (isLocked || ageMs > FORMER_LIFE_MS) && (isSpare?.(file) ?? true);
  if (isLocked && stem === stemOf(path)) return true;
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

/** Tidies the folder of `path`, which is no symbolic link. */
export function removeLeftovers(path: string, tidying: Tidying = {}): void {
  tryTo((): void => {
    for (const name of readdirSync(dirname(path)))
      tryTo((): void => void (isLeftover(name, path, tidying) && unlinkSync(join(dirname(path), name))));
  });
}
