/** Gathers the parts of the library that a program uses, and prints them. */
import type * as js from 'acorn';
import type { Addition } from './additions.js';
import type { Target } from '../core/sources.js';
import { CLASS_PREFIX, MARK, memberKey } from './catalogue.js';
import type { Catalogue, Member } from './catalogue.js';
import { printForEspruino } from './print-espruino.js';
import { printForLua } from './print-lua.js';
import { constant, library } from './program.js';
import type { Constant, Expression, Routine } from './program.js';
import type { Source } from './scope.js';
import { reduceFunction } from './statements.js';
import { parseScript } from './syntax.js';

export interface Reduced {
  /** It returns the application. */
  readonly main: Routine;
  /** The properties that it names. */
  readonly mentions: ReadonlySet<string>;
  readonly additions: readonly Addition[];
}

/** A program and its library as text, in which each definition's name is marked. */
export interface Linked {
  /** The expression for each function. */
  readonly functions: ReadonlyMap<string, string>;
  /** The names of the variables, which the function `START` sets before it runs the program. */
  readonly variables: readonly string[];
}

export const START = 'start';
export const MAIN = 'main';
const BUILT_IN = 'builtIn';
/** What the firmware exports, as firmware/app/board/firmware.d.ts lists it. */
export const FIRMWARE_FUNCTION = /^levee[A-Z]/;
export const MARKED_NAME = new RegExp(`${MARK}([^${MARK}]+)${MARK}`, 'g');

const PRIMITIVES = ['JsString', 'JsNumber', 'JsBoolean'];
/** Their values are made with no mention of their class. */
const ALWAYS_MADE = [...PRIMITIVES, 'JsArray', 'JsError', 'JsFunction', 'JsObject', 'JsPayload'];

function kindOf({ owner, isStatic }: Pick<Member, 'owner' | 'isStatic'>): string {
  return owner.slice(CLASS_PREFIX.length) + (isStatic ? 'Constructor' : '');
}

/** The function by which the library finds a method. Its text stays in flash, where a table would take memory. */
function builtInSource(members: readonly Member[], classes: readonly string[], additions: readonly Addition[]): string {
  const tests = new Map<string, string>();
  const add = (kind: string, name: string, value: string, test: string = ''): unknown =>
    tests.set(kind, `${tests.get(kind) ?? ''}if (key === "${name}"${test && ` && ${test}`}) return ${value};`);
  for (const { kind, name } of additions) {
    const prototype = `${CLASS_PREFIX}${kind}.prototype`;
    add(kind, name, `getFor(self, ${prototype}, key)`, `hasOwn(${prototype}, key)`);
  }
  for (const one of members) add(kindOf(one), one.name, one.definition + (one.isGetter ? '.call(self)' : ''));
  for (const owner of classes) add(kindOf({ owner, isStatic: false }), 'constructor', owner);
  const body = [...tests].map(([kind, lines]: [string, string]): string => `if (kind === "${kind}") { ${lines} }`);
  return `function ${BUILT_IN}(kind, key, self) { ${body.join(' ')} }`;
}

interface Printed {
  readonly code: string;
  readonly mentions: ReadonlySet<string>;
}

/** A function of the library is the same in every program, so a process that builds several prints it once. */
const printedFunctions = new WeakMap<js.Node, Printed>();

