/** Reads and type-checks a program, with the target's platform in place of Node's. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';
import { BundleError, failOnErrors } from './error.js';
import ts from './typescript.cjs';

export type Target = 'espruino' | 'nodemcu';

export const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ['lib.es2020.d.ts'],
  types: [],
  strict: true,
  skipLibCheck: true,
  useDefineForClassFields: false,
};

/** Whether `code` comes from a file or folder of Levee's own. */
export function isWrittenIn(path: string, code: ts.Node): boolean {
  const written = ts.getOriginalNode(code).getSourceFile() as ts.SourceFile | undefined;
  return written !== undefined && (resolve(written.fileName) + sep).startsWith(join(PACKAGE_ROOT, path) + sep);
}

/** What the target's interpreter offers as globals. */
export function declarationFiles(target: Target | 'compiled'): string[] {
  // A program for C names what it needs by itself.
  if (target === 'compiled') return [];
  const own = join(PACKAGE_ROOT, 'firmware', target, 'globals.d.ts');
  if (target === 'espruino') return [own];
  const transpiler = createRequire(createRequire(import.meta.url).resolve('typescript-to-lua'));
  return [own, transpiler.resolve('@typescript-to-lua/language-extensions/index.d.ts')];
}

export function readSources(entry: string, target: Target | 'compiled', native: boolean): ts.Program {
  if (!existsSync(entry)) throw new BundleError(`${entry} does not exist. Give the path of a TypeScript file.`);
  if (native && target !== 'espruino') throw new BundleError('Only Espruino has a native library. Build without it.');
  const nodeMemory = join(PACKAGE_ROOT, 'src', 'platform', 'memory.ts');
  const stockMemory = join(PACKAGE_ROOT, 'firmware', target, 'memory.ts');
  const targetMemory = native ? join(PACKAGE_ROOT, 'firmware', target, 'native', 'memory.ts') : stockMemory;
  const host = ts.createCompilerHost(COMPILER_OPTIONS);
  host.resolveModuleNameLiterals = (
    names: readonly ts.StringLiteralLike[],
    importer: string,
  ): ts.ResolvedModuleWithFailedLookupLocations[] =>
    names.map((name: ts.StringLiteralLike): ts.ResolvedModuleWithFailedLookupLocations => {
      const found = ts.resolveModuleName(name.text, importer, COMPILER_OPTIONS, host);
      if (found.resolvedModule === undefined) return found;
      // One name for each file, or a symbolic link would give a second copy of a module, and Node's memory.
      const file = realpathSync(found.resolvedModule.resolvedFileName);
      // A target's own module may borrow from Node's.
      const isReplaced = file === nodeMemory && resolve(importer) !== stockMemory;
      return {
        resolvedModule: {
          extension: found.resolvedModule.extension,
          resolvedFileName: isReplaced ? targetMemory : file,
        },
      };
    });
  const sources = ts.createProgram([realpathSync(entry), ...declarationFiles(target)], COMPILER_OPTIONS, host);
  failOnErrors(ts.getPreEmitDiagnostics(sources));
  return sources;
}
