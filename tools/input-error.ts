/** A mistake in what the user typed or wrote. Its message names the cause and the fix, and the command exits 2. */
export class InputError extends Error {}

const QUOTED_CHARACTERS = 80;

/** Writes whatever a terminal would act on or hide as an escape that JSON has too, so that JSON stays valid. */
export function spellOut(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (hidden: string): string =>
    hidden.split('').map(escape).join(''),
  );
}

/** A user's value as a message shows it: short, on one line, and with nothing that a terminal would act on or hide. */
export function quote(value: unknown): string {
  const text =
    typeof value === 'number' || typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? typeof value);
  const short = text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;
  return spellOut(short);
}

export function count(value: number): string {
  return value.toLocaleString('en');
}

/** Faults that no other path would have avoided. */
const DISK_FAULTS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on the disk is used up',
  EFBIG: 'the file would be larger than the system allows',
  EIO: 'the disk reported an error',
};

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ...DISK_FAULTS,
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of that path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links form a loop',
};

/** Why a file could not be read or written, in plain words. */
export function fileFault(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_FAULTS[code ?? ''] ?? message;
}

/** The error for a write that failed: the command exits 1 if the disk is at fault, and 2 if the path is. */
export function writeError(message: string, cause: unknown): Error {
  const isDisk = Object.hasOwn(DISK_FAULTS, (cause as NodeJS.ErrnoException).code ?? '');
  return isDisk ? new Error(message, { cause }) : new InputError(message, { cause });
}
