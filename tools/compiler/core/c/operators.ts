/** C for one operator on 32-bit integers, in a form that has no undefined behaviour for the operands that it can get. */
import ts from '../typescript.cjs';
import { ANY, combine, fits } from './bounds.js';
import type { Range } from './bounds.js';
import { refuse } from './refusal.js';

const { SyntaxKind } = ts;

/** A printed expression. `operator` is its outermost one, if it may need brackets as an operand. */
export interface Code {
  readonly text: string;
  readonly operator?: string;
}

/** C's own operator, and the macro that wraps through unsigned arithmetic where that could overflow. */
const OPERATORS = new Map<ts.SyntaxKind, [plain: string, wrapping?: string]>([
  [SyntaxKind.PlusToken, ['+', 'ADD']],
  [SyntaxKind.MinusToken, ['-', 'SUB']],
  [SyntaxKind.AsteriskToken, ['*', 'MUL']],
  [SyntaxKind.LessThanLessThanToken, ['<<', 'SHL']],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanToken, ['>>', 'SHR']],
  [SyntaxKind.PercentToken, ['%']],
  [SyntaxKind.AmpersandToken, ['&']],
  [SyntaxKind.BarToken, ['|']],
  [SyntaxKind.CaretToken, ['^']],
]);

const ARITHMETIC = ['+', '-', '*', '%'];
const RELATIONS = ['==', '!=', '<', '<=', '>', '>='];

export function operand({ text, operator }: Code): string {
  return operator === undefined ? text : `(${text})`;
}

/** Leaves brackets out only where neither a reader nor a compiler's warnings would miss them. */
export function infix(left: Code, operator: string, right: Code): Code {
  const bindsTighter = (inner: string): boolean => {
    if (operator === '&&' || operator === '||') return RELATIONS.includes(inner);
    return RELATIONS.includes(operator) ? ARITHMETIC.includes(inner) : inner === '*' && '+-'.includes(operator);
  };
  const side = (code: Code, isLeft: boolean): string => {
    const isChained = isLeft && code.operator === operator && !RELATIONS.includes(operator);
    return isChained || bindsTighter(code.operator ?? '') ? code.text : operand(code);
  };
  return { text: `${side(left, true)} ${operator} ${side(right, false)}`, operator };
}

export function callOf(name: string, values: readonly Code[], more: readonly string[] = []): Code {
  const texts = values.map((value: Code): string => (value.operator === ',' ? operand(value) : value.text));
  return { text: `${name}(${[...texts, ...more].join(', ')})` };
}

export function arithmetic(kind: ts.SyntaxKind, [left, right]: readonly Code[], a: Range, b: Range): Code {
  const [plain, wrapping] =
    OPERATORS.get(kind) ?? refuse(`the operator ${ts.tokenToString(kind)} is not in the portable subset`);
  if (plain === '|' && right.text === '0') return left;
  if (plain === '%' && b[0] <= 0) return callOf('remainderOf', [left, right], ['__LINE__']);
  const isSafe = plain === '>>' ? a[0] >= 0 && fits(b, [0, 31]) : fits(combine(kind, a, b), ANY);
  return wrapping === undefined || isSafe ? infix(left, plain, right) : callOf(wrapping, [left, right]);
}
