/** Compiled C takes seconds to make, so it is kept beside the build cache, in a folder for each result. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { tryTo } from '../../../cli/disk/leftovers.js';
import { cacheFolder, tolerateCacheFault } from '../../../image/cache.js';

/** About 50 MB. A board that is running starts again from its folder, so none goes on the day of its use. */
const MOST_KEPT = 50;
const DAY_MS = 24 * 3600_000;

let passingFolder: string | undefined;

/** A new folder in the cache. Without a cache, results last as long as this process. */
function startDraft(kept: string): string {
  try {
    mkdirSync(kept, { recursive: true });
    return mkdtempSync(join(kept, 'draft-'));
  } catch (error) {
    tolerateCacheFault(error);
  }
  const folder = (passingFolder = mkdtempSync(join(tmpdir(), 'levee-')));
  process.once('exit', (): void => rmSync(folder, { recursive: true, force: true }));
  return mkdtempSync(join(folder, 'draft-'));
}

function removeOldest(kept: string): void {
  const ageOf = (path: string): number => Date.now() - statSync(path).mtimeMs;
  const names = readdirSync(kept).filter((name: string): boolean => /^([\da-f]{64}|draft-\w{6})$/.test(name));
  const paths = names.map((name: string): string => join(kept, name));
  for (const path of paths.sort((a: string, b: string): number => ageOf(a) - ageOf(b)).slice(MOST_KEPT))
    if (ageOf(path) > DAY_MS) rmSync(path, { recursive: true });
}

/** The folder that `fill` has filled, now or before. `parts` must hold all that its files depend on. */
export function keptFolder(parts: readonly (string | Uint8Array)[], fill: (folder: string) => void): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length} `).update(part);
  const key = hash.digest('hex');
  const home = (): string => passingFolder ?? resolve(cacheFolder(), 'native');
  if (!existsSync(join(home(), key))) {
    const draft = startDraft(home());
    try {
      fill(draft);
      renameSync(draft, join(home(), key));
    } catch (error) {
      rmSync(draft, { recursive: true, force: true });
      // Another process may have made the same one meanwhile.
      if (!existsSync(join(home(), key))) throw error;
    }
    tryTo((): void => removeOldest(home()));
  }
  tryTo((): void => utimesSync(join(home(), key), new Date(), new Date()));
  return join(home(), key);
}
