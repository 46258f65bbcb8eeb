/** The few functions of the platform that the back end prints by itself, in place of their TypeScript bodies. */
import { changeCode, substitute, writtenName } from '../program.js';
import type { Program } from '../program.js';
import { isWrittenIn } from '../sources.js';
import ts from '../typescript.cjs';
import type { Shape } from './boundary.js';

export interface Builtin {
  readonly result: Shape;
  /** Whether it changes a column. */
  readonly writes?: true;
  /** Whether it makes a string, which takes room until the function or the statement is done. */
  readonly makesText?: true;
}

export const BUILTINS: Readonly<Record<string, Builtin | undefined>> = {
  allocateBytes: { result: 'bytes', writes: true },
  allocateShorts: { result: 'shorts', writes: true },
  allocateInts: { result: 'ints', writes: true },
  copy: { result: 'void', writes: true },
  divide: { result: 'int' },
  atMost: { result: 'int' },
  viewOf: { result: 'bytes' },
  bytesOfText: { result: 'bytes' },
  textOfBytes: { result: 'text', makesText: true },
  textIn: { result: 'text' },
  textOfByte: { result: 'text', makesText: true },
  cutText: { result: 'text' },
  boundedText: { result: 'text' },
  faultCount: { result: 'int' },
  faultLine: { result: 'int' },
};

const HOMES = ['src/platform/memory.ts', 'firmware/compiled/builtins.ts', 'firmware/shared/bounded-text.ts'];
/** No program can write this, so a builtin is never taken for one of its functions. */
const MARK = '#';

/** Takes the builtins' bodies out of the program, before any pass can inline them. */
export function markBuiltins(program: Program): void {
  const marks = new Map<string, ts.Expression>();
  for (const [name, code] of program.functions) {
    const isAtHome = HOMES.some((home: string): boolean => isWrittenIn(home, code));
    if (!isAtHome || !Object.hasOwn(BUILTINS, writtenName(name))) continue;
    marks.set(name, ts.factory.createIdentifier(MARK + writtenName(name)));
    program.functions.delete(name);
  }
  changeCode(program, (code: ts.Node): ts.Node => substitute(code, marks));
}

/** The name of the builtin that `node` calls. */
export function builtinIn(node: ts.Node): string | undefined {
  const callee = ts.isCallExpression(node) && ts.isIdentifier(node.expression) ? node.expression.text : '';
  return callee.startsWith(MARK) ? callee.slice(MARK.length) : undefined;
}

export function isAllocation(node: ts.Node): node is ts.CallExpression & { _: 0 } {
  return builtinIn(node)?.startsWith('allocate') === true;
}
