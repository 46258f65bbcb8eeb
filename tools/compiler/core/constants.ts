/** Values that are known at build time. */
import { bare } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

export type Value = number | boolean | string | undefined;

export interface Constant {
  readonly value: Value;
}

export function constantOf(expression: ts.Node): Constant | undefined {
  const node = bare(expression);
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (node.kind === SyntaxKind.TrueKeyword) return { value: true };
  if (node.kind === SyntaxKind.FalseKeyword) return { value: false };
  if (ts.isIdentifier(node) && node.text === 'undefined') return { value: undefined };
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken && ts.isNumericLiteral(node.operand))
    return { value: -Number(node.operand.text) };
  return undefined;
}

export function numberOf(expression: ts.Node): number | undefined {
  const value = constantOf(expression)?.value;
  return typeof value === 'number' ? value : undefined;
}

export function literal(value: Value): ts.Expression {
  if (value === undefined) return factory.createIdentifier('undefined');
  if (typeof value === 'string') return factory.createStringLiteral(value);
  if (typeof value === 'boolean') return value ? factory.createTrue() : factory.createFalse();
  const magnitude = factory.createNumericLiteral(Math.abs(value));
  return value < 0 ? factory.createPrefixMinus(magnitude) : magnitude;
}

const OPERATIONS: Partial<Record<ts.SyntaxKind, (a: number, b: number) => Value>> = {
  [SyntaxKind.PlusToken]: (a: number, b: number): Value => a + b,
  [SyntaxKind.MinusToken]: (a: number, b: number): Value => a - b,
  [SyntaxKind.AsteriskToken]: (a: number, b: number): Value => a * b,
  [SyntaxKind.SlashToken]: (a: number, b: number): Value => a / b,
  [SyntaxKind.PercentToken]: (a: number, b: number): Value => a % b,
  [SyntaxKind.AmpersandToken]: (a: number, b: number): Value => a & b,
  [SyntaxKind.BarToken]: (a: number, b: number): Value => a | b,
  [SyntaxKind.CaretToken]: (a: number, b: number): Value => a ^ b,
  [SyntaxKind.LessThanLessThanToken]: (a: number, b: number): Value => a << b,
  [SyntaxKind.GreaterThanGreaterThanToken]: (a: number, b: number): Value => a >> b,
  [SyntaxKind.GreaterThanGreaterThanGreaterThanToken]: (a: number, b: number): Value => a >>> b,
  [SyntaxKind.LessThanToken]: (a: number, b: number): Value => a < b,
  [SyntaxKind.LessThanEqualsToken]: (a: number, b: number): Value => a <= b,
  [SyntaxKind.GreaterThanToken]: (a: number, b: number): Value => a > b,
  [SyntaxKind.GreaterThanEqualsToken]: (a: number, b: number): Value => a >= b,
};

/** The result of an operator on two constants, unless it is one that 32-bit Lua would read as a float. */
export function calculate(
  operator: ts.SyntaxKind,
  { value: a }: Constant,
  { value: b }: Constant,
): Constant | undefined {
  if (operator === SyntaxKind.EqualsEqualsEqualsToken) return { value: a === b };
  if (operator === SyntaxKind.ExclamationEqualsEqualsToken) return { value: a !== b };
  const value = typeof a === 'number' && typeof b === 'number' ? OPERATIONS[operator]?.(a, b) : undefined;
  return typeof value === 'boolean' || (typeof value === 'number' && value === (value | 0)) ? { value } : undefined;
}
