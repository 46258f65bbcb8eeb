/** Chooses the calls to replace by the callee's statements: to save a function's memory, or a call's time. */
import { START, changeCode, localsOf, nameOf, namesIn } from '../program.js';
import { contains, isPlainFunction, mapChildren, sizeOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { splice } from './splice.js';
import { isChoice, movableIn, partsOf, spellOut } from './surface.js';
import type { Choice } from './surface.js';
import type { Usage } from './usage.js';

const { factory } = ts;

// Sizes are in nodes.

/** A function that only passes a call on. */
const WRAPPER_SIZE = 30;
/** A function with one caller. Espruino reads what it skips, at a twentieth of the cost of running it. */
const SKIPPED_SIZE = 40;
/** A function with several callers, which gets a copy in each where code may grow. */
const COPIED_SIZE = 45;
/** Any function with several callers, in code that runs once and is then thrown away. */
const START_SIZE = 24;
/** Functions merge up to this size, so that Lua can compile one in little memory. */
const MERGED_SIZE = 900;
/** Lua allows 200. */
const MOST_LOCALS = 150;

export function isSmallEnoughForStart(callee: ts.FunctionDeclaration): boolean {
  return sizeOf(callee.body ?? callee) <= START_SIZE;
}

class Inliner {
  private size: number;
  private locals: number;

  constructor(
    private readonly code: ts.Node,
    private readonly owner: string,
    private readonly usage: Usage,
  ) {
    this.size = sizeOf(code);
    this.locals = localsOf(code).length;
  }

  run(): ts.Node {
    /** `ends` says that the owner returns nothing straight after `node`. */
    const visit = (node: ts.Node, ends: boolean): ts.Node => {
      if (!ts.isBlock(node))
        return mapChildren(node, (child: ts.Node): ts.Node =>
          visit(child, node === this.code || (ends && ts.isIfStatement(node))),
        );
      const statements = node.statements.flatMap((before: ts.Statement, i: number): ts.Statement[] => {
        const next = node.statements.at(i + 1);
        const isLast = next === undefined ? ends : ts.isReturnStatement(next) && next.expression === undefined;
        const statement = visit(before, isLast) as ts.Statement;
        return this.inline(statement, isLast) ?? [statement];
      });
      const same =
        statements.length === node.statements.length &&
        statements.every((one: ts.Statement, i: number): boolean => one === node.statements[i]);
      return same ? node : factory.updateBlock(node, statements);
    };
    return visit(this.code, false);
  }

  private isWorthIt(name: string, callee: ts.FunctionDeclaration): boolean {
    const { program } = this.usage;
    const size = sizeOf(callee.body ?? callee);
    const isShared = this.usage.of(name).reads > 1;
    if (this.owner === START) return !isShared || program.copiesIntoStart(callee);
    if (this.locals + localsOf(callee).length > MOST_LOCALS) return false;
    if (isShared) return size <= (program.spendsBytes ? COPIED_SIZE : 1);
    if (this.size <= WRAPPER_SIZE) return true;
    return this.size + size <= MERGED_SIZE && (size <= SKIPPED_SIZE || !program.spendsBytes);
  }

  /** The function that `node` calls, if that should be inlined. */
  private calleeOf(node: ts.Node, runsOnce: boolean): ts.FunctionDeclaration | undefined {
    if (!ts.isCallExpression(node) || node.arguments.some(ts.isSpreadElement)) return undefined;
    const name = nameOf(node.expression) ?? '';
    const callee = this.usage.program.functions.get(name);
    if (callee?.body === undefined || name === this.owner || !isPlainFunction(callee)) return undefined;
    // Espruino shares a loop's variables among the closures made in it, so a closure keeps its function, unless that runs once.
    if (this.usage.withClosures.has(name) && !runsOnce) return undefined;
    return this.isWorthIt(name, callee) && !namesIn(callee.body).includes(name) ? callee : undefined;
  }

  private inline(statement: ts.Statement, isLast: boolean): ts.Statement[] | undefined {
    const { owner, usage } = this;
    const movable = movableIn(statement, owner, usage);
    for (const call of movable.filter(ts.isCallExpression)) {
      const callee = this.calleeOf(call, owner === START && usage.program.start.includes(statement));
      const statements = callee && splice({ statement, call, owner, isLast }, callee, usage);
      if (callee === undefined || statements === undefined) continue;
      this.size += sizeOf(callee);
      this.locals += localsOf(callee).length;
      return statements;
    }
    const isWanted = (node: ts.Node): boolean => this.calleeOf(node, false) !== undefined;
    const hidesCall = (part: ts.Expression): boolean => contains(part, isWanted);
    const choice = movable.filter(isChoice).find((one: Choice): boolean => partsOf(one).slice(1).some(hidesCall));
    return choice && spellOut(statement, choice, usage);
  }
}

export function inlineBodies(usage: Usage): boolean {
  return changeCode(usage.program, (code: ts.Node, owner: string): ts.Node => new Inliner(code, owner, usage).run());
}

export function inlineIntoStart(usage: Usage): boolean {
  return changeCode(usage.program, (code: ts.Node, owner: string): ts.Node =>
    owner === START ? new Inliner(code, owner, usage).run() : code,
  );
}
