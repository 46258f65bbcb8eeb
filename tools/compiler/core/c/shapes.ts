/** Works out each value's C type from where it comes from. TypeScript's own types do not tell one column from another. */
import { constantOf } from '../constants.js';
import { changeCode, copyOf, freshName, nameOf, substitute, writtenName } from '../program.js';
import type { Program } from '../program.js';
import { prune } from '../optimise/prune.js';
import { bare, isNegation, isOperation, rewrite, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Boundary, Shape } from './boundary.js';
import { BUILTINS, builtinIn } from './builtins.js';
import { Origins, holderOf } from './origins.js';
import { refuse } from './refusal.js';

const { factory, SyntaxKind } = ts;

export const COMPARISONS = new Map<ts.SyntaxKind, string>([
  [SyntaxKind.EqualsEqualsEqualsToken, '=='],
  [SyntaxKind.ExclamationEqualsEqualsToken, '!='],
  [SyntaxKind.LessThanToken, '<'],
  [SyntaxKind.LessThanEqualsToken, '<='],
  [SyntaxKind.GreaterThanToken, '>'],
  [SyntaxKind.GreaterThanEqualsToken, '>='],
]);

export function isColumn(shape: Shape): boolean {
  return shape === 'bytes' || shape === 'shorts' || shape === 'ints';
}

export class Shapes {
  readonly origins: Origins;
  /** The parameters of exported functions, whose values come from outside. */
  readonly given = new Set<string>();
  /** `undefined` has no shape, so a set is empty for a variable that holds nothing else. */
  private readonly held = new Map<string, Set<Shape>>();

  constructor(
    program: Program,
    private readonly boundary: Boundary,
  ) {
    this.origins = new Origins(program);
    for (const [name, written] of program.exported)
      for (const [i, one] of program.functions.get(name)?.parameters.entries() ?? []) {
        this.given.add(nameOf(one.name) ?? '');
        this.held.set(nameOf(one.name) ?? '', new Set([boundary.exported.get(written)?.parameters[i].shape ?? 'int']));
      }
    for (let grew = true; grew;) {
      grew = false;
      for (const holder of this.origins.holders()) {
        const all = this.held.get(holder) ?? new Set();
        const { size } = all;
        for (const value of this.origins.of(holder)) for (const shape of this.possibleFor(value)) all.add(shape);
        this.held.set(holder, all);
        grew ||= all.size > size;
      }
    }
  }

  /** `void` for what is only ever `undefined`. */
  of(expression: ts.Expression): Shape {
    return this.only(this.possibleFor(expression), 'this value');
  }

  ofHolder(holder: string): Shape {
    return this.only(this.possibleIn(holder), writtenName(holder.replace('()', '')));
  }

  possibleIn(holder: string): Shape[] {
    return [...(this.held.get(holder) ?? [])];
  }

  possibleFor(expression: ts.Expression): Shape[] {
    const node = bare(expression);
    const holder = holderOf(node);
    if (holder !== undefined) return this.possibleIn(holder);
    const constant = constantOf(node);
    if (constant !== undefined)
      return constant.value === undefined ? [] : [typeof constant.value === 'boolean' ? 'bool' : 'int'];
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return ['text'];
    if (ts.isCallExpression(node)) {
      const outside = ts.isIdentifier(node.expression) ? this.boundary.outside.get(node.expression.text) : undefined;
      const result = (BUILTINS[builtinIn(node) ?? ''] ?? outside)?.result ?? 'void';
      return result === 'void' ? [] : [result];
    }
    if (ts.isConditionalExpression(node))
      return [...new Set([...this.possibleFor(node.whenTrue), ...this.possibleFor(node.whenFalse)])];
    if (isOperation(node, SyntaxKind.CommaToken, SyntaxKind.EqualsToken)) return this.possibleFor(node.right);
    if (isNegation(node) || isOperation(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken))
      return ['bool'];
    return targetOf(node) === undefined && isOperation(node, ...COMPARISONS.keys()) ? ['bool'] : ['int'];
  }

  private only(shapes: readonly Shape[], what: string): Shape {
    return shapes.length > 1
      ? refuse(`${what} can be ${shapes.join(' or ')}. Keep to one kind`)
      : (shapes[0] ?? 'void');
  }
}

/** Gives a function that is passed columns of several widths, such as `find`, a copy for each. */
export function splitByShape(program: Program, boundary: Boundary): Shapes {
  const copies = new Map<string, string>();
  const copyFor = (name: string, kind: string): string => {
    let copy = copies.get(`${name} ${kind}`);
    if (copy === undefined) {
      copies.set(`${name} ${kind}`, (copy = freshName(`${writtenName(name)}_${kind}`)));
      const code = copyOf(program.functions.get(name) as ts.FunctionDeclaration);
      program.functions.set(copy, substitute(code, new Map([[name, factory.createIdentifier(copy)]])));
    }
    return copy;
  };
  for (;;) {
    const shapes = new Shapes(program, boundary);
    const redirect = (node: ts.Node): ts.Node => {
      if (!ts.isCallExpression(node)) return node;
      const name = nameOf(node.expression) ?? '';
      const passed: Shape[][] = [];
      for (const [i, one] of program.functions.get(name)?.parameters.entries() ?? []) {
        const possible = shapes.possibleIn(nameOf(one.name) ?? '');
        if (possible.length > 1 && possible.every(isColumn)) passed.push(shapes.possibleFor(node.arguments[i]));
      }
      if (passed.length === 0 || passed.some((one: Shape[]): boolean => one.length !== 1)) return node;
      const callee = factory.createIdentifier(copyFor(name, passed.join('_')));
      return factory.updateCallExpression(node, callee, undefined, node.arguments);
    };
    if (!changeCode(program, (code: ts.Node): ts.Node => rewrite(code, redirect))) return shapes;
    prune(program);
  }
}
