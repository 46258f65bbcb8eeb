/** Removes a local that only carries a value from the ends of an `if` to the next statement, which moves to those ends. */
import { constantOf } from '../constants.js';
import { changeCode, copyOf, nameOf, namesIn, substitute } from '../program.js';
import { bare, contains, isOperation, jumpsAway, rewrite, sizeOf, statementsOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { foldExpression } from './fold-expression.js';
import { movableIn } from './surface.js';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** Nodes by which the code may grow. */
const GROWTH = 16;

type Finish = (value: ts.Expression) => readonly ts.Statement[];

/** `statements` with `finish` in place of the assignment to `name` that ends each way through them, if each has one. */
function atEnds(statements: readonly ts.Statement[], name: string, finish: Finish): ts.Statement[] | undefined {
  const [before, last] = [statements.slice(0, -1), statements.at(-1)];
  if (jumpsAway(statements)) return [...statements];
  if (last === undefined) return undefined;
  if (ts.isExpressionStatement(last) && isOperation(last.expression, SyntaxKind.EqualsToken))
    return nameOf(last.expression.left) === name ? [...before, ...finish(last.expression.right)] : undefined;
  if (!ts.isIfStatement(last)) return undefined;
  const yes = atEnds(statementsOf(last.thenStatement), name, finish);
  const no = atEnds(statementsOf(last.elseStatement), name, finish);
  const test = last.expression;
  return (
    yes &&
    no && [...before, factory.createIfStatement(test, factory.createBlock(yes, true), factory.createBlock(no, true))]
  );
}

function given(statement: ts.Statement, name: string, value: ts.Expression): readonly ts.Statement[] {
  const result = rewrite(substitute(copyOf(statement), new Map([[name, value]])), (node: ts.Node): ts.Node =>
    ts.isExpression(node) ? foldExpression(node) : node,
  );
  const known = ts.isIfStatement(result) ? constantOf(result.expression) : undefined;
  if (!ts.isIfStatement(result) || known === undefined) return [result];
  return statementsOf(known.value ? result.thenStatement : result.elseStatement);
}

function threadBlock(block: ts.Block, owner: string, usage: Usage): ts.Block {
  const { statements } = block;
  for (const [at, first] of statements.entries()) {
    const next = statements.at(at + 1);
    if (next === undefined || !ts.isIfStatement(first) || ts.isVariableStatement(next)) continue;
    for (const operand of movableIn(next, owner, usage)) {
      const name = nameOf(operand);
      if (name === undefined || usage.program.globals.has(name) || usage.of(name).reads !== 1) continue;
      // What comes before the local in `next` would now come before its value too.
      const leads = (node: ts.Node): boolean => {
        const inner = bare(node);
        const start = inner.forEachChild((child: ts.Node): ts.Node => child);
        return (
          inner === operand ||
          (isOperation(inner, SyntaxKind.EqualsToken) && ts.isIdentifier(inner.left)
            ? leads(inner.right)
            : start !== undefined && leads(start))
        );
      };
      if (!leads(next) || contains(next, ts.isBreakOrContinueStatement)) continue;
      const merged = atEnds([first], name, (value: ts.Expression): readonly ts.Statement[] => given(next, name, value));
      if (merged === undefined || jumpsAway([first]) || namesIn(merged[0]).includes(name)) continue;
      if (sizeOf(merged[0]) > sizeOf(first) + sizeOf(next) + GROWTH) continue;
      return factory.updateBlock(block, [...statements.slice(0, at), ...merged, ...statements.slice(at + 2)]);
    }
  }
  return block;
}

export function threadResults(usage: Usage): boolean {
  return changeCode(usage.program, (code: ts.Node, owner: string): ts.Node =>
    usage.withClosures.has(owner)
      ? code
      : rewrite(code, (node: ts.Node): ts.Node => (ts.isBlock(node) ? threadBlock(node, owner, usage) : node)),
  );
}
