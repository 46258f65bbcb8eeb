/**
 * Writes files whole or not at all. The bytes go to a temporary file, which takes the real one's name once the disk
 * has them all. The usual library for this, write-file-atomic, takes a short write for a whole one.
 */
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import type { Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { removeLeftovers, temporaryPath, tryTo } from './leftovers.js';

export type Content = string | Uint8Array;

export interface WholeFile {
  readonly path: string;
  readonly content: Content;
}

export interface WriteOptions {
  /** By default a file keeps its mode and its owner. */
  readonly mode?: number;
  readonly owner?: Pick<Stats, 'uid' | 'gid'>;
  /** The caller has removed the folder's leftovers itself. */
  readonly isTidied?: boolean;
}

const PERMISSIONS = 0o777;

/** Where `path` leads, even if nothing is there yet. Links must not form a loop. */
function destinationOf(path: string): string {
  const folder = realpathSync.native(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

/** So that a new name outlasts a power cut. Windows and some file systems cannot do this. */
function syncFolder(folder: string): void {
  tryTo((): void => {
    const descriptor = openSync(folder, 'r');
    tryTo((): void => fsyncSync(descriptor));
    closeSync(descriptor);
  });
}

/** The next version of a file. End it with `commit` or `discard`. Its methods throw the system's errors. */
export class Draft {
  /** The file that will be replaced. A symbolic link to it stays a link. */
  readonly destination: string;
  /** Where the bytes are until `commit`. */
  readonly temporary: string;
  private descriptor: number | undefined;

  constructor(path: string, options: WriteOptions = {}) {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isFile() === false) throw new Error(old.isDirectory() ? 'it is a folder' : 'it is not a file');
    this.destination = destinationOf(path);
    const owns = (name: string): boolean => name === basename(this.destination);
    if (!options.isTidied) removeLeftovers(dirname(this.destination), { owns });
    this.temporary = temporaryPath(this.destination);
    const mode = options.mode ?? (old && old.mode & PERMISSIONS);
    const descriptor = (this.descriptor = openSync(this.temporary, 'wx', mode));
    // Only root can give a file away, and a FAT disk has no modes. The umask can only have made the mode narrower.
    const owner = options.owner ?? old;
    if (owner) tryTo((): void => fchownSync(descriptor, owner.uid, owner.gid));
    if (mode !== undefined) tryTo((): void => fchmodSync(descriptor, mode));
  }

  /** Adds to the end. `writeFileSync` goes on after a short write, and so meets the fault that caused it. */
  write(content: Content): void {
    writeFileSync(this.descriptor!, content);
  }

  /** Ends the writing. Some disks say only now that they are full. */
  seal(): void {
    if (this.descriptor !== undefined) fsyncSync(this.descriptor);
    this.close();
  }

  commit(): void {
    this.seal();
    renameSync(this.temporary, this.destination);
    syncFolder(dirname(this.destination));
  }

  /** Does nothing after `commit`. */
  discard(): void {
    tryTo((): void => this.close());
    tryTo((): void => unlinkSync(this.temporary));
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function writeWhole(path: string, content: Content, options?: WriteOptions): void {
  const draft = new Draft(path, options);
  try {
    draft.write(content);
    draft.commit();
  } finally {
    draft.discard();
  }
}

/** The file's new path, or undefined if there is no such file. */
function setAside(path: string): string | undefined {
  const aside = temporaryPath(path);
  try {
    renameSync(path, aside);
    return aside;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** No system renames several files in one step. So every old one leaves before any new one comes. */
function exchange(drafts: readonly Draft[]): void {
  const asides: (string | undefined)[] = [];
  const undoing: (() => void)[] = [];
  try {
    for (const { destination } of [...drafts].reverse()) {
      const aside = setAside(destination);
      asides.push(aside);
      if (aside !== undefined) undoing.push((): void => renameSync(aside, destination));
    }
    for (const draft of drafts) {
      draft.commit();
      undoing.push((): void => unlinkSync(draft.destination));
    }
  } catch (error) {
    undoing.reverse().forEach(tryTo);
    throw error;
  }
  for (const aside of asides) if (aside !== undefined) tryTo((): void => unlinkSync(aside));
}

/**
 * Writes files that belong together. After a fault, all are as they were. A kill during the renaming can leave some
 * missing, the last among them, but never an old one beside a new one.
 */
export function writeTogether(files: readonly WholeFile[]): void {
  const drafts: Draft[] = [];
  try {
    for (const { path, content } of files) {
      const draft = new Draft(path);
      drafts.push(draft);
      draft.write(content);
      draft.seal();
    }
    exchange(drafts);
  } finally {
    for (const draft of drafts) draft.discard();
  }
}
