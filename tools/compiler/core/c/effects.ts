/** Which code changes anything, and which makes strings. C leaves the order of operands open, so both matter. */
import { mentionsIn, nameOf, writtenName } from '../program.js';
import type { Program } from '../program.js';
import { contains, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { BUILTINS, builtinIn } from './builtins.js';
import { resultOf } from './origins.js';
import { refuse, within } from './refusal.js';
import { isColumn } from './shapes.js';
import type { Shapes } from './shapes.js';

export class Effects {
  /** Every function after those that it calls. */
  readonly order: string[] = [];
  private readonly writers = new Set<string>();
  private readonly textLeavers = new Set<string>();

  /** `isBuffered` says whether a global keeps its string in a buffer, from which a reader takes a copy. */
  constructor(
    private readonly program: Program,
    private readonly shapes: Shapes,
    private readonly isBuffered: (name: string) => boolean,
  ) {
    for (const name of program.functions.keys()) this.visit(name, []);
  }

  changes(code: ts.Node): boolean {
    return contains(code, (node: ts.Node): boolean => targetOf(node) !== undefined || this.isWritingCall(node));
  }

  /** Whether strings that `code` made are still there when it is done. */
  leavesText(code: ts.Node): boolean {
    const isPlainUse = (node: ts.Node, child: ts.Node): boolean =>
      ts.isPropertyAccessExpression(node) || (ts.isBinaryExpression(node) && this.isReadInPlace(child, node));
    const visit = (node: ts.Node): boolean =>
      this.makesText(node) ||
      node.forEachChild(
        (child: ts.Node): boolean => !(ts.isIdentifier(child) && isPlainUse(node, child)) && visit(child),
      ) === true;
    return visit(code);
  }

  /** Whether an operand is assigned to, or is compared before anything can change it. */
  isReadInPlace(operand: ts.Node, { left, right, operatorToken }: ts.BinaryExpression): boolean {
    if (operatorToken.kind === ts.SyntaxKind.EqualsToken) return operand === left;
    return operatorToken.kind !== ts.SyntaxKind.CommaToken && !this.changes(right);
  }

  /** Whether a function's result can refer to the strings that it has made. Otherwise it discards them as it returns. */
  returnsText(name: string): boolean {
    const result = this.shapes.ofHolder(resultOf(name));
    return result === 'text' || isColumn(result);
  }

  private makesText(node: ts.Node): boolean {
    if (!ts.isCallExpression(node)) return ts.isTemplateExpression(node) || this.isBuffered(nameOf(node) ?? '');
    const [builtin, callee] = [BUILTINS[builtinIn(node) ?? ''], nameOf(node.expression)];
    if (builtin !== undefined) return builtin.makesText === true;
    return callee === undefined ? this.shapes.of(node) === 'text' : this.textLeavers.has(callee);
  }

  private isWritingCall(node: ts.Node): boolean {
    if (!ts.isCallExpression(node)) return false;
    const [builtin, callee] = [BUILTINS[builtinIn(node) ?? ''], nameOf(node.expression)];
    return builtin === undefined ? callee === undefined || this.writers.has(callee) : builtin.writes === true;
  }

  private visit(name: string, callers: readonly string[]): void {
    const code = this.program.functions.get(name);
    if (code === undefined || this.order.includes(name)) return;
    within(code, (): void => {
      if (callers.includes(name)) {
        const ring = [...callers.slice(callers.indexOf(name)), name].map(writtenName).join(' calls ');
        refuse(`the stack would have no bound: ${ring}. Use a loop, or queue the work`);
      }
      const body = code.body as ts.Block;
      for (const callee of mentionsIn(body)) this.visit(callee, [...callers, name]);
      const writes = (node: ts.Node): boolean => {
        const target = targetOf(node);
        if (target === undefined) return this.isWritingCall(node);
        return nameOf(target) === undefined || this.program.globals.has(nameOf(target) ?? '');
      };
      if (contains(body, writes)) this.writers.add(name);
      if (this.returnsText(name) && this.leavesText(body)) this.textLeavers.add(name);
      this.order.push(name);
    });
  }
}
