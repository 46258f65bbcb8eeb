/** Every expression that can give a variable, a parameter or a function's result its value, wherever it stands. */
import { COMPOUND_OPERATORS } from '../compound.js';
import { literal } from '../constants.js';
import { START, isType, nameOf } from '../program.js';
import type { Program } from '../program.js';
import { bare, isOperation, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';

const { factory, SyntaxKind } = ts;

/** C has the compound assignments that keep to integers, and the two steps. */
const COMPOUNDS = new Map<ts.SyntaxKind, ts.BinaryOperator>([
  ...[...COMPOUND_OPERATORS].filter(
    ([token]: [ts.SyntaxKind, ts.BinaryOperator]): boolean => token !== SyntaxKind.SlashEqualsToken,
  ),
  [SyntaxKind.PlusPlusToken, SyntaxKind.PlusToken],
  [SyntaxKind.MinusMinusToken, SyntaxKind.MinusToken],
]);

/** What an assignment or a step stores, given the expression for the old value. Undefined for one that C lacks. */
export function storedBy(node: ts.Node, old: ts.Expression): ts.Expression | undefined {
  if (isOperation(node, SyntaxKind.EqualsToken)) return node.right;
  const isStep = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  if (!isStep && !ts.isBinaryExpression(node)) return undefined;
  const operator = COMPOUNDS.get(isStep ? node.operator : node.operatorToken.kind);
  return operator && factory.createBinaryExpression(old, operator, isStep ? literal(1) : node.right);
}

/** The name under which a function's result is filed. */
export function resultOf(name: string): string {
  return `${name}()`;
}

/** The variable that `node` reads, or the result that it gets from one of the program's functions. */
export function holderOf(node: ts.Node): string | undefined {
  const callee = ts.isCallExpression(node) ? nameOf(node.expression) : undefined;
  return callee === undefined ? nameOf(node) : resultOf(callee);
}

export class Origins {
  /** The `for` loop that declares each of these. */
  readonly loops = new Map<string, ts.ForStatement>();
  private readonly values = new Map<string, ts.Expression[]>();

  constructor(private readonly program: Program) {
    for (const statement of program.start) this.collect(statement, START);
    for (const [name, code] of program.functions) this.collect(code, name);
  }

  of(holder: string): readonly ts.Expression[] {
    return this.values.get(holder) ?? [];
  }

  holders(): string[] {
    return [...this.values.keys()];
  }

  /**
   * The expressions in which the value of `expression` begins, followed back through variables, calls and choices.
   * `through` names the operand that a value comes from, for other expressions that pass one on. A variable that nothing
   * in the program sets stands for itself.
   */
  rootsOf(expression: ts.Expression, through?: (node: ts.Expression) => ts.Expression | undefined): ts.Expression[] {
    const [seen, roots] = [new Set<string>(), [] as ts.Expression[]];
    const follow = (wrapped: ts.Expression): void => {
      const node = bare(wrapped);
      const holder = holderOf(node);
      const passed = isOperation(node, SyntaxKind.CommaToken, SyntaxKind.EqualsToken) ? node.right : through?.(node);
      if (passed !== undefined) follow(passed);
      else if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach(follow);
      else if (holder === undefined || this.of(holder).length === 0) roots.push(node);
      else if (!seen.has(holder)) {
        seen.add(holder);
        this.of(holder).forEach(follow);
      }
    };
    follow(expression);
    return roots;
  }

  private add(holder: string | undefined, value: ts.Expression | undefined): void {
    if (holder !== undefined) this.values.set(holder, [...this.of(holder), value ?? literal(undefined)]);
  }

  private collect(node: ts.Node, owner: string): void {
    if (isType(node)) return;
    const target = targetOf(node);
    if (target !== undefined) this.add(nameOf(target), storedBy(node, target));
    if (ts.isVariableDeclaration(node)) this.add(nameOf(node.name), node.initializer);
    if (ts.isReturnStatement(node)) this.add(resultOf(owner), node.expression);
    if (ts.isForStatement(node) && node.initializer !== undefined && ts.isVariableDeclarationList(node.initializer))
      for (const { name } of node.initializer.declarations) this.loops.set(nameOf(name) ?? '', node);
    if (ts.isCallExpression(node))
      for (const [i, { name }] of this.program.functions.get(nameOf(node.expression) ?? '')?.parameters.entries() ?? [])
        this.add(nameOf(name), node.arguments.at(i));
    node.forEachChild((child: ts.Node): void => this.collect(child, owner));
  }
}
