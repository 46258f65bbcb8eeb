/** Who reads, writes and calls each name, and what follows from that about an expression. */
import ts from 'typescript';
import { constantOf } from '../constants.js';
import { START, isType, nameOf, namesIn } from '../program.js';
import type { Program } from '../program.js';
import { bare, contains, isOperation, isPlainFunction, targetOf } from '../syntax.js';

const { SyntaxKind } = ts;

export interface Uses {
  /** Calls are counted too. */
  reads: number;
  /** The declaration of a local or a parameter is one. */
  writes: number;
  readonly calls: ts.CallExpression[];
}

const EFFECTS = new Set([
  SyntaxKind.NewExpression,
  SyntaxKind.AwaitExpression,
  SyntaxKind.YieldExpression,
  SyntaxKind.TaggedTemplateExpression,
  SyntaxKind.ThrowStatement,
]);

export class Usage {
  /** Functions, or `START`, that hold other functions, which may change their locals at any time. */
  readonly withClosures = new Set<string>();
  private readonly uses = new Map<string, Uses>();
  private readonly writtenLater = new Set<string>();
  private readonly pure = new Set<string>();

  constructor(readonly program: Program) {
    for (const name of program.exported.keys()) this.of(name).reads++;
    for (const statement of program.start) this.count(statement, START, false);
    for (const [name, { parameters, body }] of program.functions)
      for (const node of body === undefined ? [] : [...parameters, body]) this.count(node, name, true);
    for (let known = -1; known < this.pure.size;) {
      known = this.pure.size;
      for (const [name, code] of program.functions)
        if (!this.pure.has(name) && isPlainFunction(code) && !this.hasEffect(code, true)) this.pure.add(name);
    }
  }

  of(name: string): Uses {
    let uses = this.uses.get(name);
    if (uses === undefined) this.uses.set(name, (uses = { reads: 0, writes: 0, calls: [] }));
    return uses;
  }

  /** The declaration of `name`, if it is a function whose every caller is known. */
  closedFunction(name: string): ts.FunctionDeclaration | undefined {
    const declaration = this.program.functions.get(name);
    const { reads, calls } = this.of(name);
    return declaration !== undefined && reads === calls.length && isPlainFunction(declaration)
      ? declaration
      : undefined;
  }

  isPure(expression: ts.Node): boolean {
    return !this.hasEffect(expression, false);
  }

  /** Whether `name` has one value for as long as any function that can see it runs. */
  isFixed(name: string): boolean {
    return this.of(name).writes <= 1 && !(this.program.globals.has(name) && this.writtenLater.has(name));
  }

  /** Whether no call made by `owner` can change the value of `expression`. */
  isStable(expression: ts.Expression, owner: string): boolean {
    const node = bare(expression);
    const name = nameOf(node);
    if (name !== undefined)
      return this.isFixed(name) || !(this.program.globals.has(name) || this.withClosures.has(owner));
    if (targetOf(node) !== undefined) return false;
    if (ts.isBinaryExpression(node)) return this.isStable(node.left, owner) && this.isStable(node.right, owner);
    return ts.isPrefixUnaryExpression(node) ? this.isStable(node.operand, owner) : constantOf(node) !== undefined;
  }

  private hasEffect(code: ts.Node, localsAreFree: boolean): boolean {
    return contains(code, (node: ts.Node): boolean => {
      if (ts.isCallExpression(node)) return !this.pure.has(nameOf(node.expression) ?? '');
      const target = targetOf(node);
      if (target === undefined) return EFFECTS.has(node.kind);
      const name = nameOf(target);
      return !localsAreFree || name === undefined || this.program.globals.has(name);
    });
  }

  private countWrites(target: ts.Node, later: boolean): void {
    if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) return;
    for (const name of namesIn(target)) {
      this.of(name).writes++;
      if (later) this.writtenLater.add(name);
    }
  }

  private count(node: ts.Node, owner: string, later: boolean): void {
    const name = nameOf(node);
    if (name !== undefined) this.of(name).reads++;
    if (name !== undefined || isType(node)) return;
    const isClosure = ts.isFunctionLike(node) || ts.isClassLike(node);
    if (isClosure) this.withClosures.add(owner);
    if (ts.isCallExpression(node) && !node.arguments.some(ts.isSpreadElement))
      this.of(nameOf(node.expression) ?? '').calls.push(node);
    const declares = ts.isVariableDeclaration(node) || ts.isParameter(node);
    const target = declares
      ? node.name
      : ts.isForOfStatement(node) || ts.isForInStatement(node)
        ? node.initializer
        : targetOf(node);
    if (target !== undefined) this.countWrites(target, later);
    const onlyWritten = (declares || isOperation(node, SyntaxKind.EqualsToken)) && nameOf(target) !== undefined;
    node.forEachChild((child: ts.Node): void => {
      if (!onlyWritten || child !== target) this.count(child, owner, later || isClosure);
    });
  }
}
