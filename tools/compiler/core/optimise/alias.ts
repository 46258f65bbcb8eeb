/** Drops a local that only repeats a variable, where that variable cannot change before the local's last use. */
import { changeCode, nameOf, namesIn, substitute } from '../program.js';
import { bare, contains, isOperation, rewrite, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** The functions of the native library, none of which runs any JavaScript. */
function nativesOf({ program }: Usage): Set<string> {
  const [modules, natives] = [new Set<string>(), new Set<string>()];
  for (const statement of program.start) {
    if (!ts.isExpressionStatement(statement) || !isOperation(statement.expression, SyntaxKind.EqualsToken)) continue;
    const [name, value] = [nameOf(statement.expression.left), bare(statement.expression.right)];
    if (name === undefined) continue;
    if (ts.isPropertyAccessExpression(value) && modules.has(nameOf(value.expression) ?? '')) natives.add(name);
    const isRequire =
      ts.isCallExpression(value) && ts.isIdentifier(value.expression) && value.expression.text === 'require';
    if (isRequire && ts.isStringLiteral(value.arguments[0]) && value.arguments[0].text === 'levee') modules.add(name);
  }
  return natives;
}

export function dropAliases(usage: Usage): boolean {
  const { program } = usage;
  const natives = nativesOf(usage);
  const mayChange = (code: ts.Node, name: string, seen: Set<string>): boolean =>
    contains(code, (node: ts.Node): boolean => {
      if (namesWritten(node).includes(name)) return true;
      if (!program.globals.has(name) || !(ts.isCallExpression(node) || ts.isNewExpression(node))) return false;
      const called = nameOf(node.expression) ?? '';
      if (seen.has(called) || (natives.has(called) && usage.isFixed(called))) return false;
      const callee = program.functions.get(called);
      return callee === undefined || mayChange(callee, name, seen.add(called));
    });
  /** What a statement does after it has read all its operands cannot matter to them. */
  const readsOf = (statement: ts.Statement): readonly ts.Node[] => {
    const node =
      ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) ? statement.expression : undefined;
    if (node !== undefined && ts.isCallExpression(node)) return [node.expression, ...node.arguments];
    return [statement];
  };
  const simplify = (node: ts.Node): ts.Node => {
    if (!ts.isBlock(node)) return node;
    for (const [at, statement] of node.statements.entries()) {
      if (!ts.isVariableStatement(statement)) continue;
      const [{ name, initializer }] = statement.declarationList.declarations;
      const [alias, original] = [nameOf(name), nameOf(initializer && bare(initializer))];
      if (alias === undefined || original === undefined || initializer === undefined) continue;
      const rest = node.statements.slice(at + 1);
      const lastUse = rest.findLastIndex((one: ts.Statement): boolean => namesIn(one).includes(alias));
      if (!usage.isFixed(alias) || lastUse < 0) continue;
      const span = [...rest.slice(0, lastUse), ...readsOf(rest[lastUse])];
      if (span.some((one: ts.Node): boolean => mayChange(one, original, new Set()))) continue;
      const shorter = factory.updateBlock(node, [...node.statements.slice(0, at), ...rest]);
      return simplify(substitute(shorter, new Map([[alias, initializer]])));
    }
    return node;
  };
  return changeCode(program, (code: ts.Node, owner: string): ts.Node =>
    ts.isBlock(code) || usage.withClosures.has(owner) ? code : rewrite(code, simplify),
  );
}

function namesWritten(node: ts.Node): string[] {
  const target = ts.isForOfStatement(node) || ts.isForInStatement(node) ? node.initializer : targetOf(node);
  if (target === undefined || ts.isElementAccessExpression(target) || ts.isPropertyAccessExpression(target)) return [];
  return namesIn(target);
}
