/**
 * Keeps a program's top-level names in one Lua array. A chunk has only 200 locals, and pieces cannot share them. A key
 * that is a string takes five times the heap of an index.
 */
import type ts from 'typescript';
import * as tstl from 'typescript-to-lua';

function* nodesIn(value: unknown): Generator<tstl.Node> {
  if (typeof value !== 'object' || value === null) return;
  if ('kind' in value) yield value as tstl.Node;
  for (const part of Object.values(value)) yield* nodesIn(part);
}

function declaredBy(node: tstl.Node): readonly tstl.Identifier[] {
  if (tstl.isVariableDeclarationStatement(node)) return node.left;
  if (tstl.isFunctionExpression(node)) return node.params ?? [];
  if (tstl.isForStatement(node)) return [node.controlVariable];
  return tstl.isForInStatement(node) ? node.names : [];
}

/** A function's locals never share a name with a top-level name that it uses, so scopes need no tracking. */
function relocate(code: tstl.Node, places: ReadonlyMap<string, string>): void {
  const nodes = [...nodesIn(code)];
  const locals = new Set(nodes.flatMap(declaredBy).map((one: tstl.Identifier): string => one.text));
  for (const node of nodes)
    if (tstl.isIdentifier(node) && !locals.has(node.text)) node.text = places.get(node.text) ?? node.text;
}

/** `places` gives the expression that stands for each name. */
export function slotsPlugin(places: ReadonlyMap<string, string>): tstl.Plugin {
  return {
    printer: (program: ts.Program, host: tstl.EmitHost, fileName: string, file: tstl.File): tstl.PrintResult => {
      for (const statement of file.statements) {
        const parts = tstl.isAssignmentStatement(statement) ? [...statement.left, ...statement.right] : [statement];
        for (const part of parts) relocate(part, places);
      }
      return new tstl.LuaPrinter(host, program, fileName).print(file);
    },
  };
}
