/**
 * Marks where a part or a local begins to exist. Nothing can read it before that, so what a branch of the start makes
 * can be folded as if the branch were always taken. A board makes its node only if it has an identity.
 */
import { literal } from '../constants.js';
import { changeCode, nameOf } from '../program.js';
import type { Program } from '../program.js';
import { assign, call, mapChildren, rewrite } from '../syntax.js';
import type { Rewritten } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Usage } from './usage.js';

/** A mark is a call that no program can write, so every pass keeps it in its place. */
const MARK = '#born';

export function birthMark(name: string): ts.Expression {
  return call(MARK, [literal(name)]);
}

/** The part or local that `node` marks, if it is a mark. */
export function bornAt(node: ts.Node): string | undefined {
  if (ts.isExpressionStatement(node)) return bornAt(node.expression);
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== MARK)
    return undefined;
  return (node.arguments[0] as ts.StringLiteral).text;
}

/** Makes globals of the locals in the start's branches. */
export function hoistFromBranches({ program }: Usage): boolean {
  const known = program.globals.size;
  const visit = (node: ts.Node): Rewritten => {
    if (ts.isIfStatement(node) || ts.isBlock(node)) return mapChildren(node, visit);
    if (!ts.isVariableStatement(node) || (node.declarationList.flags & ts.NodeFlags.BlockScoped) === 0) return node;
    const [{ name, type, initializer }] = node.declarationList.declarations;
    const local = nameOf(name);
    if (local === undefined) return node;
    program.globals.set(local, type);
    const mark = ts.factory.createExpressionStatement(birthMark(local));
    return initializer === undefined ? mark : [mark, assign(local, initializer)];
  };
  program.start = program.start.flatMap((one: ts.Statement): ts.Statement => visit(one) as ts.Statement);
  return program.globals.size > known;
}

export function dropBirthMarks(program: Program): void {
  const drop = (node: ts.Node): ts.Node => (bornAt(node) === undefined ? node : literal(undefined));
  changeCode(program, (code: ts.Node): ts.Node => rewrite(code, drop));
}
