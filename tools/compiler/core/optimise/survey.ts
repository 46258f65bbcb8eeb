/** What one function or statement does with names, whatever the rest of the program is. */
import { isType, nameOf, namesIn } from '../program.js';
import { contains, isOperation, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';

const { SyntaxKind } = ts;

export interface Uses {
  /** Calls are counted too. */
  reads: number;
  /** The declaration of a local or a parameter is one. */
  writes: number;
  readonly calls: ts.CallExpression[];
}

export const EFFECTS = new Set([
  SyntaxKind.NewExpression,
  SyntaxKind.AwaitExpression,
  SyntaxKind.YieldExpression,
  SyntaxKind.TaggedTemplateExpression,
  SyntaxKind.ThrowStatement,
]);

export function usesIn(table: Map<string, Uses>, name: string): Uses {
  let uses = table.get(name);
  if (uses === undefined) table.set(name, (uses = { reads: 0, writes: 0, calls: [] }));
  return uses;
}

export class Survey {
  readonly uses = new Map<string, Uses>();
  /** Written inside a function, and so at any time after the start. */
  readonly writtenLater = new Set<string>();
  readonly callees: string[] = [];
  readonly assigned: string[] = [];
  /** Whether it has an effect even if its callees have none and it assigns to no global. If so, those lists stop short. */
  readonly hasOwnEffect: boolean;
  hasClosure = false;

  /** `parts` are the nodes of `code` that count. */
  constructor(code: ts.Node, parts: readonly ts.Node[], later: boolean) {
    for (const part of parts) this.count(part, later);
    this.hasOwnEffect = contains(code, (node: ts.Node): boolean => {
      const isCall = ts.isCallExpression(node);
      const target = isCall ? node.expression : targetOf(node);
      if (target === undefined) return EFFECTS.has(node.kind);
      const name = nameOf(target);
      if (name !== undefined) (isCall ? this.callees : this.assigned).push(name);
      return name === undefined;
    });
  }

  private countWrites(target: ts.Node, later: boolean): void {
    if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) return;
    for (const name of namesIn(target)) {
      usesIn(this.uses, name).writes++;
      if (later) this.writtenLater.add(name);
    }
  }

  private count(node: ts.Node, later: boolean): void {
    const name = nameOf(node);
    if (name !== undefined) usesIn(this.uses, name).reads++;
    if (name !== undefined || isType(node)) return;
    const isClosure = ts.isFunctionLike(node) || ts.isClassLike(node);
    if (isClosure) this.hasClosure = true;
    if (ts.isCallExpression(node) && !node.arguments.some(ts.isSpreadElement))
      usesIn(this.uses, nameOf(node.expression) ?? '').calls.push(node);
    const declares = ts.isVariableDeclaration(node) || ts.isParameter(node);
    const target = declares
      ? node.name
      : ts.isForOfStatement(node) || ts.isForInStatement(node)
        ? node.initializer
        : targetOf(node);
    if (target !== undefined) this.countWrites(target, later);
    const onlyWritten = (declares || isOperation(node, SyntaxKind.EqualsToken)) && nameOf(target) !== undefined;
    node.forEachChild((child: ts.Node): void => {
      if (!onlyWritten || child !== target) this.count(child, later || isClosure);
    });
  }
}

/** A pass leaves most code as it was, and the program is surveyed after each. */
const surveys = new WeakMap<ts.Node, Survey>();

function remembered(code: ts.Node, parts: readonly ts.Node[], later: boolean): Survey {
  let survey = surveys.get(code);
  if (survey === undefined) surveys.set(code, (survey = new Survey(code, parts, later)));
  return survey;
}

export function surveyFunction(code: ts.FunctionDeclaration): Survey {
  return remembered(code, code.body === undefined ? [] : [...code.parameters, code.body], true);
}

export function surveyStartStatement(statement: ts.Statement): Survey {
  return remembered(statement, [statement], false);
}
