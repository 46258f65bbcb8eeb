/** The TypeScript from which a library's C is made, as one script for Node. */
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { compiledEntry } from '../../../../image/compiled.js';
import type { PortName } from '../../../../image/compiled.js';
import type { Plan } from '../../../../image/request.js';
import { PACKAGE_ROOT } from '../../../../package-root.js';
import { CORE_NAME } from './core.js';

/** Running it starts the core. It takes the port's functions from its globals. */
export function scriptOf(plan: Plan, port: PortName = 'esp-idf'): string {
  return buildSync({
    stdin: { contents: compiledEntry(plan, port), loader: 'ts', resolveDir: PACKAGE_ROOT },
    tsconfig: join(PACKAGE_ROOT, 'tsconfig.json'),
    bundle: true,
    globalName: CORE_NAME,
    write: false,
    logLevel: 'silent',
  }).outputFiles[0].text;
}
