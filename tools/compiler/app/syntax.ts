/** Reading and walking JavaScript, as acorn gives it. */
import { parse } from 'acorn';
import type { AnyNode, MemberExpression, Program } from 'acorn';

export function parseScript(code: string): Program {
  return parse(code, { ecmaVersion: 'latest', locations: true });
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && typeof (value as AnyNode).type === 'string';
}

/** Visits each node before its children, which are passed over if `visit` returns false. */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, parent?: AnyNode) => boolean | void,
  parent?: AnyNode,
): void {
  if (visit(node, parent) === false) return;
  for (const part of Object.values(node)) {
    if (!Array.isArray(part)) {
      if (isNode(part)) walk(part, visit, node);
    } else for (const child of part) if (isNode(child)) walk(child, visit, node);
  }
}

/** The property's name, where it is written out. */
export function nameOfMember({ computed, property }: MemberExpression): string | undefined {
  if (property.type === 'Identifier' && !computed) return property.name;
  return property.type === 'Literal' && typeof property.value === 'string' ? property.value : undefined;
}

/** `Math.floor` for that expression, and `setTimeout` for that name. */
export function dottedName(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') return undefined;
  const [object, name] = [dottedName(node.object), nameOfMember(node)];
  return object === undefined || name === undefined ? undefined : `${object}.${name}`;
}

/** The names that some expression assigns to. */
export function reassignedIn(root: AnyNode): Set<string> {
  const names = new Set<string>();
  walk(root, (node: AnyNode): void => {
    const target =
      node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' ? node.argument : undefined;
    if (target?.type === 'Identifier') names.add(target.name);
  });
  return names;
}
