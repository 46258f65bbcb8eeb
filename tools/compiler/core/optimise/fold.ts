/** Folds constants, and removes the statements and variables that can have no effect. */
import { constantOf } from '../constants.js';
import { changeCode, nameOf } from '../program.js';
import { bare, isOperation, jumpsAway, rewrite, statementsOf } from '../syntax.js';
import type { Rewritten } from '../syntax.js';
import ts from '../typescript.cjs';
import { asCondition, foldExpression, foregone, negate } from './fold-expression.js';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** The statements that do what `expression` does, when its value is not wanted. */
function effectsOf(expression: ts.Expression | undefined, usage: Usage): ts.Statement[] {
  if (expression === undefined || usage.isPure(expression)) return [];
  const node = bare(expression);
  if (isOperation(node, SyntaxKind.CommaToken))
    return [...effectsOf(node.left, usage), ...effectsOf(node.right, usage)];
  return [factory.createExpressionStatement(node)];
}

/** The expression that a statement works out before it does anything else. */
function firstValue(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isReturnStatement(statement) || ts.isIfStatement(statement)) return statement.expression;
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0].initializer;
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  return isOperation(expression, SyntaxKind.EqualsToken) && ts.isIdentifier(expression.left)
    ? expression.right
    : expression;
}

export function replaced<T extends ts.Node>(code: T, before: ts.Node, after: ts.Node): T {
  let done = false;
  const visit = (node: ts.Node): ts.Node => {
    if (done) return node;
    done = node === before;
    return done ? after : ts.visitEachChild(node, visit, undefined);
  };
  return visit(code) as T;
}

/** Erased objects leave `(set-up, value)` behind. As a statement of its own, the set-up can be inlined. */
function splitSequence(statement: ts.Statement, usage: Usage): ts.Statement[] {
  const value = firstValue(statement);
  if (value === undefined) return [statement];
  const node = bare(value);
  for (const operand of ts.isCallExpression(node) ? [node.expression, ...node.arguments] : [value]) {
    const sequence = bare(operand);
    if (isOperation(sequence, SyntaxKind.CommaToken))
      return [
        ...effectsOf(sequence.left, usage),
        ...splitSequence(replaced(statement, operand, sequence.right), usage),
      ];
    const name = nameOf(sequence);
    if (name === undefined ? constantOf(sequence) === undefined : !usage.isFixed(name)) break;
  }
  return [statement];
}

function foldIf(node: ts.IfStatement, usage: Usage): Rewritten {
  const condition = asCondition(node.expression);
  const [yes, no] = [statementsOf(node.thenStatement), statementsOf(node.elseStatement)];
  const known = constantOf(condition);
  if (known !== undefined) return factory.createBlock(known.value ? yes : no);
  const [isTrue, first] = foregone(condition) ?? [];
  if (first !== undefined) return factory.createBlock([...effectsOf(first, usage), ...(isTrue ? yes : no)]);
  if (yes.length + no.length === 0) return factory.createBlock(effectsOf(condition, usage));
  if (yes.length === 0) return factory.createIfStatement(negate(condition), factory.createBlock(no, true));
  return factory.updateIfStatement(
    node,
    condition,
    node.thenStatement,
    no.length === 0 ? undefined : node.elseStatement,
  );
}

function foldList(statements: readonly ts.Statement[], usage: Usage): readonly ts.Statement[] {
  const kept: ts.Statement[] = [];
  for (const statement of statements.flatMap(statementsOf))
    if (!jumpsAway(kept) || ts.isFunctionDeclaration(statement)) kept.push(...splitSequence(statement, usage));
  const same =
    kept.length === statements.length && kept.every((one: ts.Statement, i: number): boolean => one === statements[i]);
  return same ? statements : kept;
}

function foldNode(node: ts.Node, usage: Usage): Rewritten {
  const isUnread = (target: ts.Node): boolean =>
    nameOf(target) !== undefined && usage.of(nameOf(target) ?? '').reads === 0;
  if (isOperation(node, SyntaxKind.EqualsToken) && isUnread(node.left)) return node.right;
  if (isOperation(node, SyntaxKind.CommaToken) && usage.isPure(node.left)) return node.right;
  if (ts.isIfStatement(node)) return foldIf(node, usage);
  if (ts.isBlock(node)) return factory.updateBlock(node, foldList(node.statements, usage));
  if (ts.isExpressionStatement(node)) {
    const isBare = bare(node.expression) === node.expression || !ts.isBinaryExpression(bare(node.expression));
    return isBare && !usage.isPure(node.expression) ? node : effectsOf(node.expression, usage);
  }
  if (ts.isVariableStatement(node)) {
    const [{ name, initializer }] = node.declarationList.declarations;
    return isUnread(name) ? effectsOf(initializer, usage) : node;
  }
  return ts.isExpression(node) ? foldExpression(node) : node;
}

export function fold(usage: Usage): boolean {
  return changeCode(usage.program, (code: ts.Node): ts.Node =>
    rewrite(code, (node: ts.Node): Rewritten => foldNode(node, usage)),
  );
}
