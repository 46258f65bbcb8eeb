/** A lint rule: imports point inward. */
import { dirname, join, relative, resolve, sep } from 'node:path';

const ROOT = join(import.meta.dirname, '..', '..');

const CORE = ['src/core/', 'src/platform/contract.js', 'src/platform/memory.js'];
const SIMULATED = ['src/core/', 'src/platform/', 'src/attacks/', 'src/baselines/', 'src/keys/', 'src/api/', 'boards/'];

/** What each folder may import beside itself. The first that matches a file counts. Only a host has packages. */
const LAYERS = [
  { folder: 'src/core/', imports: CORE, packages: false },
  { folder: 'src/attacks/', imports: CORE, packages: false },
  { folder: 'src/baselines/', imports: [...CORE, 'src/attacks/'], packages: false },
  { folder: 'src/api/', imports: CORE, packages: false },
  { folder: 'src/platform/', imports: [], packages: true },
  { folder: 'src/keys/', imports: ['src/platform/'], packages: true },
  { folder: 'src/sim/', imports: SIMULATED, packages: true },
  { folder: 'src/', imports: [], packages: true },
  { folder: 'boards/', imports: CORE, packages: false },
  {
    folder: 'firmware/',
    imports: ['src/core/', 'src/platform/', 'src/attacks/', 'src/api/', 'boards/'],
    packages: false,
  },
  { folder: 'tools/', imports: ['src/', 'boards/', 'firmware/'], packages: true },
];

/** @type {(path: string) => string} */
const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

/** @type {import('eslint').Rule.RuleModule} */
export const inward = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { outward: 'Imports point inward: {{folder}} may import only {{allowed}}.' },
  },
  create(context) {
    const layer = LAYERS.find(({ folder }) => fromRoot(context.filename).startsWith(folder));
    if (layer === undefined) return {};
    const allowed = [...new Set([layer.folder, ...layer.imports])];
    /** @type {(node: import('estree').Literal) => void} */
    const check = (node) => {
      const name = String(node.value);
      const path = fromRoot(resolve(dirname(context.filename), name));
      const isAllowed = name.startsWith('.') ? allowed.some((start) => path.startsWith(start)) : layer.packages;
      if (!isAllowed)
        context.report({ node, messageId: 'outward', data: { folder: layer.folder, allowed: allowed.join(', ') } });
    };
    return { 'Literal.source': check };
  },
};
