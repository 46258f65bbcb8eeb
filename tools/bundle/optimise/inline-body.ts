/** Puts the statements of a function with one caller, or of a tiny one, in place of the call. */
import ts from 'typescript';
import { literal } from '../constants.js';
import { START, changeCode, copyOf, freshName, nameOf, namesIn, substitute } from '../program.js';
import {
  assign,
  bare,
  contains,
  declare,
  isNegation,
  isPlainFunction,
  jumpsAway,
  sizeOf,
  statementsOf,
  targetOf,
} from '../syntax.js';
import { firstValue, replaced } from './fold.js';
import type { Usage } from './usage.js';

const { factory } = ts;

/** Sizes in nodes. Espruino reads what it skips, and skipping this much costs less than a call. */
const SMALL_SIZE = 50;
/** Worth a copy in each hot caller. */
const TINY_SIZE = 24;
/** Cold functions merge up to this size, which also keeps their locals well under Lua's 200. */
const MERGED_SIZE = 500;

type Finish = (value: ts.Expression | undefined) => ts.Statement[];

/** The same work with `finish` in place of each `return`. Undefined where that would need a jump. */
function withoutReturns(statements: readonly ts.Statement[], finish: Finish): ts.Statement[] | undefined {
  const at = statements.findIndex((one: ts.Statement): boolean => contains(one, ts.isReturnStatement));
  if (at < 0) return [...statements, ...finish(undefined)];
  const [before, exit, rest] = [statements.slice(0, at), statements[at], statements.slice(at + 1)];
  if (ts.isReturnStatement(exit)) return [...before, ...finish(exit.expression)];
  if (!ts.isIfStatement(exit)) return undefined;
  const branches = [statementsOf(exit.thenStatement), statementsOf(exit.elseStatement)];
  if (rest.length > 0 && !branches.some(jumpsAway)) return undefined;
  const [yes, no] = branches.map((branch: readonly ts.Statement[]): ts.Statement[] | undefined =>
    withoutReturns(jumpsAway(branch) ? branch : [...branch, ...rest], finish),
  );
  return (
    yes &&
    no && [
      ...before,
      factory.createIfStatement(exit.expression, factory.createBlock(yes, true), factory.createBlock(no, true)),
    ]
  );
}

function returnsValue(node: ts.Node): boolean {
  return ts.isReturnStatement(node) && node.expression !== undefined;
}

class Inliner {
  private size: number;

  constructor(
    private readonly code: ts.Node,
    private readonly owner: string,
    private readonly usage: Usage,
  ) {
    this.size = sizeOf(code);
  }

  run(): ts.Node {
    const inlineIn = (block: ts.Block, isBody: boolean): ts.Block => {
      const statements = block.statements.flatMap((statement: ts.Statement, i: number): ts.Statement[] => {
        const next = block.statements.at(i + 1);
        const isLast = next === undefined ? isBody : ts.isReturnStatement(next) && next.expression === undefined;
        return this.inline(statement, isLast) ?? [statement];
      });
      const same =
        statements.length === block.statements.length &&
        statements.every((one: ts.Statement, i: number): boolean => one === block.statements[i]);
      return same ? block : factory.updateBlock(block, statements);
    };
    const body = ts.isFunctionDeclaration(this.code) ? this.code.body : undefined;
    const visit = (before: ts.Node): ts.Node => {
      const node = ts.visitEachChild(before, visit, undefined);
      return ts.isBlock(node) ? inlineIn(node, before === body) : node;
    };
    return visit(this.code);
  }

  private isWorthIt(name: string, size: number): boolean {
    const { hot } = this.usage.program;
    if (this.usage.of(name).reads > 1) return size <= (hot.has(this.owner) ? TINY_SIZE : 1);
    if (this.owner === START) return true;
    if (this.size + size > MERGED_SIZE) return this.size <= SMALL_SIZE && !hot.has(this.owner);
    return size <= SMALL_SIZE || hot.has(name) === hot.has(this.owner) || (hot.has(name) && this.size <= SMALL_SIZE);
  }

  private inline(statement: ts.Statement, isLast: boolean): ts.Statement[] | undefined {
    const { usage } = this;
    let call = bare(firstValue(statement) ?? statement);
    if (isNegation(call)) call = bare(call.operand);
    if (!ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
    const name = nameOf(call.expression) ?? '';
    const callee = usage.program.functions.get(name);
    if (callee?.body === undefined || !isPlainFunction(callee) || namesIn(callee.body).includes(name)) return undefined;
    const size = sizeOf(callee.body);
    // Espruino shares a loop's variables among the closures made in it, so a closure keeps its function, unless that runs once.
    const runsOnce = this.owner === START && usage.program.start.includes(statement);
    if ((usage.withClosures.has(name) && !runsOnce) || !this.isWorthIt(name, size)) return undefined;
    const statements = this.splice(statement, call, copyOf(callee), isLast);
    if (statements === undefined) return undefined;
    if (usage.program.hot.has(name) && size > SMALL_SIZE) usage.program.hot.add(this.owner);
    this.size += size;
    return statements;
  }

  /** Gives the parameters their values, and returns the declarations for that and the body to follow them. */
  private bind(call: ts.CallExpression, callee: ts.FunctionDeclaration): [ts.Statement[], readonly ts.Statement[]] {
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
      const isSafe = this.usage.isStable(value, this.owner) && !writes(call) && !writes(body, name);
      if (isCheap && isSafe) aliases.set(name, value);
      else declarations.push(declare(name, parameter.type, value));
    }
    return [declarations, substitute(body, aliases).statements];
  }

  private splice(
    statement: ts.Statement,
    call: ts.CallExpression,
    callee: ts.FunctionDeclaration,
    isLast: boolean,
  ): ts.Statement[] | undefined {
    const [declarations, body] = this.bind(call, callee);
    const isWhole = firstValue(statement) === call;
    const isUnwanted = ts.isExpressionStatement(statement) && statement.expression === call;
    if (ts.isReturnStatement(statement) && isWhole) return [...declarations, ...body, factory.createReturnStatement()];
    if (isUnwanted && isLast && !contains(callee, returnsValue)) return [...declarations, ...body];
    const last = body.at(-1);
    const exitsEarly = body.slice(0, -1).some((one: ts.Statement): boolean => contains(one, ts.isReturnStatement));
    if (last !== undefined && ts.isReturnStatement(last) && !exitsEarly)
      return [...declarations, ...body.slice(0, -1), replaced(statement, call, last.expression ?? literal(undefined))];
    const result = freshName('result');
    const steps = withoutReturns(body, (value: ts.Expression | undefined): ts.Statement[] => [
      assign(result, value ?? literal(undefined)),
    ]);
    const use = replaced(statement, call, factory.createIdentifier(result));
    return steps && [...declarations, declare(result, callee.type), ...steps, use];
  }
}

export function inlineBodies(usage: Usage): boolean {
  return changeCode(usage.program, (code: ts.Node, owner: string): ts.Node => new Inliner(code, owner, usage).run());
}
