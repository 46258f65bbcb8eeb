/** Saves Espruino's variable blocks, of which a board has a few thousand. */
import { freshName, nameOf, namesIn } from './program.js';
import type { Program } from './program.js';
import { Usage } from './optimise/usage.js';
import { declare, declareFunction } from './syntax.js';
import ts from './typescript.cjs';

const { factory } = ts;

/** Ends the start by deleting the variables and functions that nothing can use after it, and returns them. */
export function discardStartOnly(program: Program): Set<string> {
  const usage = new Usage(program);
  const kept = new Set(program.exported.keys());
  const keepDeferred = (node: ts.Node): void => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) for (const name of namesIn(node)) kept.add(name);
    else node.forEachChild(keepDeferred);
  };
  program.start.forEach(keepDeferred);
  for (const name of program.functions.keys())
    if (usage.closedFunction(name) === undefined || usage.withClosures.has(name)) kept.add(name);
  for (const name of kept) {
    const code = program.functions.get(name);
    if (code !== undefined) keepDeferred(code);
  }
  const gone = [...program.globals.keys(), ...program.functions.keys()].filter(
    (name: string): boolean => !kept.has(name),
  );
  for (const name of gone)
    program.start.push(
      factory.createExpressionStatement(factory.createDeleteExpression(factory.createIdentifier(name))),
    );
  return new Set(gone);
}

/** A parameter takes a block for as long as its function exists, and a local only during a call, which is slower. */
export function dropParameters(program: Program, rare: ReadonlySet<string>): void {
  const usage = new Usage(program);
  for (const [name, code] of program.functions) {
    const { parameters, body } = code;
    const isRare = rare.has(name) && usage.closedFunction(name) !== undefined;
    if (!isRare || body === undefined || parameters.length === 0 || usage.withClosures.has(name)) continue;
    // Each mention of `arguments` makes a new array, so it is mentioned once.
    const names = parameters.map((one: ts.ParameterDeclaration): string => nameOf(one.name) ?? '');
    const holder = freshName('given');
    const all = factory.createIdentifier('arguments');
    const entry = (i: number): ts.Expression =>
      factory.createElementAccessExpression(names.length === 1 ? all : factory.createIdentifier(holder), i);
    const locals = names.map((one: string, i: number): ts.Statement => declare(one, undefined, entry(i)));
    if (names.length > 1) locals.unshift(declare(holder, undefined, all));
    program.functions.set(name, declareFunction(name, [], [...locals, ...body.statements]));
  }
}
