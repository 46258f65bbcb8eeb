/** Orders the top-level names by how often they will be looked up, and shortens every name. */
import { byUse } from './look-ups.js';
import { localsOf, nameOf, namesIn } from './program.js';
import type { Program } from './program.js';
import { declare, rewrite } from './syntax.js';
import ts from './typescript.cjs';

const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const LETTERS = LOWER + LOWER.toUpperCase();
/** Keywords of JavaScript and Lua, and Espruino's globals. Its pins, such as `D2`, all start with a capital. */
const RESERVED = ['E', 'as', 'do', 'fs', 'if', 'in', 'is', 'of', 'or'];

function* shortNames(taken: ReadonlySet<string>): Generator<string, never> {
  const isFree = (name: string): boolean => !taken.has(name) && !RESERVED.includes(name);
  yield* [...LETTERS].filter(isFree);
  for (const first of LOWER)
    for (const second of `${LETTERS}0123456789`) if (isFree(first + second)) yield first + second;
  for (let i = 10; ; i++) if (isFree(`v${i}`)) yield `v${i}`;
}

/** The variables that the program uses and does not declare. */
function addOutsideNames(node: ts.Node, found: Set<string>): void {
  if (ts.isPropertyAccessExpression(node)) addOutsideNames(node.expression, found);
  else if (ts.isIdentifier(node) && nameOf(node) === undefined) found.add(node.text);
  else node.forEachChild((child: ts.Node): void => addOutsideNames(child, found));
}

/** A program that is ready to print. */
export interface Listing {
  /** Every top-level variable and function, the most used first. */
  readonly names: readonly string[];
  readonly types: readonly ts.Statement[];
  readonly globals: readonly ts.Statement[];
  readonly functions: readonly ts.Statement[];
  readonly start: readonly ts.Statement[];
}

export function list(program: Program, readable: boolean): Listing {
  const start = ts.factory.createBlock(program.start);
  const taken = new Set(program.exported.values());
  for (const code of [start, ...program.functions.values(), ...program.types]) addOutsideNames(code, taken);
  const chosen = new Map(program.exported);
  const choose = (names: readonly string[], unavailable: ReadonlySet<string>): void => {
    const supply = shortNames(unavailable);
    for (const name of names)
      if (!chosen.has(name)) chosen.set(name, readable ? name.replaceAll('$', '_') : supply.next().value);
  };
  const ordered = byUse(program);
  choose([...ordered, ...localsOf(start)], taken);
  for (const code of program.functions.values()) {
    const visible = namesIn(code).map((name: string): string => chosen.get(name) ?? name);
    choose(localsOf(code), new Set([...taken, ...visible]));
  }
  const rename = (statement: ts.Statement): ts.Statement =>
    rewrite(statement, (node: ts.Node): ts.Node => {
      const name = chosen.get(nameOf(node) ?? '');
      return name === undefined ? node : ts.factory.createIdentifier(name);
    });
  return {
    names: ordered.map((name: string): string => chosen.get(name) ?? name),
    types: program.types.map(rename),
    globals: [...program.globals].map(([name, type]: [string, ts.TypeNode | undefined]): ts.Statement =>
      rename(declare(name, type)),
    ),
    functions: [...program.functions.values()].map(rename),
    start: program.start.map(rename),
  };
}
