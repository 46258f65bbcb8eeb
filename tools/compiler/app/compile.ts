/**
 * Compiles an application, apart from the core. docs/applications.md describes the result.
 *
 *     check.ts   gather.ts   cautions.ts   es5.ts   statements.ts   link.ts   join.ts
 *     types      one script  warnings      ES5      program.ts      library   after the core
 */
import type * as js from 'acorn';
import { BundleError } from '../core/error.js';
import type { Target } from '../core/sources.js';
import { findAdditions } from './additions.js';
import type { Addition } from './additions.js';
import { ESPRUINO_METHODS } from './catalogue.js';
import type { Catalogue } from './catalogue.js';
import { findCautions } from './cautions.js';
import { checkApp } from './check.js';
import { applicationToEs5 } from './es5.js';
import { APP_VARIABLE, gather } from './gather.js';
import type { Gathered } from './gather.js';
import type { Checked } from './inspect.js';
import { link } from './link.js';
import type { Linked } from './link.js';
import { callLibrary, constant, HIDDEN, library } from './program.js';
import type { Expression } from './program.js';
import { reduceFunction } from './statements.js';
import { nameOfMember, parseScript, reassignedIn, walk } from './syntax.js';

export interface CompiledApp extends Linked {
  /** Where a board will not do what Node does. Each starts with its file and line. */
  readonly warnings: readonly string[];
}

/** The program as a function, without those of TypeScript's helpers that the library has smaller ones for. */
function mainFunction(es5: string, catalogue: Catalogue): js.FunctionDeclaration {
  const main = parseScript(`function main() { var ${APP_VARIABLE};\n${es5}\nreturn ${APP_VARIABLE}; }`)
    .body[0] as js.FunctionDeclaration;
  const isReplaced = (one: js.Statement): boolean => {
    const name = one.type === 'VariableDeclaration' ? (one.declarations[0].id as js.Identifier).name : '';
    return name.startsWith('__') && catalogue.globals.has(name);
  };
  main.body.body = main.body.body.filter((one: js.Statement): boolean => !isReplaced(one));
  return main;
}

/** The names that a program tests with `typeof`, its properties and its strings. */
function survey(root: js.AnyNode): { tested: Set<string>; properties: Set<string>; strings: Set<string> } {
  const found = { tested: new Set<string>(), properties: new Set<string>(), strings: new Set<string>() };
  walk(root, (node: js.AnyNode): void => {
    if (node.type === 'UnaryExpression' && node.operator === 'typeof' && node.argument.type === 'Identifier')
      found.tested.add(node.argument.name);
    if (node.type === 'MemberExpression') found.properties.add(nameOfMember(node) ?? '');
    if (node.type === 'Literal' && typeof node.value === 'string') found.strings.add(node.value);
  });
  return found;
}

/** The static members that a class may have from another. Espruino does not look for them there. */
function inheritedStatics(program: js.Program): string[] {
  const names: string[] = [];
  let hasSubclass = false;
  walk(program, (node: js.AnyNode): void => {
    if ('superClass' in node && node.superClass) hasSubclass = true;
    if ('static' in node && node.static && node.key.type === 'Identifier') names.push(node.key.name);
  });
  return hasSubclass ? names : [];
}

function refuseUnknown(name: string, { program, placeOf }: Gathered): never {
  let place: string | undefined;
  walk(program, (node: js.AnyNode): void => {
    if (node.type === 'Identifier' && node.name === name) place ??= placeOf(node);
  });
  const fix = place?.includes('node_modules')
    ? 'Use another package.'
    : 'Do without it, or declare it if the interpreter has it.';
  throw new BundleError(`${place ?? 'the application'}: a board has no ${name}. ${fix}`);
}

export function compileScript(gathered: Gathered, checked: Checked, target: Target, catalogue: Catalogue): CompiledApp {
  const warnings = findCautions(gathered, target);
  const main = mainFunction(applicationToEs5(gathered.program, gathered.code), catalogue);
  const { tested, properties, strings } = survey(main);
  const resolve = (name: string): Expression => {
    const definition = catalogue.globals.get(name);
    const isEspruinos = name === 'globalThis' && checked.declared.has(name);
    if (definition !== undefined && !isEspruinos) return library(definition);
    if (checked.declared.has(name)) return { kind: 'foreign', name, type: 'unknown' };
    // A package may well use a name only after it has found that it is there.
    return tested.has(name) || gathered.isDropped(name)
      ? callLibrary('refuseName', 'unknown', constant(name))
      : refuseUnknown(name, gathered);
  };
  // Any string may come to be used as a property's name.
  const mentions = new Set<string>([...strings, ...(checked.passesMessages ? ['bytes', 'refuse'] : [])]);
  if (checked.parsesDates) mentions.add(`${HIDDEN}parse`);
  if (properties.has('setTimeZone') || properties.has('setDST')) mentions.add(`${HIDDEN}zoneMs`);
  const keepsNames =
    checked.readsNames || (properties.has('name') && survey(gathered.program).properties.has('constructor'));
  const additions = findAdditions(gathered.program);
  const ownSpecials = [...inheritedStatics(gathered.program), ...additions.map(({ name }: Addition): string => name)];
  const routine = reduceFunction(main, {
    catalogue,
    isTrusted: false,
    reassigned: reassignedIn(main),
    mentions,
    specialNames: new Set([...catalogue.specialNames, ...ownSpecials]),
    plainMethods: new Set(ESPRUINO_METHODS.filter((name: string): boolean => !ownSpecials.includes(name))),
    foreignCalls: checked.foreignCalls,
    takesObjects: new Set([...checked.objectCalls].filter((name: string): boolean => !checked.otherCalls.has(name))),
    keepsNames,
    keepsLengths: checked.readsLengths,
    resolve,
  });
  return { ...link({ main: routine, mentions, additions }, catalogue, target), warnings };
}

/** `path` is absolute. Throws a `BundleError` for any fault in the application. */
export function compileApp(path: string, target: Target, catalogue: Catalogue): CompiledApp {
  const checked = checkApp(path, target, catalogue);
  return compileScript(gather(path, checked.modules), checked, target, catalogue);
}
