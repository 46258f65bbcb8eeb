/** Joins an application's files and the packages that it imports into one script, with esbuild. */
import { SourceMap } from 'node:module';
import type { SourceMapPayload, SourceMapping } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import type * as js from 'acorn';
import { buildSync } from 'esbuild';
import type { BuildFailure, Message, OutputFile } from 'esbuild';
import { BundleError } from '../core/error.js';
import { API_FILE } from './check.js';
import { parseScript } from './syntax.js';

/** The script sets this variable to the application. */
export const APP_VARIABLE = '__leveeApp';

export interface Gathered {
  readonly code: string;
  readonly program: js.Program;
  /** The file and line where a part of it was written. Undefined for what esbuild has added. */
  readonly placeOf: (node: js.Node) => string | undefined;
  /** Whether esbuild has left out the name's declaration, because only code that never runs uses it. */
  readonly isDropped: (name: string) => boolean;
}

function describe({ text, location }: Message): string {
  const place = location ? `${location.file}:${location.line}: ` : '';
  if (text.startsWith('Top-level await'))
    return `${place}a board cannot await outside a function. Move it into the application.`;
  const fix = text.startsWith('Could not resolve')
    ? " Install it if it is a package. A board has none of Node's modules."
    : '';
  return `${place}${text.replace(/\.?$/, '.')}${fix}`;
}

function bundleFiles(path: string, modules: readonly string[], treeShaking: boolean): OutputFile[] {
  try {
    return buildSync({
      stdin: { contents: `import app from ${JSON.stringify(path)}; ${APP_VARIABLE} = app;`, resolveDir: dirname(path) },
      bundle: true,
      treeShaking,
      write: false,
      outfile: 'app.js',
      sourcemap: 'external',
      sourcesContent: false,
      // This format leaves a call of the interpreter's `require` as it is.
      format: 'cjs',
      external: [...modules],
      platform: 'neutral',
      mainFields: ['module', 'main'],
      target: 'es2022',
      charset: 'utf8',
      alias: { 'levee-mesh': API_FILE },
      define: { 'process.env.NODE_ENV': '"production"' },
      logLevel: 'silent',
    }).outputFiles;
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    throw errors === undefined ? error : new BundleError(errors.map(describe).join('\n'));
  }
}

export function gather(path: string, modules: readonly string[]): Gathered {
  const [map, script] = bundleFiles(path, modules, true);
  const places = new SourceMap(JSON.parse(map.text) as SourceMapPayload);
  const placeOf = ({ loc }: js.Node): string | undefined => {
    const entry = places.findEntry(loc!.start.line - 1, loc!.start.column) as Partial<SourceMapping>;
    if (entry.originalSource === undefined || entry.generatedLine !== loc!.start.line - 1) return undefined;
    return `${relative('.', resolve(decodeURIComponent(entry.originalSource)))}:${entry.originalLine! + 1}`;
  };
  const isDropped = (name: string): boolean =>
    new RegExp(`^(var|class|(async )?function\\*?) ${name.replaceAll('$', '\\$')}[ (;]`, 'm').test(
      bundleFiles(path, modules, false)[1].text,
    );
  return { code: script.text, program: parseScript(script.text), placeOf, isDropped };
}
