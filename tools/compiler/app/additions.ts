/** Finds what a program adds to `Array.prototype` and its like. Their values do not inherit it, so `builtIn` must. */
import type * as js from 'acorn';
import { keyOf } from './program.js';
import { dottedName, walk } from './syntax.js';

export interface Addition {
  /** Such as `Array`. */
  readonly kind: string;
  readonly name: string;
}

const ADDED = /^(Array|String|Number|Boolean|Object|Function)\.prototype\.([\w$]+)$/;

function namesGiven(node: js.AnyNode | undefined): unknown[] {
  if (node?.type === 'Literal') return [node.value];
  if (node?.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((one: js.Property | js.SpreadElement): unknown[] => {
    if (one.type !== 'Property') return [];
    return one.key.type === 'Identifier' && !one.computed ? [one.key.name] : namesGiven(one.key);
  });
}

/** The full names of the properties that `node` sets, where they are written out. */
function namesSet(node: js.AnyNode): string[] {
  if (node.type === 'AssignmentExpression') return [dottedName(node.left) ?? ''];
  if (node.type !== 'CallExpression' || !/^Object\.(assign|definePropert(y|ies))$/.test(dottedName(node.callee) ?? ''))
    return [];
  return namesGiven(node.arguments[1]).map(
    (name: unknown): string => `${dottedName(node.arguments[0])}.${String(name)}`,
  );
}

export function findAdditions(program: js.Program): Addition[] {
  const additions: Addition[] = [];
  walk(program, (node: js.AnyNode): void => {
    for (const written of namesSet(node)) {
      const match = ADDED.exec(written);
      if (match !== null) additions.push({ kind: match[1], name: String(keyOf(match[2])) });
    }
  });
  return additions;
}
