/** Saves Espruino's variable blocks, of which a board has a few thousand. */
import { join } from 'node:path';
import ts from 'typescript';
import { PACKAGE_ROOT } from '../package-root.js';
import { literal, numberOf } from './constants.js';
import { Heat, heatOf } from './heat.js';
import { freshName, nameOf, namesIn } from './program.js';
import type { Program } from './program.js';
import { Usage } from './optimise/usage.js';
import { assign, declare, mapChildren } from './syntax.js';

const { factory } = ts;

const ELEMENT_BYTES: Readonly<Record<string, number | undefined>> = { Uint8Array: 1, Int16Array: 2, Int32Array: 4 };
/** A buffer that finds no free blocks in one piece is scattered, and then slow to index. */
const POOL_BYTES = 4096;
/** Only the columns that this file makes are pooled. Other code may count on an array having a buffer to itself. */
const ALLOCATOR = join(PACKAGE_ROOT, 'firmware', 'espruino', 'memory.ts');

interface Pool {
  readonly name: string;
  bytes: number;
}

function isAllocation(node: ts.Node): node is ts.NewExpression {
  const written = ts.getOriginalNode(node).getSourceFile() as ts.SourceFile | undefined;
  return ts.isNewExpression(node) && written !== undefined && join(written.fileName) === ALLOCATOR;
}

/** Makes each column of a known size a view of a shared buffer. A buffer of its own costs two blocks and its rounding. */
export function poolColumns(program: Program): void {
  const pools: Pool[] = [];
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isIterationStatement(node, false)) return node;
    if (!isAllocation(node) || !ts.isIdentifier(node.expression)) return mapChildren(node, visit);
    const [width, count] = [ELEMENT_BYTES[node.expression.text], node.arguments && numberOf(node.arguments[0])];
    // Espruino takes a length of 0 to mean the rest of the buffer.
    if (width === undefined || count === undefined || count < 1 || width * count > POOL_BYTES) return node;
    const aligned = ({ bytes }: Pool): number => Math.ceil(bytes / width) * width;
    let pool = pools.find((one: Pool): boolean => aligned(one) + width * count <= POOL_BYTES);
    if (pool === undefined) pools.push((pool = { name: freshName('pool'), bytes: 0 }));
    const place = [factory.createIdentifier(pool.name), literal(aligned(pool)), literal(count)];
    pool.bytes = aligned(pool) + width * count;
    return factory.createNewExpression(node.expression, undefined, place);
  };
  program.start = program.start.map((one: ts.Statement): ts.Statement => visit(one) as ts.Statement);
  for (const { name, bytes } of pools) {
    program.globals.set(name, undefined);
    const buffer = factory.createNewExpression(factory.createIdentifier('ArrayBuffer'), undefined, [literal(bytes)]);
    program.start.unshift(assign(name, buffer));
  }
}

/** Ends the start by deleting the variables and functions that nothing can use after it. */
export function discardStartOnly(program: Program): void {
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
  for (const name of [...program.globals.keys(), ...program.functions.keys()]) {
    if (kept.has(name)) continue;
    program.start.push(
      factory.createExpressionStatement(factory.createDeleteExpression(factory.createIdentifier(name))),
    );
  }
}

/** A parameter takes a block for as long as its function exists, and a local only during a call, which is slower. */
export function dropColdParameters(program: Program): void {
  const usage = new Usage(program);
  for (const [name, code] of program.functions) {
    const { parameters, body } = code;
    const isCold = heatOf(program, name) === Heat.Cold && usage.closedFunction(name) !== undefined;
    if (!isCold || body === undefined || parameters.length === 0 || usage.withClosures.has(name)) continue;
    // Each mention of `arguments` makes a new array, so it is mentioned once.
    const names = parameters.map((one: ts.ParameterDeclaration): string => nameOf(one.name) ?? '');
    const holder = freshName('given');
    const all = factory.createIdentifier('arguments');
    const entry = (i: number): ts.Expression =>
      factory.createElementAccessExpression(names.length === 1 ? all : factory.createIdentifier(holder), i);
    const locals = names.map((one: string, i: number): ts.Statement => declare(one, undefined, entry(i)));
    if (names.length > 1) locals.unshift(declare(holder, undefined, all));
    const block = factory.createBlock([...locals, ...body.statements], true);
    program.functions.set(
      name,
      factory.createFunctionDeclaration(undefined, undefined, name, undefined, [], undefined, block),
    );
  }
}
