/** The other files that hold a store's secret: its previous version, and what a killed command left. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Mesh } from '../../../src/keys/mesh.js';
import { removeLeftovers } from '../../cli/disk/leftovers.js';
import { readText } from '../../simulate/scenario/text.js';
import { formatStore, parseStore } from './format.js';
import { STORE_FILE_LIMITS } from './limits.js';

/** Here and below, `path` is the store's file, and not a symbolic link to it. */
export function previousPath(path: string): string {
  return `${path}.previous`;
}

/** What to add to the news that a store is damaged or missing. */
export function previousAdvice(path: string): string {
  const previous = previousPath(path);
  if (!existsSync(previous)) return '';
  try {
    parseStore(readText(previous, STORE_FILE_LIMITS));
  } catch {
    return ` Its previous version, ${previous}, cannot be read either.`;
  }
  return ` Its previous version, ${previous}, is whole and lacks only the last change. To use it, copy it to ${path}.`;
}

/** `mesh` is what the store holds. A file with another secret may be the only copy of it, and stays. */
export function removeStrayCopies(path: string, mesh: Mesh, isLocked: boolean): void {
  const text = formatStore(mesh);
  const upToSecret = text.slice(0, text.indexOf('"channel"'));
  removeLeftovers(dirname(path), {
    owns: (name: string): boolean => name === basename(path) || name === basename(previousPath(path)),
    isLocked,
    isSpare: (file: string): boolean => upToSecret.startsWith(readFileSync(file, 'utf8').slice(0, upToSecret.length)),
  });
}
