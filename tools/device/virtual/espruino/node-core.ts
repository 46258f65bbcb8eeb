/** The compiled core's own TypeScript as one script, for a virtual board that runs under Node with no C compiler. */
import { buildSync } from 'esbuild';
import { compiledEntry } from '../../../image/compiled.js';
import { libraryDigest } from '../../../image/espruino-digest.js';
import { planOf } from '../../../image/request.js';
import { PACKAGE_ROOT } from '../../../package-root.js';
import type { NodeCore } from './script.js';

const made = new Map<string, NodeCore>();

export function nodeCore(board: string, capacity: number): NodeCore {
  const key = `${board} ${capacity}`;
  if (!made.has(key)) {
    const { outputFiles } = buildSync({
      stdin: {
        contents: compiledEntry(planOf({ board, capacity }), 'espruino'),
        loader: 'ts',
        resolveDir: PACKAGE_ROOT,
      },
      bundle: true,
      write: false,
      format: 'iife',
      globalName: 'core',
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    });
    made.set(key, { code: `${outputFiles[0].text}return core;`, digest: libraryDigest(), capacity });
  }
  return made.get(key)!;
}
