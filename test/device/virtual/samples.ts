/** Every application that the manual shows, found by reading it, so that a new one is tested without being named here. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../cli/levee.js';

export interface Sample {
  /** Where it stands, as in `docs/api.md:15`. */
  readonly place: string;
  readonly file: string;
  /** Its own file, and those beside it that it may import. */
  readonly files: Record<string, string>;
}

const BLOCK = /^( *)```(?:ts|typescript|js|javascript)\b.*\n([^]*?)^\1```/gm;
const APPLICATION = /^ *export (?:default\b|\{.* as default\b)/m;
const HOST_PROGRAM = /'levee-mesh\/\w+'|\b(?:simulate|startVirtualMesh)\(/;

/** A few lines that use `mesh` are the body of an application. */
function completed(code: string): string {
  if (APPLICATION.test(code) || HOST_PROGRAM.test(code) || !/\bmesh\.\w/.test(code)) return code;
  return `import type { Mesh } from 'levee-mesh';\nexport default (mesh: Mesh): void => {\n${code}};\n`;
}

export function samplesIn(page: string, markdown: string): Sample[] {
  const files: Record<string, string> = {};
  return [...markdown.matchAll(BLOCK)].flatMap(({ 2: text, index }) => {
    const line = markdown.slice(0, index).split('\n').length;
    const file = /^\/\/ ([\w.-]+\.ts)\n/.exec(text)?.[1] ?? `line-${line}.ts`;
    files[file] = completed(text);
    return APPLICATION.test(files[file]) ? [{ place: `${page}:${line}`, file, files: { ...files } }] : [];
  });
}

function read(folder: string, ending: string): [name: string, text: string][] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => [name, readFileSync(join(ROOT, folder, name), 'utf8')]);
}

export const PAGE_SAMPLES: Sample[] = [
  ...samplesIn('README.md', readFileSync(join(ROOT, 'README.md'), 'utf8')),
  ...read('docs', '.md').flatMap(([name, text]) => samplesIn(`docs/${name}`, text)),
];

export const EXAMPLES: Sample[] = read('examples', '.ts')
  .filter(([, code]) => APPLICATION.test(code))
  .map(([file]) => ({ place: `examples/${file}`, file, files: Object.fromEntries(read('examples', '.ts')) }));
