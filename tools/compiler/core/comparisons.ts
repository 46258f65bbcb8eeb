/** Cheaper forms of `===` for Espruino, which makes a variable of each literal and each result. */
import { numberOf } from './constants.js';
import { asCondition, integerTests } from './optimise/fold-expression.js';
import { bare, isNegation, isOperation } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

/** In a condition only the truth of each side of `&&` and `||` counts. */
function truthOf(expression: ts.Expression): ts.Expression {
  const node = bare(asCondition(expression));
  if (!isOperation(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)) return node;
  return factory.createBinaryExpression(truthOf(node.left), node.operatorToken, truthOf(node.right));
}

export function cheapenComparison(node: ts.Node): ts.Node {
  if (ts.isIfStatement(node))
    return factory.updateIfStatement(node, truthOf(node.expression), node.thenStatement, node.elseStatement);
  if (ts.isWhileStatement(node)) return factory.updateWhileStatement(node, truthOf(node.expression), node.statement);
  if (ts.isForStatement(node) && node.condition !== undefined)
    return factory.updateForStatement(
      node,
      node.initializer,
      truthOf(node.condition),
      node.incrementor,
      node.statement,
    );
  if (ts.isConditionalExpression(node))
    return factory.createConditionalExpression(
      truthOf(node.condition),
      undefined,
      node.whenTrue,
      undefined,
      node.whenFalse,
    );
  if (isNegation(node)) return factory.createLogicalNot(truthOf(node.operand));
  if (!ts.isBinaryExpression(node) || !integerTests.has(node.operatorToken)) return node;
  const isEquality = node.operatorToken.kind === SyntaxKind.EqualsEqualsEqualsToken;
  const value = numberOf(node.right);
  if (value !== 0 && value !== -1) {
    const loose = isEquality ? SyntaxKind.EqualsEqualsToken : SyntaxKind.ExclamationEqualsToken;
    return factory.createBinaryExpression(node.left, loose, node.right);
  }
  const same = factory.createLogicalNot(value === 0 ? node.left : factory.createBitwiseNot(node.left));
  return isEquality ? same : factory.createLogicalNot(same);
}
