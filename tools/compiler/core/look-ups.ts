/** Estimates how often each top-level name is looked up. Espruino finds one by walking a list, so their order counts. */
import { Usage } from './optimise/usage.js';
import { isType, nameOf } from './program.js';
import type { Program } from './program.js';
import { isOperation, jumpsAway, statementsOf } from './syntax.js';
import ts from './typescript.cjs';

/** Guesses at how often a branch is taken, and one that leaves early. */
const BRANCH_SHARE = 0.7;
const EXIT_SHARE = 0.1;
/** What a callee's look-ups count for. A frame that is rejected gets no further than the first calls. */
const CALLEE_SHARE = 0.5;
/** A helper that one entry seems to call all the time must not crowd out what every entry uses. */
const MOST_TIMES = 2;
/** The share of the functions that count as rare. */
const RARE_SHARE = 0.4;

type LookUps = Map<string, number>;

function shareOf(child: ts.Node, parent: ts.Node): number {
  if (ts.isIfStatement(parent) && child !== parent.expression)
    return jumpsAway(statementsOf(child as ts.Statement)) ? EXIT_SHARE : BRANCH_SHARE;
  if (ts.isConditionalExpression(parent) && child !== parent.condition) return BRANCH_SHARE;
  const mayStop = isOperation(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken);
  return mayStop && child === parent.right ? BRANCH_SHARE : 1;
}

function add(to: LookUps, from: Iterable<[string, number]>, share: number): void {
  for (const [name, times] of from) to.set(name, (to.get(name) ?? 0) + share * times);
}

/** The code that something outside the program can call: exports, functions that are handed over, and closures. */
function entriesOf(program: Program): ts.Node[] {
  const usage = new Usage(program);
  const entries: ts.Node[] = [...program.functions.keys()]
    .filter((name: string): boolean => usage.closedFunction(name) === undefined)
    .map((name: string): ts.Node => ts.factory.createIdentifier(name));
  const addClosures = (node: ts.Node): void =>
    void (ts.isFunctionLike(node) ? entries.push(node) : node.forEachChild(addClosures));
  program.start.forEach(addClosures);
  return entries;
}

/** Every top-level variable and function, the most used first. An entry that reaches more of the program counts for more. */
export function byUse(program: Program, calleeShare: number = CALLEE_SHARE): string[] {
  const known = new Map<string, LookUps>();
  const lookUpsIn = (node: ts.Node, share: number = 1, into: LookUps = new Map()): LookUps => {
    const name = nameOf(node);
    const body = program.functions.get(name ?? '')?.body;
    if (name !== undefined) add(into, [[name, 1]], share);
    else if (!isType(node))
      node.forEachChild((child: ts.Node): void => void lookUpsIn(child, share * shareOf(child, node), into));
    if (name === undefined || body === undefined) return into;
    // A function that calls itself finds the empty entry.
    if (!known.has(name)) known.set(name, new Map()).set(name, lookUpsIn(body));
    add(into, known.get(name) ?? [], share * calleeShare);
    return into;
  };
  const entries = entriesOf(program).map((entry: ts.Node): LookUps => lookUpsIn(entry));
  const totals: LookUps = new Map();
  for (const entry of entries)
    for (const [name, times] of entry) add(totals, [[name, Math.min(times, MOST_TIMES)]], entry.size);
  const names = [...program.globals.keys(), ...program.functions.keys()];
  return names.sort((a: string, b: string): number => (totals.get(b) ?? 0) - (totals.get(a) ?? 0));
}

/** The functions that are called least, which are made small and not quick. */
export function rareFunctions(program: Program): Set<string> {
  const functions = byUse(program, 1).filter((name: string): boolean => program.functions.has(name));
  return new Set(functions.slice(Math.floor((1 - RARE_SHARE) * functions.length)));
}
