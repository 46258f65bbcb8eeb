/** In `x += f()` JavaScript reads `x` before the call, and both boards read it after. `x = x + f()` is alike on all. */
import { contains, targetOf } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

/** The operator that each compound assignment applies. */
export const COMPOUND_OPERATORS = new Map<ts.SyntaxKind, ts.BinaryOperator>([
  [SyntaxKind.PlusEqualsToken, SyntaxKind.PlusToken],
  [SyntaxKind.MinusEqualsToken, SyntaxKind.MinusToken],
  [SyntaxKind.AsteriskEqualsToken, SyntaxKind.AsteriskToken],
  [SyntaxKind.SlashEqualsToken, SyntaxKind.SlashToken],
  [SyntaxKind.PercentEqualsToken, SyntaxKind.PercentToken],
  [SyntaxKind.AmpersandEqualsToken, SyntaxKind.AmpersandToken],
  [SyntaxKind.BarEqualsToken, SyntaxKind.BarToken],
  [SyntaxKind.CaretEqualsToken, SyntaxKind.CaretToken],
  [SyntaxKind.LessThanLessThanEqualsToken, SyntaxKind.LessThanLessThanToken],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanEqualsToken, SyntaxKind.GreaterThanGreaterThanGreaterThanToken],
]);

function mayWrite(code: ts.Node): boolean {
  return contains(code, (node: ts.Node): boolean => ts.isCallExpression(node) || targetOf(node) !== undefined);
}

export function spellOutCompound(node: ts.Node): ts.Node {
  if (!ts.isBinaryExpression(node)) return node;
  const operator = COMPOUND_OPERATORS.get(node.operatorToken.kind);
  // lua.ts mends only the plain form of `>>>`.
  const differs = mayWrite(node.right) || operator === SyntaxKind.GreaterThanGreaterThanGreaterThanToken;
  if (operator === undefined || !differs || mayWrite(node.left)) return node;
  return factory.createAssignment(node.left, factory.createBinaryExpression(node.left, operator, node.right));
}
