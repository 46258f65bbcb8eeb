/** The build step for a compiled core: from a TypeScript entry file to freestanding C99. docs/portable-core.md describes it. */
import { relative, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../../package-root.js';
import { literal, numberOf } from '../constants.js';
import { link } from '../link.js';
import { wire } from '../optimise/optimise.js';
import { eraseParts } from '../parts/erase.js';
import { mentionsIn, nameOf } from '../program.js';
import type { Program } from '../program.js';
import { readSources } from '../sources.js';
import { assign, contains, isOperation, isPlainFunction } from '../syntax.js';
import ts from '../typescript.cjs';
import { boundaryOf, commentOf } from './boundary.js';
import type { Boundary } from './boundary.js';
import { Bounds } from './bounds.js';
import { isAllocation, markBuiltins } from './builtins.js';
import { Effects } from './effects.js';
import { HEADER_FILE, NOTICE, START_FUNCTION, printHeader, prototype } from './header.js';
import { resultOf } from './origins.js';
import { anywhere, refuse, within } from './refusal.js';
import { runtimeFor } from './runtime.js';
import { isColumn, splitByShape } from './shapes.js';
import { Names, comment, typeOf } from './spelling.js';
import { Body } from './statements.js';
import { Statics } from './statics.js';
import type { Unit } from './unit.js';

export interface CompiledC {
  /** levee_core.c, which includes only the header. */
  readonly source: string;
  /** levee_core.h. */
  readonly header: string;
}

/** Exported constants and enums go into the header, and leave the program. */
function takeConstants(program: Program, boundary: Boundary): Map<string, number> {
  const constants = new Map<string, number>();
  for (const [name, written] of program.exported) {
    if (program.functions.has(name)) continue;
    program.exported.delete(name);
    for (const statement of program.start.filter(ts.isExpressionStatement)) {
      const { expression } = statement;
      if (!isOperation(expression, ts.SyntaxKind.EqualsToken) || nameOf(expression.left) !== name) continue;
      const value = numberOf(expression.right);
      constants.set(
        written,
        value ?? within(expression.right, (): never => refuse(`${written} is exported, and is no constant`)),
      );
    }
  }
  return new Map([...constants, ...boundary.constants]);
}

/** A column needs an array of its own, so a function that makes one is copied to each place in the start that calls it. */
function allocates(program: Program, code: ts.Node, seen: Set<string> = new Set()): boolean {
  const callees = [...mentionsIn(code)].filter(
    (name: string): boolean => !seen.has(name) && program.functions.has(name),
  );
  for (const name of callees) seen.add(name);
  return (
    contains(code, isAllocation) ||
    callees.some((name: string): boolean => allocates(program, program.functions.get(name) as ts.Node, seen))
  );
}

/** A static variable starts as 0, so one that may be `undefined` has to be given that. */
function clearOptionals(program: Program): void {
  const isUndefined = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.UndefinedKeyword;
  for (const [name, type] of program.globals)
    if (type !== undefined && contains(type, isUndefined)) program.start.unshift(assign(name, literal(undefined)));
}

/** Takes out the globals that only the start uses, which can be its locals. */
function takeStartLocals(program: Program): string[] {
  const later = new Set([...program.functions.values()].flatMap((code: ts.Node): string[] => [...mentionsIn(code)]));
  const locals = [...program.globals.keys()].filter((name: string): boolean => !later.has(name));
  for (const name of locals) program.globals.delete(name);
  return locals;
}

function analyse(program: Program, boundary: Boundary): Unit {
  const shapes = splitByShape(program, boundary);
  const bounds = new Bounds(program, shapes);
  const names = new Names();
  for (const name of [START_FUNCTION, ...boundary.outside.keys()]) names.fix(name, name);
  for (const [name, written] of program.exported) names.fix(name, written);
  for (const name of [...program.functions.keys(), ...program.globals.keys()]) names.of(name);
  const statics = new Statics(program, shapes, bounds, names);
  const effects = new Effects(program, shapes, (name: string): boolean => statics.bufferOf(name) !== undefined);
  return { program, boundary, shapes, bounds, effects, statics, names };
}

function homeOf(code: ts.Node): string {
  const file = ts.getOriginalNode(code).getSourceFile() as ts.SourceFile | undefined;
  const path = file === undefined ? '..' : relative(PACKAGE_ROOT, file.fileName).replaceAll(sep, '/');
  return /^(src|firmware)\//.test(path) ? `${path}. ` : '';
}

function printFunction(unit: Unit, name: string): string {
  const { program, boundary, shapes } = unit;
  const code = program.functions.get(name) as ts.FunctionDeclaration;
  return within(code, (): string => {
    if (!isPlainFunction(code)) refuse('a function takes only plain parameters, and returns once');
    const exported = boundary.exported.get(program.exported.get(name) ?? '');
    const result = exported?.result ?? shapes.ofHolder(resultOf(name));
    if (exported !== undefined && (result === 'text' || isColumn(result)))
      refuse('an exported function returns only a number or a boolean');
    const body = new Body(unit, result);
    const { names } = body.expressions;
    const parameters = code.parameters.map(({ name: one }: ts.ParameterDeclaration): string => nameOf(one) ?? '');
    const declared = parameters.map((one: string): string => {
      const shape = shapes.ofHolder(one);
      return `${typeOf(shape === 'void' ? 'int' : shape)} ${names.of(one)}`;
    });
    const unused = parameters.filter((one: string): boolean => !mentionsIn(code.body as ts.Node).has(one));
    const head = prototype(`${exported === undefined ? 'static ' : ''}${typeOf(result)}`, names.of(name), declared);
    return [
      `${comment(`${homeOf(code)}${commentOf(code)}`.trim())}${head} {`,
      ...unused.map((one: string): string => `  (void)${names.of(one)};`),
      ...body.print(code.body?.statements ?? []),
      '}',
    ].join('\n');
  });
}

/**
 * `textBytes` is the room for the strings that exist at one time. Throws a `BundleError`, with the file and the line,
 * for what C cannot take.
 */
export function compileToC(entry: string, textBytes: number): CompiledC {
  const sources = readSources(entry, 'compiled', false);
  return anywhere(entry, (): CompiledC => {
    const boundary = boundaryOf(sources);
    const program = link(sources);
    const constants = takeConstants(program, boundary);
    markBuiltins(program);
    eraseParts(program);
    program.copiesIntoStart = (callee: ts.Node): boolean => allocates(program, callee);
    wire(program);
    clearOptionals(program);
    const startLocals = takeStartLocals(program);
    const unit = analyse(program, boundary);
    const functions = unit.effects.order.map((name: string): string => printFunction(unit, name));
    const start = [`void ${START_FUNCTION}(void) {`, ...new Body(unit, 'void').print(program.start, startLocals), '}'];
    const code = [unit.statics.declarations(), ...functions, start.join('\n')].join('\n\n');
    return {
      source: `${NOTICE}\n#include "${HEADER_FILE}"\n${runtimeFor(code, textBytes)}\n${code}\n`,
      header: printHeader(unit, constants),
    };
  });
}
