/** The two parts of an image that are the same for every application: the core, and the library that applications run on. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Catalogue } from '../compiler/app/catalogue.js';
import type { Library } from '../compiler/app/catalogue.js';
import { buildLibrary } from '../compiler/app/library.js';
import { bundle } from '../compiler/core/bundle.js';
import type { Bundle } from '../compiler/core/bundle.js';
import type { Target } from '../compiler/core/sources.js';
import { fileFault, quote, writeError } from '../input-error.js';
import { cached } from './cache.js';
import { ENTRY_FILE, entrySources } from './entry.js';
import { targetOf } from './request.js';
import type { Plan } from './request.js';

function compile(interpreter: Target, { radio }: Plan, sources: Record<string, string>): Bundle {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'levee-'));
    for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, name), source);
    return bundle(join(folder, ENTRY_FILE), interpreter, { native: interpreter === 'espruino' && radio === 'espnow' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw writeError(`cannot write to ${quote(tmpdir())}: ${fileFault(error)}. Set TMPDIR to another folder.`, error);
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true });
  }
}

export function keptCore(plan: Plan): Bundle {
  const target = targetOf(plan);
  const sources = entrySources(plan);
  // The library is kept along with the core, so that the first application is as quick to build as the next.
  return cached(sources, (): Bundle => (keptLibrary(target), compile(target, plan, sources)));
}

export function keptLibrary(target: Target): Catalogue {
  return new Catalogue(cached({ library: target }, (): Library => buildLibrary(target)));
}
