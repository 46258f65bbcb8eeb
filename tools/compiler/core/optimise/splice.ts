/** Puts the statements of a function in place of one call to it. Neither interpreter can jump, so that may fail. */
import { constantOf, literal } from '../constants.js';
import { copyOf, freshName, nameOf, namesIn, substitute } from '../program.js';
import {
  assign,
  bare,
  contains,
  declare,
  isNegation,
  jumpsAway,
  rewrite,
  sizeOf,
  statementsOf,
  targetOf,
} from '../syntax.js';
import ts from '../typescript.cjs';
import { replaced } from './fold.js';
import { COPIED_SIZE, isQuickExit } from './surface.js';
import type { Usage } from './usage.js';

const { factory } = ts;

export interface Site {
  readonly statement: ts.Statement;
  /** Can be made ahead of the statement. */
  readonly call: ts.CallExpression;
  readonly owner: string;
  /** Whether the owner returns nothing straight after the statement. */
  readonly isLast: boolean;
}

/** The `return`s that belong to the caller, though they now stand among the callee's statements. */
const callersReturns = new WeakSet<ts.Node>();

function isCalleesReturn(node: ts.Node): node is ts.ReturnStatement {
  return ts.isReturnStatement(node) && !callersReturns.has(node);
}

function valueOf({ expression }: ts.ReturnStatement): ts.Expression {
  return expression ?? literal(undefined);
}

type Finish = (value: ts.Expression) => ts.Statement[];

/** The same work with `finish` in place of each `return`. Undefined where that would need a jump. */
function withoutReturns(statements: readonly ts.Statement[], finish: Finish): ts.Statement[] | undefined {
  const at = statements.findIndex((one: ts.Statement): boolean => contains(one, isCalleesReturn));
  if (at < 0) return [...statements, ...finish(literal(undefined))];
  const [before, exit, rest] = [statements.slice(0, at), statements[at], statements.slice(at + 1)];
  if (ts.isReturnStatement(exit)) return [...before, ...finish(valueOf(exit))];
  if (!ts.isIfStatement(exit)) return undefined;
  const branches = [statementsOf(exit.thenStatement), statementsOf(exit.elseStatement)];
  if (rest.length > 0 && !branches.some(jumpsAway)) return undefined;
  const [yes, no] = branches.map((branch: readonly ts.Statement[]): ts.Statement[] | undefined =>
    withoutReturns(jumpsAway(branch) ? branch : [...branch, ...rest], finish),
  );
  const test = exit.expression;
  return (
    yes &&
    no && [...before, factory.createIfStatement(test, factory.createBlock(yes, true), factory.createBlock(no, true))]
  );
}

/** Gives the parameters their values, and returns the declarations for that and the body to follow them. */
function bind(
  { call, owner }: Site,
  callee: ts.FunctionDeclaration,
  usage: Usage,
): [ts.Statement[], readonly ts.Statement[]] {
  const body = callee.body ?? factory.createBlock([]);
  const writes = (code: ts.Node, name?: string): boolean =>
    contains(code, (node: ts.Node): boolean => {
      const target = targetOf(node);
      return target !== undefined && (name === undefined || nameOf(target) === name);
    });
  const declarations: ts.Statement[] = [];
  const aliases = new Map<string, ts.Expression>();
  for (const [i, parameter] of callee.parameters.entries()) {
    const name = nameOf(parameter.name) ?? '';
    const value = call.arguments.at(i) ?? literal(undefined);
    const isCheap = sizeOf(value) === 1 || namesIn(body).filter((one: string): boolean => one === name).length === 1;
    const isSafe = usage.isStable(value, owner) && !writes(call) && !writes(body, name);
    if (isCheap && isSafe) aliases.set(name, value);
    else declarations.push(declare(name, parameter.type, value));
  }
  return [declarations, substitute(body, aliases).statements];
}

/** All that the caller would still do once the call had given `value`, if that is little. */
function exitFor({ statement, call, isLast }: Site, value: ts.Expression): ts.Statement[] | undefined {
  const end = isLast ? [factory.createReturnStatement()] : [];
  const known = constantOf(value);
  if (ts.isIfStatement(statement) && known !== undefined) {
    const test = bare(statement.expression);
    if (test === call || (isNegation(test) && bare(test.operand) === call)) {
      const branch = Boolean(known.value) === (test === call) ? statement.thenStatement : statement.elseStatement;
      const taken = statementsOf(branch && copyOf(branch));
      const exit = jumpsAway(taken) ? [...taken] : [...taken, ...end];
      return isQuickExit(exit) ? exit : undefined;
    }
  }
  const around = replaced(statement, call, literal(undefined));
  const isSmall = sizeOf(around) <= COPIED_SIZE && !contains(around, ts.isVariableDeclaration);
  if (!isSmall || !(isLast || ts.isReturnStatement(statement))) return undefined;
  return [replaced(statement, call, value), ...end];
}

/** Lets the callee's early returns leave the caller too, wherever they can. */
function withExits(site: Site, body: readonly ts.Statement[]): readonly ts.Statement[] {
  const mark = (node: ts.Node): ts.Node => {
    if (!ts.isReturnStatement(node)) return node;
    const own = factory.createReturnStatement(node.expression);
    callersReturns.add(own);
    return own;
  };
  const last = body.at(-1);
  const leave = (node: ts.Node): ts.Node | ts.Node[] => {
    if (!ts.isReturnStatement(node) || node === last) return node;
    return exitFor(site, valueOf(node))?.map((one: ts.Statement): ts.Node => rewrite(one, mark)) ?? node;
  };
  return rewrite(factory.createBlock(body), leave).statements;
}

function fresh(node: ts.Node): ts.Node {
  return callersReturns.has(node) ? factory.createReturnStatement((node as ts.ReturnStatement).expression) : node;
}

export function splice(site: Site, original: ts.FunctionDeclaration, usage: Usage): ts.Statement[] | undefined {
  const { statement, call } = site;
  const callee = copyOf(original);
  const [declarations, written] = bind(site, callee, usage);
  const body = withExits(site, written);
  const last = body.at(-1);
  const hasResult = last !== undefined && isCalleesReturn(last);
  const steps = hasResult ? body.slice(0, -1) : body;
  let statements: ts.Statement[] | undefined;
  if (!steps.some((one: ts.Statement): boolean => contains(one, isCalleesReturn))) {
    statements = [...steps, replaced(statement, call, hasResult ? valueOf(last) : literal(undefined))];
  } else {
    const result = freshName('result');
    const branches = withoutReturns(body, (value: ts.Expression): ts.Statement[] => [assign(result, value)]);
    const use = replaced(statement, call, factory.createIdentifier(result));
    statements = branches && [declare(result, callee.type), ...branches, use];
  }
  // The marks must not outlive this splice, for the caller may be inlined in its turn.
  return statements && [...declarations, ...statements].map((one: ts.Statement): ts.Statement => rewrite(one, fresh));
}
