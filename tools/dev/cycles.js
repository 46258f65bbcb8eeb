/** A lint rule: no file imports itself, however indirectly. An import of types counts too. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const IMPORT = /^(?:import|export)\b[^;'"=(]*?'(\.[^']+)';$/gm;

/** @type {Map<string, { changedMs: number, imports: string[] }>} */
const known = new Map();

/** @type {(importer: string, name: string) => string} */
const sourceOf = (importer, name) => resolve(dirname(importer), name.replace(/\.(c?)js$/, '.$1ts'));

/** @param {string} file @returns {string[]} */
function importsOf(file) {
  const changedMs = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedMs === undefined) return [];
  if (known.get(file)?.changedMs !== changedMs) {
    const imports = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map(([, name]) => sourceOf(file, name));
    known.set(file, { changedMs, imports });
  }
  return known.get(file).imports;
}

/** @param {string} from @param {string} to @returns {string[] | undefined} The shortest chain of imports between them. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, path] of chains) {
    if (file === to) return path;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...path, next]);
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const cycles = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { cycle: 'This import comes back here: {{path}}. Move what both need into a file of its own.' },
  },
  create(context) {
    /** @type {(node: import('estree').Literal) => void} */
    const check = (node) => {
      const name = String(node.value);
      const files = name.startsWith('.') ? chain(sourceOf(context.filename, name), context.filename) : undefined;
      const path = files?.map((file) => relative(context.cwd, file)).join(' > ');
      if (path !== undefined) context.report({ node, messageId: 'cycle', data: { path } });
    };
    return { ':not(ImportExpression) > Literal.source': check };
  },
};
