/** The files of the native library that is added to Espruino's own build. None of them holds a key. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PACKAGE_ROOT } from '../package-root.js';
import { compiledCore } from './compiled.js';
import { LIBRARY_FOLDER, SHARED_FILES, libraryDigest } from './espruino-digest.js';
import type { ImageFile } from './layout.js';
import { filesIn } from './native.js';
import type { Plan } from './request.js';

/** The name of its folder in a build. */
export const ESPRUINO_LIBRARY_NAME = 'levee-espruino';

/** All lie side by side, so that they find each other's headers with no flag. */
export function espruinoLibraryFiles(plan: Plan): ImageFile[] {
  const config = `/* Written by "levee build". */\n#define LEVEE_LIBRARY_DIGEST "${libraryDigest()}"\n`;
  return [
    ...compiledCore(plan, 'espruino'),
    { name: 'levee_config.h', bytes: Buffer.from(config) },
    ...filesIn(join(PACKAGE_ROOT, LIBRARY_FOLDER)),
    ...SHARED_FILES.map((path: string): ImageFile => ({
      name: basename(path),
      bytes: readFileSync(join(PACKAGE_ROOT, path)),
    })),
    { name: 'LICENSE', bytes: readFileSync(join(PACKAGE_ROOT, 'LICENSE')) },
  ];
}
