/** How often each function runs, from its tags, and from that how often each name is looked up. */
import { isType, nameOf, namesIn } from './program.js';
import type { Program } from './program.js';
import { isOperation, jumpsAway, statementsOf } from './syntax.js';
import ts from './typescript.cjs';

export enum Heat {
  Cold,
  /** `@warm`: runs for each route request. */
  Warm,
  /** `@hot`: runs for each data frame. */
  Hot,
}

/** What a mention counts for, by `Heat`. */
const WEIGHTS = [1, 300, 1000];
/** For a cold function that a warmer one calls. */
const NEAR_WEIGHT = 10;
/** Every frame passes a hot export, even those that are rejected there, which have the smallest budget. */
const ENTRY_FACTOR = 3;
/** Guesses at how often a branch is taken, and one that leaves early. */
const BRANCH_SHARE = 0.6;
const EXIT_SHARE = 0.1;

export function hasTag(program: Program, name: string, tag: 'hot' | 'warm' | 'apart'): boolean {
  return program.tags.get(name)?.has(tag) === true;
}

export function heatOf(program: Program, name: string): Heat {
  return hasTag(program, name, 'hot') ? Heat.Hot : hasTag(program, name, 'warm') ? Heat.Warm : Heat.Cold;
}

function shareOf(child: ts.Node, parent: ts.Node): number {
  if (ts.isIfStatement(parent) && child !== parent.expression)
    return jumpsAway(statementsOf(child as ts.Statement)) ? EXIT_SHARE : BRANCH_SHARE;
  if (ts.isConditionalExpression(parent) && child !== parent.condition) return BRANCH_SHARE;
  const mayStop = isOperation(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken);
  return mayStop && child === parent.right ? BRANCH_SHARE : 1;
}

/** How often each name is looked up, where a mention at the top of a hot function counts 1,000. */
export function mentionWeights(program: Program): Map<string, number> {
  const near = new Set<string>();
  for (const [name, code] of program.functions)
    if (heatOf(program, name) !== Heat.Cold) for (const used of namesIn(code)) near.add(used);
  const totals = new Map<string, number>();
  const add = (node: ts.Node, weight: number): void => {
    const name = nameOf(node);
    if (name !== undefined) totals.set(name, (totals.get(name) ?? 0) + weight);
    else if (!isType(node)) node.forEachChild((child: ts.Node): void => add(child, weight * shareOf(child, node)));
  };
  for (const [name, code] of program.functions) {
    const heat = heatOf(program, name);
    const weight = heat === Heat.Cold && near.has(name) ? NEAR_WEIGHT : WEIGHTS[heat];
    // An export is called from outside, so its own name counts too.
    const counted = program.exported.has(name) ? code : (code.body ?? code);
    add(counted, heat === Heat.Hot && program.exported.has(name) ? ENTRY_FACTOR * weight : weight);
  }
  return totals;
}

/** Every top-level variable and function, the most used first. */
export function byHeat(program: Program): string[] {
  const totals = mentionWeights(program);
  const names = [...program.globals.keys(), ...program.functions.keys()];
  return names.sort((a: string, b: string): number => (totals.get(b) ?? 0) - (totals.get(a) ?? 0));
}
