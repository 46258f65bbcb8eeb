/** Finds the calls in a statement that can be made ahead of it, and brings the others out from behind `&&`, `||` and `?`. */
import { constantOf, literal } from '../constants.js';
import { copyOf, freshName, nameOf } from '../program.js';
import { assign, bare, contains, declare, isNegation, isOperation, sizeOf, statementsOf, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { negate } from './fold-expression.js';
import { replaced } from './fold.js';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** Nodes in a `return`, or in what else is cheaper to copy than to reach by way of a variable. */
export const COPIED_SIZE = 12;

const COMPARISONS = [
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
];

export type Choice = ts.BinaryExpression | ts.ConditionalExpression;

export function isChoice(node: ts.Node): node is Choice & { _: 0 } {
  return (
    ts.isConditionalExpression(node) || isOperation(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)
  );
}

/** What a choice tests, and then what it may or may not work out. */
export function partsOf(choice: Choice): ts.Expression[] {
  return ts.isBinaryExpression(choice)
    ? [choice.left, choice.right]
    : [choice.condition, choice.whenTrue, choice.whenFalse];
}

/** Whether `statements` end in a `return` and are small enough to stand in several places. */
export function isQuickExit(statements: readonly ts.Statement[]): boolean {
  const block = factory.createBlock(statements);
  const ends = statements.length > 0 && ts.isReturnStatement(statements[statements.length - 1]);
  return ends && sizeOf(block) <= COPIED_SIZE && !contains(block, ts.isBreakOrContinueStatement);
}

/** The operands that `node` always works out, in order, before it does anything itself. */
function operandsOf(node: ts.Node): readonly ts.Expression[] {
  if (ts.isExpressionStatement(node) || ts.isIfStatement(node)) return [node.expression];
  if (ts.isReturnStatement(node)) return node.expression === undefined ? [] : [node.expression];
  if (ts.isVariableStatement(node)) {
    const [{ initializer }] = node.declarationList.declarations;
    return initializer === undefined ? [] : [initializer];
  }
  if (isChoice(node)) return partsOf(node).slice(0, 1);
  if (ts.isOptionalChain(node) || isOperation(node, SyntaxKind.QuestionQuestionToken)) return [];
  if (ts.isCallExpression(node)) return ts.isIdentifier(node.expression) ? node.arguments : [];
  if (ts.isElementAccessExpression(node)) return [node.expression, node.argumentExpression];
  if (isOperation(node, SyntaxKind.EqualsToken)) {
    if (ts.isIdentifier(node.left)) return [node.right];
    return ts.isElementAccessExpression(node.left) ? [...operandsOf(node.left), node.right] : [];
  }
  if (targetOf(node) !== undefined) return [];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  return ts.isPrefixUnaryExpression(node) ? [node.operand] : [];
}

/** The parts of `statement` that would do the same if they were worked out before it, the outermost first. */
export function movableIn(statement: ts.Statement, owner: string, usage: Usage): ts.Expression[] {
  const visit = (node: ts.Node, earlier: readonly ts.Expression[]): ts.Expression[] =>
    operandsOf(node).flatMap((operand: ts.Expression, i: number, all: readonly ts.Expression[]): ts.Expression[] => {
      const passed = [...earlier, ...all.slice(0, i)];
      const inner = bare(operand);
      const writes = passed.length > 0 && contains(inner, (one: ts.Node): boolean => targetOf(one) !== undefined);
      const isUnmoved = (one: ts.Expression): boolean =>
        usage.isStable(one, owner) || (usage.isPure(one) && usage.isPure(inner));
      return [...(!writes && passed.every(isUnmoved) ? [inner] : []), ...visit(inner, passed)];
    });
  return visit(statement, []);
}

function isBoolean(expression: ts.Expression, usage: Usage): boolean {
  const node = bare(expression);
  if (ts.isCallExpression(node))
    return usage.program.functions.get(nameOf(node.expression) ?? '')?.type?.kind === SyntaxKind.BooleanKeyword;
  if (typeof constantOf(node)?.value === 'boolean') return true;
  if (isNegation(node) || isOperation(node, ...COMPARISONS)) return true;
  return isChoice(node) && partsOf(node).every((part: ts.Expression): boolean => isBoolean(part, usage));
}

function when(test: ts.Expression, yes: readonly ts.Statement[], no?: readonly ts.Statement[]): ts.Statement {
  return factory.createIfStatement(test, factory.createBlock(yes, true), no && factory.createBlock(no, true));
}

/** For a choice that is the whole of what its statement works out, where that needs no variable. */
function spellOutWhole(statement: ts.Statement, choice: Choice, usage: Usage): ts.Statement[] | undefined {
  const [test, first, second] = partsOf(choice);
  const using = (value: ts.Expression): ts.Statement => replaced(statement, choice, value);
  const isAnd = isOperation(choice, SyntaxKind.AmpersandAmpersandToken);
  if (ts.isIfStatement(statement)) {
    if (statement.elseStatement !== undefined || ts.isConditionalExpression(choice)) return undefined;
    if (isAnd) return [when(test, [using(first)])];
    const exit = statementsOf(statement.thenStatement);
    return isQuickExit(exit) ? [when(test, statementsOf(copyOf(statement.thenStatement))), using(first)] : undefined;
  }
  if (ts.isConditionalExpression(choice)) return [when(test, [using(first)], [using(second)])];
  if (ts.isExpressionStatement(statement)) return [when(isAnd ? test : negate(test), [using(first)])];
  if (!isBoolean(test, usage)) return undefined;
  return [when(isAnd ? negate(test) : test, [using(literal(!isAnd))]), using(first)];
}

/** The same work with an `if` in place of a movable choice. */
export function spellOut(statement: ts.Statement, choice: Choice, usage: Usage): ts.Statement[] {
  const isWhole = !ts.isVariableStatement(statement) && bare(operandsOf(statement)[0]) === choice;
  const direct = isWhole ? spellOutWhole(statement, choice, usage) : undefined;
  if (direct !== undefined) return direct;
  const [test, first, second] = partsOf(choice);
  const name = freshName('chosen');
  const chosen = (): ts.Expression => factory.createIdentifier(name);
  const use = replaced(statement, choice, chosen());
  if (ts.isConditionalExpression(choice))
    return [declare(name, undefined), when(test, [assign(name, first)], [assign(name, second)]), use];
  const isAnd = isOperation(choice, SyntaxKind.AmpersandAmpersandToken);
  if (isBoolean(test, usage)) {
    const branches = when(isAnd ? test : negate(test), [assign(name, first)], [assign(name, literal(!isAnd))]);
    return [declare(name, undefined), branches, use];
  }
  const goesOn = isAnd ? chosen() : negate(chosen());
  return [declare(name, undefined, test), when(goesOn, [assign(name, first)]), use];
}
