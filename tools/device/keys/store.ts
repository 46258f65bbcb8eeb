/** The file that holds a mesh's master secret: where it is, and how it is read and changed safely. */
import { chmodSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { lock } from 'proper-lockfile';
import type { Mesh } from '../../../src/keys/mesh.js';
import { Draft, writeWhole } from '../../cli/disk/whole.js';
import { InputError, fileFault, writeError } from '../../input-error.js';
import { readText } from '../../simulate/scenario/text.js';
import { NewerStoreError, formatStore, parseStore } from './format.js';
import { STORE_FILE_LIMITS } from './limits.js';
import { previousAdvice, previousPath, removeStrayCopies } from './previous.js';

const OWNER_FILE = 0o600;
const OWNER_FOLDER = 0o700;
const OTHERS = 0o077;

/** A lock is held for milliseconds. The wait, some 15 s, outlasts one that a killed process left. */
const LOCKING = { stale: 10_000, retries: { retries: 150, minTimeout: 20, maxTimeout: 100 }, realpath: false };

// Node ignores the signal that comes with a write past `ulimit -f`. The lock's library would die of it, with no message.
process.on('SIGXFSZ', (): void => undefined);

/** The new version is on the disk before either file changes, and the store's own name is never without a whole one. */
function replaceStore(file: string, text: string): void {
  const owner = statSync(file);
  const options = { mode: owner.mode & OWNER_FILE, owner, isTidied: true };
  const draft = new Draft(file, options);
  try {
    draft.write(text);
    draft.seal();
    writeWhole(previousPath(file), readFileSync(file), options);
    draft.commit();
  } finally {
    draft.discard();
  }
}

export class KeyStore {
  readonly path: string;
  /** False for the user's own, which is LEVEE_STORE or the one in their configuration folder. */
  readonly isNamed: boolean;

  /** By default it is in the user's configuration folder, where no repository picks it up. */
  constructor(chosenPath: string | undefined) {
    if (chosenPath === '') throw new InputError('--store is empty. Name a file, or leave it out.');
    this.isNamed = chosenPath !== undefined;
    this.path = resolve(
      chosenPath ?? (process.env.LEVEE_STORE || join(envPaths('levee', { suffix: '' }).config, 'keys.json')),
    );
  }

  exists(): boolean {
    return existsSync(this.path);
  }

  read(): Mesh {
    this.mustExist();
    const file = realpathSync(this.path);
    let mesh: Mesh;
    try {
      mesh = parseStore(readText(this.path, STORE_FILE_LIMITS));
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof NewerStoreError) throw error;
      throw new InputError(error.message + previousAdvice(file));
    }
    this.keepPrivate();
    removeStrayCopies(file, mesh, false);
    return mesh;
  }

  async create(mesh: Mesh): Promise<void> {
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: OWNER_FOLDER });
    } catch (error) {
      const inTheWay = (error as NodeJS.ErrnoException).code === 'EEXIST';
      throw this.unwritable(inTheWay ? { code: 'ENOTDIR' } : error);
    }
    await this.locked(this.path, (): void => {
      // Not `exists`, which misses a link to a disk that is unplugged.
      if (lstatSync(this.path, { throwIfNoEntry: false })) {
        throw new InputError(`${this.path} already exists, and was left as it is. For another mesh, add --store FILE.`);
      }
      try {
        removeStrayCopies(this.path, mesh, true);
        writeWhole(this.path, formatStore(mesh), { mode: OWNER_FILE, isTidied: true });
      } catch (error) {
        throw this.unwritable(error);
      }
    });
    const previous = previousPath(this.path);
    if (existsSync(previous))
      process.stderr.write(`levee: ${previous} is of an earlier mesh. Move it, or the next change will replace it.\n`);
  }

  /** Reads, changes and writes the store while no other process does. Nothing is written if `change` throws. */
  async update<T extends { readonly mesh: Mesh }>(change: (mesh: Mesh) => T): Promise<T> {
    this.mustExist();
    const file = realpathSync(this.path);
    return this.locked(file, (): T => {
      const before = this.read();
      removeStrayCopies(file, before, true);
      const changed = change(before);
      const text = formatStore(changed.mesh);
      try {
        // A command that changes nothing must not cost the previous version.
        if (text !== readFileSync(file, 'utf8')) replaceStore(file, text);
      } catch (error) {
        throw this.unwritable(error);
      }
      return changed;
    });
  }

  private mustExist(): void {
    if (this.exists()) return;
    const fix = `Run "levee keys init", or name one with --store.${previousAdvice(this.path)}`;
    throw new InputError(`there is no key store at ${this.path}. ${fix}`);
  }

  private async locked<T>(path: string, task: () => T): Promise<T> {
    // The library retries every failure, but only a held lock is worth the wait.
    const release = await lock(path, { ...LOCKING, retries: 0 })
      .catch((error: NodeJS.ErrnoException): Promise<() => Promise<void>> => {
        if (error.code !== 'ELOCKED') throw error;
        return lock(path, LOCKING);
      })
      .catch((error: NodeJS.ErrnoException): never => {
        if (error.code !== 'ELOCKED') throw this.unwritable(error);
        throw new Error(`another command is using the key store ${this.path}. Wait for it to end, and try again.`);
      });
    try {
      return task();
    } finally {
      await release();
    }
  }

  private unwritable(error: unknown): Error {
    return writeError(`cannot write the key store ${this.path}: ${fileFault(error)}. Nothing was changed.`, error);
  }

  /** A copy from a backup often comes with a wider mode. Windows has no such modes. */
  private keepPrivate(): void {
    if (process.platform === 'win32' || (statSync(this.path).mode & OTHERS) === 0) return;
    let outcome = 'Now only you can';
    try {
      chmodSync(this.path, OWNER_FILE);
    } catch (error) {
      outcome = `That could not be changed: ${fileFault(error)}`;
    }
    process.stderr.write(`levee: other users could open the key store ${this.path}. ${outcome}.\n`);
  }
}
