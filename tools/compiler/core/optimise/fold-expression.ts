/** Works out what can be known of one expression whose operands are already folded. */
import { calculate, constantOf, literal, numberOf } from '../constants.js';
import { bare, isNegation, isOperation } from '../syntax.js';
import ts from '../typescript.cjs';

const { factory, SyntaxKind } = ts;

const OPPOSITES = new Map<ts.SyntaxKind, ts.BinaryOperator>([
  [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken],
  [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.EqualsEqualsEqualsToken],
]);

export function negate(condition: ts.Expression): ts.Expression {
  return foldExpression(factory.createLogicalNot(condition));
}

/** For use as a condition, where `!!x` is `x`. */
export function asCondition(expression: ts.Expression): ts.Expression {
  const node = bare(expression);
  if (isNegation(node)) {
    const inner = bare(node.operand);
    return isNegation(inner) ? asCondition(inner.operand) : expression;
  }
  if (!isOperation(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)) return expression;
  const neutral = node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
  return constantOf(node.right)?.value === neutral ? asCondition(node.left) : expression;
}

/** For `x && false` and `x || true`, which go one way whatever `x` is: that way, and the `x` that must still be worked out. */
export function foregone(condition: ts.Expression): [isTrue: boolean, first: ts.Expression] | undefined {
  const node = bare(condition);
  if (!isOperation(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)) return undefined;
  const isTrue = node.operatorToken.kind === SyntaxKind.BarBarToken;
  return constantOf(node.right)?.value === isTrue ? [isTrue, node.left] : undefined;
}

/** The `+` tokens that the checker has seen add two numbers. A token outlives the rewriting of its operands. */
export const additions = new WeakSet<ts.Node>();

/** Likewise the `===` and `!==` tokens that compare two 32-bit integers. */
export const integerTests = new WeakSet<ts.Node>();

/** `x + 3` and `x - 3`, as `x` and a whole number to add to it. */
function asOffset(expression: ts.Expression): [ts.Expression, number] | undefined {
  const node = bare(expression);
  if (!ts.isBinaryExpression(node)) return undefined;
  const [left, right] = [numberOf(node.left), numberOf(node.right)];
  if (!Number.isInteger(right ?? left)) return undefined;
  if (node.operatorToken.kind === SyntaxKind.MinusToken) return right === undefined ? undefined : [node.left, -right];
  if (!additions.has(node.operatorToken)) return undefined;
  return right === undefined ? [node.right, left ?? 0] : [node.left, right];
}

function foldOffsets(node: ts.BinaryExpression): ts.Expression {
  const outer = asOffset(node);
  if (outer === undefined) return node;
  if (outer[1] === 0) return outer[0];
  const isNegative = (numberOf(node.right) ?? 0) < 0;
  const inner = asOffset(outer[0]) ?? (isNegative ? [outer[0], 0] : undefined);
  if (inner === undefined) return node;
  const offset = inner[1] + outer[1];
  if (offset !== (offset | 0)) return node;
  if (offset <= 0) return offset === 0 ? inner[0] : factory.createSubtract(inner[0], literal(-offset));
  const sum = factory.createAdd(inner[0], literal(offset));
  additions.add(sum.operatorToken);
  return sum;
}

function foldOperation(node: ts.BinaryExpression): ts.Expression {
  const operator = node.operatorToken.kind;
  const [left, right] = [constantOf(node.left), constantOf(node.right)];
  if (left !== undefined) {
    if (operator === SyntaxKind.AmpersandAmpersandToken) return left.value ? node.right : node.left;
    if (operator === SyntaxKind.BarBarToken) return left.value ? node.left : node.right;
    if (operator === SyntaxKind.QuestionQuestionToken) return left.value === undefined ? node.right : node.left;
  }
  const [isTrue] = foregone(node.left) ?? [];
  if (operator === SyntaxKind.AmpersandAmpersandToken && isTrue === false) return node.left;
  if (operator === SyntaxKind.BarBarToken && isTrue === true) return node.left;
  const result = left && right && calculate(operator, left, right);
  return result ? literal(result.value) : foldOffsets(node);
}

function foldUnary(node: ts.PrefixUnaryExpression): ts.Expression {
  const operand = bare(node.operand);
  const known = constantOf(operand);
  if (node.operator === SyntaxKind.ExclamationToken) {
    if (known !== undefined) return literal(!known.value);
    if (!ts.isBinaryExpression(operand)) return node;
    const opposite = OPPOSITES.get(operand.operatorToken.kind);
    if (opposite === undefined) return node;
    const test = factory.createBinaryExpression(operand.left, opposite, operand.right);
    if (integerTests.has(operand.operatorToken)) integerTests.add(test.operatorToken);
    return test;
  }
  if (typeof known?.value !== 'number' || constantOf(node) !== undefined) return node;
  if (node.operator === SyntaxKind.TildeToken) return literal(~known.value);
  return node.operator === SyntaxKind.MinusToken ? literal(-known.value) : node;
}

export function foldExpression(node: ts.Expression): ts.Expression {
  if (ts.isBinaryExpression(node)) return foldOperation(node);
  if (ts.isPrefixUnaryExpression(node)) return foldUnary(node);
  if (ts.isConditionalExpression(node)) {
    const known = constantOf(node.condition);
    return known === undefined ? node : known.value ? node.whenTrue : node.whenFalse;
  }
  if (ts.isAsExpression(node) && node.type.kind === SyntaxKind.NumberKeyword && ts.isNumericLiteral(bare(node)))
    return bare(node);
  const inner = ts.isParenthesizedExpression(node) ? node.expression : node;
  return ts.isIdentifier(inner) || ts.isParenthesizedExpression(inner) ? inner : node;
}
