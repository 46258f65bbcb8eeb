/** Makes each column of a known size a view of a shared buffer. A buffer of its own costs two blocks and its rounding. */
import { literal, numberOf } from './constants.js';
import { freshName } from './program.js';
import type { Program } from './program.js';
import { isWrittenIn } from './sources.js';
import { assign, bare, call, declareFunction, mapChildren } from './syntax.js';
import ts from './typescript.cjs';

const { factory } = ts;

const ELEMENT_BYTES: Readonly<Record<string, number | undefined>> = { Uint8Array: 1, Int16Array: 2, Int32Array: 4 };
/** A buffer that finds no free blocks in one piece is scattered, and then slow to index. */
const POOL_BYTES = 4096;
/** Only the columns that this file makes are pooled. Other code may count on an array having a buffer to itself. */
const ALLOCATOR = 'firmware/espruino/memory.ts';

interface Pool {
  readonly name: string;
  bytes: number;
}

interface Allocation {
  readonly type: string;
  readonly width: number;
  readonly count: number;
  readonly fill?: ts.Expression;
}

/** `new Int16Array(8)`, alone or with its `fill`. */
function allocationIn(node: ts.Node): Allocation | undefined {
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && isWrittenIn(ALLOCATOR, node)) {
    const filled = node.expression.name.text === 'fill' ? allocationIn(bare(node.expression.expression)) : undefined;
    return filled && { ...filled, fill: node.arguments[0] };
  }
  if (!ts.isNewExpression(node) || !ts.isIdentifier(node.expression) || !isWrittenIn(ALLOCATOR, node)) return undefined;
  const type = node.expression.text;
  const [width, count] = [ELEMENT_BYTES[type], node.arguments && numberOf(node.arguments[0])];
  // Espruino takes a length of 0 to mean the rest of the buffer.
  if (width === undefined || count === undefined || count < 1 || width * count > POOL_BYTES) return undefined;
  return { type, width, count };
}

/** Adds `(pool, at, count, fill) => view`, a call to which is half the text. Without `fill` the view holds zeros. */
function addMaker(program: Program, type: string): string {
  const name = freshName(`make${type}`);
  const names = ['pool', 'at', 'count', 'fill'].map(freshName);
  const [pool, at, count, fill] = names.map((one: string): ts.Expression => factory.createIdentifier(one));
  const view = factory.createNewExpression(factory.createIdentifier(type), undefined, [pool, at, count]);
  const filled = factory.createCallExpression(factory.createPropertyAccessExpression(view, 'fill'), undefined, [
    factory.createBitwiseOr(fill, literal(0)),
  ]);
  program.functions.set(name, declareFunction(name, names, [factory.createReturnStatement(filled)]));
  return name;
}

export function poolColumns(program: Program): void {
  const pools: Pool[] = [];
  const makers: Record<string, string | undefined> = {};
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isIterationStatement(node, false)) return node;
    const allocation = allocationIn(node);
    if (allocation === undefined) return mapChildren(node, visit);
    const { type, width, count, fill } = allocation;
    const aligned = ({ bytes }: Pool): number => Math.ceil(bytes / width) * width;
    let pool = pools.find((one: Pool): boolean => aligned(one) + width * count <= POOL_BYTES);
    if (pool === undefined) pools.push((pool = { name: freshName('pool'), bytes: 0 }));
    const values = [factory.createIdentifier(pool.name), literal(aligned(pool)), literal(count)];
    pool.bytes = aligned(pool) + width * count;
    if (fill !== undefined && numberOf(fill) !== 0) values.push(fill);
    return call((makers[type] ??= addMaker(program, type)), values);
  };
  program.start = program.start.map((one: ts.Statement): ts.Statement => visit(one) as ts.Statement);
  for (const { name, bytes } of pools) {
    program.globals.set(name, undefined);
    const buffer = factory.createNewExpression(factory.createIdentifier('ArrayBuffer'), undefined, [literal(bytes)]);
    program.start.unshift(assign(name, buffer));
  }
}
