/** Lets several rare functions share one of Espruino's, which picks a body by its first argument. Each costs four blocks. */
import { literal } from './constants.js';
import { Usage } from './optimise/usage.js';
import { changeCode, freshName, nameOf, substitute } from './program.js';
import type { Program } from './program.js';
import { call, contains, declareFunction, jumpsAway, rewrite, sizeOf } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

/**
 * A call reads the bodies that it skips, at a twentieth of the cost of running them. So a shared function is at most
 * this many times its smallest body, within these bounds. Sizes are in nodes.
 */
const MOST_GROWTH = 12;
const LEAST_SIZE = 300;
const MOST_SIZE = 1500;

interface Member {
  readonly name: string;
  readonly code: ts.FunctionDeclaration;
  readonly size: number;
}

function seesItsCall(node: ts.Node): boolean {
  return node.kind === SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === 'arguments');
}

function candidates(program: Program, rare: ReadonlySet<string>): Member[] {
  const usage = new Usage(program);
  const members: Member[] = [];
  for (const [name, code] of program.functions) {
    const isPlain = usage.closedFunction(name) !== undefined && !usage.withClosures.has(name);
    if (rare.has(name) && isPlain && !contains(code, seesItsCall)) members.push({ name, code, size: sizeOf(code) });
  }
  return members.sort((a: Member, b: Member): number => a.size - b.size);
}

function inGroups(members: readonly Member[]): Member[][] {
  const groups: Member[][] = [];
  let room = 0;
  for (const member of members) {
    if (member.size > room) {
      groups.push([]);
      room = Math.min(Math.max(LEAST_SIZE, MOST_GROWTH * member.size), MOST_SIZE);
    }
    groups[groups.length - 1].push(member);
    room -= member.size;
  }
  return groups.filter((group: Member[]): boolean => group.length > 1);
}

/**
 * The bodies have the same parameters. Each keeps its own locals, or Terser would leave only the first `var` for a name,
 * and Espruino takes a variable whose `var` has not run for a global.
 */
function joined(name: string, group: readonly Member[]): ts.FunctionDeclaration {
  const which = freshName('which');
  const parameters: string[] = [];
  const bodies = group.map(({ code }: Member, i: number): ts.Statement => {
    const shared = code.parameters.map((one: ts.ParameterDeclaration, at: number): [string, ts.Expression] => [
      nameOf(one.name) ?? '',
      factory.createIdentifier((parameters[at] ??= freshName('shared'))),
    ]);
    const { statements } = substitute(code.body ?? factory.createBlock([]), new Map(shared));
    if (i === group.length - 1) return factory.createBlock(statements, true);
    const ended = jumpsAway(statements) ? statements : [...statements, factory.createReturnStatement()];
    const test = factory.createLessThan(factory.createIdentifier(which), literal(i + 1));
    return factory.createIfStatement(test, factory.createBlock(ended, true));
  });
  return declareFunction(name, [which, ...parameters], bodies);
}

/** Adds the shared functions to `rare`. */
export function shareFunctions(program: Program, rare: Set<string>): void {
  const places = new Map<string, [string, number]>();
  for (const group of inGroups(candidates(program, rare))) {
    const shared = freshName('rare');
    rare.add(shared);
    program.functions.set(shared, joined(shared, group));
    for (const [i, { name }] of group.entries()) {
      program.functions.delete(name);
      places.set(name, [shared, i]);
    }
  }
  const redirect = (node: ts.Node): ts.Node => {
    if (!ts.isCallExpression(node)) return node;
    const place = places.get(nameOf(node.expression) ?? '');
    return place === undefined ? node : call(place[0], [literal(place[1]), ...node.arguments]);
  };
  changeCode(program, (code: ts.Node): ts.Node => rewrite(code, redirect));
}