class Linker {
  readonly functions = new Map<string, string>();
  private readonly variables = new Set<string>();
  private readonly source: Source;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly target: Target,
  ) {
    const { reassigned } = catalogue;
    const resolve = (name: string): Expression => {
      const { init } = (catalogue.definitions.get(name) ?? {}) as Partial<js.VariableDeclarator>;
      const value = init?.type === 'Literal' && !reassigned.has(name) ? constant(init.value as Constant) : undefined;
      // A constant takes less memory written out, unless NodeMCU would have to make a `Double` of it each time.
      if (value !== undefined && value.type !== 'number') return value;
      if (name === MAIN || name === BUILT_IN || catalogue.definitions.has(name) || this.takesNoThis(name))
        return { ...library(name), isReassigned: reassigned.has(name) } as Expression;
      if (target === 'nodemcu') throw new Error(`The library uses ${name}, which NodeMCU's machine lacks.`);
      return { kind: 'foreign', name, type: 'unknown' };
    };
    this.source = {
      catalogue,
      isTrusted: true,
      reassigned,
      mentions: new Set(),
      specialNames: new Set(),
      plainMethods: new Set(),
      foreignCalls: new Set(),
      takesObjects: new Set(),
      keepsNames: false,
      keepsLengths: false,
      resolve,
    };
  }

  link({ main, mentions, additions }: Reduced): Linked {
    this.define(MAIN, this.print(main));
    if (additions.length > 0) this.include('getFor');
    this.include('runOnBoard');
    const members = new Set<Member>();
    const isWanted = (one: Member): boolean => {
      const isNamed =
        mentions.has(memberKey(one)) || (this.source.mentions.has(memberKey(one)) && !PRIMITIVES.includes(one.owner));
      return (
        isNamed &&
        !members.has(one) &&
        (this.variables.has(one.owner) || (!one.isStatic && ALWAYS_MADE.includes(one.owner)))
      );
    };
    for (
      let next = this.catalogue.members.find(isWanted);
      next !== undefined;
      next = this.catalogue.members.find(isWanted)
    ) {
      members.add(next);
      this.include(next.definition);
    }
    const classes = mentions.has('constructor')
      ? ALWAYS_MADE.filter((owner: string): boolean => this.variables.has(owner))
      : [];
    const source = builtInSource([...members], classes, additions);
    this.define(BUILT_IN, this.printSource(parseScript(source).body[0] as js.Function));
    return this.finish();
  }

  /** The machine's variables are set first, since the library's are made of them. */
  private finish(): Linked {
    const { machine, definitions } = this.catalogue;
    const isUsed = (name: string): boolean => this.variables.has(name);
    const steps = [...definitions.keys()].filter(isUsed).flatMap((name: string): js.AnyNode[] => this.setting(name));
    const run = parseScript(`runOnBoard(${MAIN})`).body;
    const start = this.printSource({
      params: [],
      body: { type: 'BlockStatement', body: [...steps, ...run] } as js.BlockStatement,
    });
    this.includeAllIn(start);
    const first = [...machine.keys()]
      .filter(isUsed)
      .map((name: string): string => `${MARK}${name}${MARK}=${machine.get(name)!.code}\n`);
    this.functions.set(START, first.length === 0 ? start : start.replace('\n', (): string => `\n${first.join('')}`));
    return { functions: this.functions, variables: [...this.variables] };
  }

  private setting(name: string): js.AnyNode[] {
    const { id, init } = this.catalogue.definitions.get(name) as js.VariableDeclarator;
    const expression = { type: 'AssignmentExpression', operator: '=', left: id, right: init };
    return init ? [{ type: 'ExpressionStatement', expression } as js.ExpressionStatement] : [];
  }

  private takesNoThis(name: string): boolean {
    return this.catalogue.machine.has(name) || FIRMWARE_FUNCTION.test(name);
  }

  private print(routine: Routine): string {
    return this.target === 'espruino'
      ? printForEspruino(routine)
      : printForLua(routine, (name: string): boolean => this.takesNoThis(name));
  }

  private printSource(node: Pick<js.Function, 'params' | 'body'>): string {
    return this.print(reduceFunction(node, this.source));
  }

  private printFunction(node: js.FunctionDeclaration): string {
    if (!printedFunctions.has(node)) {
      const mentions = new Set<string>();
      printedFunctions.set(node, { code: this.print(reduceFunction(node, { ...this.source, mentions })), mentions });
    }
    const { code, mentions } = printedFunctions.get(node)!;
    for (const name of mentions) this.source.mentions.add(name);
    return code;
  }

  private define(name: string, code: string): void {
    this.functions.set(name, code);
    this.includeAllIn(code);
  }

  private includeAllIn(code: string): void {
    for (const [, name] of code.matchAll(MARKED_NAME)) this.include(name);
  }

  private include(name: string): void {
    if (this.functions.has(name) || this.variables.has(name) || name === BUILT_IN || FIRMWARE_FUNCTION.test(name))
      return;
    const lua = this.catalogue.machine.get(name);
    const node = this.catalogue.definitions.get(name);
    if (lua?.isFunction) return this.define(name, lua.code);
    if (node?.type === 'FunctionDeclaration') return this.define(name, this.printFunction(node));
    if (lua === undefined && node === undefined) throw new Error(`The library lacks ${name}.`);
    this.variables.add(name);
    const body = { type: 'BlockStatement', body: lua ? [] : this.setting(name) } as js.BlockStatement;
    this.includeAllIn(lua?.code ?? this.printSource({ params: [], body }));
  }
}

export function link(reduced: Reduced, catalogue: Catalogue, target: Target): Linked {
  return new Linker(catalogue, target).link(reduced);
}
