/**
 * The least and the most that a number can be, and the longest that a string can be, at any time. These size the static
 * arrays, and prove that an index needs no check or that a sum cannot wrap.
 */
import { constantOf } from '../constants.js';
import { nameOf, namesIn } from '../program.js';
import type { Program } from '../program.js';
import { bare, isOperation, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { builtinIn } from './builtins.js';
import { holderOf } from './origins.js';
import type { Shapes } from './shapes.js';

const { SyntaxKind } = ts;

export type Range = readonly [least: number, most: number];

export const ANY: Range = [-(2 ** 31), 2 ** 31 - 1];
const CELLS: Readonly<Partial<Record<string, Range>>> = { bytes: [0, 0xff], shorts: [-0x8000, 0x7fff] };
/** Those of -2147483648. */
const MOST_DIGITS = 11;

function spanOf(values: readonly number[]): Range {
  return [Math.min(...values), Math.max(...values)];
}

export function fits([least, most]: Range, [outerLeast, outerMost]: Range): boolean {
  return least >= outerLeast && most <= outerMost;
}

/** Before any wrapping, so the result may lie outside 32 bits. */
export function combine(operator: ts.SyntaxKind, a: Range, b: Range): Range {
  const isShift = fits(b, [0, 31]);
  const [isPlainA, isPlainB] = [a[0] >= 0, b[0] >= 0];
  if (operator === SyntaxKind.PlusToken) return [a[0] + b[0], a[1] + b[1]];
  if (operator === SyntaxKind.MinusToken) return [a[0] - b[1], a[1] - b[0]];
  if (operator === SyntaxKind.AsteriskToken) return spanOf([a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]]);
  if (operator === SyntaxKind.PercentToken && isPlainA && isPlainB) return [0, Math.max(0, Math.min(a[1], b[1] - 1))];
  if (operator === SyntaxKind.AmpersandToken && (isPlainA || isPlainB))
    return [0, Math.min(isPlainA ? a[1] : Infinity, isPlainB ? b[1] : Infinity)];
  if (operator === SyntaxKind.BarToken && b[0] === 0 && b[1] === 0) return a;
  if ((operator === SyntaxKind.BarToken || operator === SyntaxKind.CaretToken) && isPlainA && isPlainB)
    return [0, 2 ** (32 - Math.clz32(a[1] | b[1])) - 1];
  if (operator === SyntaxKind.LessThanLessThanToken)
    return isPlainA && isShift ? [a[0] * 2 ** b[0], a[1] * 2 ** b[1]] : [-Infinity, Infinity];
  if (operator === SyntaxKind.GreaterThanGreaterThanGreaterThanToken && isShift)
    return [0, (isPlainA ? a[1] : -1) >>> b[0]];
  return ANY;
}

export class Bounds {
  private readonly ranges = new Map<string, Range>();
  private readonly lengths = new Map<string, number>();

  constructor(
    private readonly program: Program,
    private readonly shapes: Shapes,
  ) {}

  of(expression: ts.Expression): Range {
    const range = this.unwrapped(bare(expression));
    return fits(range, ANY) ? range : ANY;
  }

  /** Infinity where nothing limits it. */
  longest(expression: ts.Expression): number {
    const node = bare(expression);
    const holder = holderOf(node);
    const builtin = builtinIn(node);
    if (this.shapes.of(node) === 'int') return MOST_DIGITS;
    if (holder !== undefined) return this.longestIn(holder);
    if (ts.isStringLiteralLike(node)) return node.text.length;
    if (ts.isConditionalExpression(node)) return Math.max(this.longest(node.whenTrue), this.longest(node.whenFalse));
    if (ts.isTemplateExpression(node))
      return node.templateSpans.reduce(
        (sum: number, span: ts.TemplateSpan): number => sum + this.longest(span.expression) + span.literal.text.length,
        node.head.text.length,
      );
    if (!ts.isCallExpression(node)) return constantOf(node) === undefined ? Infinity : 0;
    if (builtin === 'boundedText') return this.of(node.arguments[1])[1];
    return builtin === 'cutText' ? this.longest(node.arguments[0]) : Infinity;
  }

  longestIn(holder: string): number {
    let length = this.lengths.get(holder);
    if (length !== undefined) return length;
    // A string that is made from itself has no limit.
    this.lengths.set(holder, Infinity);
    length = Math.max(0, ...this.shapes.origins.of(holder).map((one: ts.Expression): number => this.longest(one)));
    this.lengths.set(holder, this.shapes.given.has(holder) ? Infinity : length);
    return this.longestIn(holder);
  }

  /** The limit of `for (let i = first; i < limit; i++)`, if nothing else changes `i`. */
  limitOfCounter(name: string): ts.Expression | undefined {
    const { condition, incrementor } = this.shapes.origins.loops.get(name) ?? {};
    if (condition === undefined || incrementor === undefined || this.shapes.origins.of(name).length !== 2)
      return undefined;
    const steps = ts.isPostfixUnaryExpression(incrementor) && incrementor.operator === SyntaxKind.PlusPlusToken;
    if (!steps || nameOf(targetOf(incrementor)) !== name || !isOperation(condition, SyntaxKind.LessThanToken))
      return undefined;
    return nameOf(condition.left) === name && !namesIn(condition.right).includes(name) ? condition.right : undefined;
  }

  private unwrapped(node: ts.Expression): Range {
    const [holder, constant] = [holderOf(node), constantOf(node)];
    if (constant !== undefined) return spanOf([Number(constant.value ?? ANY[0])]);
    if (holder !== undefined) return this.ofHolder(holder);
    if (targetOf(node) !== undefined) return ANY;
    if (ts.isConditionalExpression(node)) return spanOf([...this.of(node.whenTrue), ...this.of(node.whenFalse)]);
    if (ts.isElementAccessExpression(node)) return CELLS[this.shapes.of(node.expression)] ?? ANY;
    if (ts.isPropertyAccessExpression(node)) return [0, ANY[1]];
    if (isOperation(node, SyntaxKind.CommaToken)) return this.of(node.right);
    if (ts.isBinaryExpression(node)) return combine(node.operatorToken.kind, this.of(node.left), this.of(node.right));
    if (!ts.isCallExpression(node)) return ANY;
    const [a, b] = builtinIn(node) === undefined ? [] : node.arguments.map((one: ts.Expression): Range => this.of(one));
    if (builtinIn(node) === 'atMost') return [Math.min(a[0], b[0]), Math.min(a[1], b[1])];
    // A division that fails gives 0.
    return builtinIn(node) === 'divide' && a[0] >= 0 ? [0, Math.floor(a[1] / Math.max(1, b[0]))] : ANY;
  }

  private ofHolder(holder: string): Range {
    const known = this.ranges.get(holder);
    if (known !== undefined || this.shapes.given.has(holder)) return known ?? ANY;
    // A number that is made from itself can be anything.
    this.ranges.set(holder, ANY);
    const values = this.shapes.origins.of(holder);
    const limit = this.limitOfCounter(holder);
    let ends =
      limit === undefined
        ? values.flatMap((one: ts.Expression): Range => this.of(one))
        : [...this.of(values[0]), this.of(limit)[1] - 1];
    // A global is 0 until it is set.
    if (this.program.globals.has(holder) || ends.length === 0) ends = [...ends, 0];
    this.ranges.set(holder, spanOf(ends));
    return spanOf(ends);
  }
}
