/** Puts the body of a one-expression function in place of a call to it. */
import { literal } from '../constants.js';
import { changeCodeWith, nameOf, namesIn, substitute } from '../program.js';
import { bare, contains, isOperation, isPlainFunction, rewrite, sizeOf, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { foldExpression } from './fold-expression.js';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** Nodes by which a call site may grow. On Espruino a call takes as long as reading about this many. */
const SPENDING_GROWTH = 16;
const SAVING_GROWTH = 2;
/** What a function's declaration is worth in nodes, shared among its callers. It takes four variable blocks or more. */
const DECLARATION_SIZE = 30;
/** The largest argument worth working out twice, such as `at + 4`. */
const REPEATABLE_SIZE = 3;

function mayStopEarly(node: ts.Node): boolean {
  const operators = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken];
  return ts.isConditionalExpression(node) || isOperation(node, ...operators);
}

/** What `body` works out before its one effect, if its last step is a call or a store. */
function operandsOf(body: ts.Expression): readonly ts.Expression[] {
  const node = bare(body);
  if (ts.isCallExpression(node)) return [node.expression, ...node.arguments];
  const target = targetOf(node);
  if (target === undefined) return [node];
  return ts.isBinaryExpression(node) ? [target, node.right] : [target];
}

/** Whether each argument gives the same value and effects where the body uses it as it did before the call. */
function keepsOrder(body: ts.Expression, values: Map<string, ts.Expression>, owner: string, usage: Usage): boolean {
  const uses = namesIn(body);
  const timesUsed = (name: string): number => uses.filter((one: string): boolean => one === name).length;
  const isStable = (value: ts.Expression): boolean => usage.isStable(value, owner);
  const isPure = (value: ts.Expression): boolean => usage.isPure(value);
  const changing: string[] = [];
  for (const [name, value] of values) {
    const repeatable = isStable(value) ? sizeOf(value) <= REPEATABLE_SIZE : ts.isIdentifier(bare(value));
    if (!usage.isFixed(name) || (timesUsed(name) > 1 && !repeatable)) return false;
    if (contains(value, (node: ts.Node): boolean => targetOf(node) !== undefined)) return false;
    if (!isStable(value)) changing.push(name);
  }
  if (changing.length === 0) return true;
  if ([...values.values()].every(isPure)) return operandsOf(body).every(isPure);
  return (
    changing.length === 1 &&
    timesUsed(changing[0]) === 1 &&
    !contains(body, mayStopEarly) &&
    operandsOf(body).every(isStable)
  );
}

function inlined(call: ts.Node, valueWanted: boolean, owner: string, usage: Usage): ts.Expression | undefined {
  if (!ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
  const name = nameOf(call.expression) ?? '';
  const callee = usage.program.functions.get(name);
  if (callee?.body?.statements.length !== 1 || !isPlainFunction(callee) || usage.withClosures.has(name))
    return undefined;
  const [only] = callee.body.statements;
  const body =
    ts.isReturnStatement(only) || (ts.isExpressionStatement(only) && !valueWanted) ? only.expression : undefined;
  if (body === undefined || namesIn(body).includes(name)) return undefined;
  const values = new Map<string, ts.Expression>();
  for (const [i, one] of callee.parameters.entries())
    values.set(nameOf(one.name) ?? '', call.arguments.at(i) ?? literal(undefined));
  if (!keepsOrder(body, values, owner, usage)) return undefined;
  const result = rewrite(substitute(body, values), (node: ts.Node): ts.Node =>
    ts.isExpression(node) ? foldExpression(node) : node,
  );
  const { reads } = usage.of(name);
  const growth = (usage.program.spendsBytes ? SPENDING_GROWTH : SAVING_GROWTH) + DECLARATION_SIZE / reads;
  return reads === 1 || sizeOf(result) - sizeOf(call) <= growth ? result : undefined;
}

export function inlineExpressions(usage: Usage): boolean {
  const isShort = (name: string): boolean => usage.program.functions.get(name)?.body?.statements.length === 1;
  return changeCodeWith(usage.program, isShort, (code: ts.Node, owner: string): ts.Node =>
    rewrite(code, (node: ts.Node): ts.Node => {
      if (!ts.isExpressionStatement(node)) return inlined(node, true, owner, usage) ?? node;
      return factory.updateExpressionStatement(node, inlined(node.expression, false, owner, usage) ?? node.expression);
    }),
  );
}
