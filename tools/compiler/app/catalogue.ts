/** What the library of firmware/app holds: its definitions, the globals that they give, and the members of its classes. */
import type * as js from 'acorn';
import { HIDDEN } from './program.js';
import type { Type } from './program.js';
import { parseScript, reassignedIn } from './syntax.js';

/** A method or a getter of one of the library's classes. */
export interface Member {
  /** The class's definition, such as `JsMap`. */
  readonly owner: string;
  readonly name: string;
  readonly isStatic: boolean;
  readonly isGetter: boolean;
  readonly definition: string;
}

/** A function or a variable of the machine on NodeMCU, in Lua. It names others between two `MARK`s. */
export interface LuaDefinition {
  readonly name: string;
  readonly isFunction: boolean;
  /** The expression that gives its value. */
  readonly code: string;
}

/** The library for one interpreter, as it is kept between builds. */
export interface Library {
  /** ES5 that has only functions and variables at its top level. */
  readonly code: string;
  readonly members: readonly Member[];
  readonly machine: readonly LuaDefinition[];
}

/** Stands on both sides of a definition's name in printed code, until the linker has chosen where it lies. */
export const MARK = '\x01';
export const CLASS_PREFIX = 'Js';

/** Espruino gives every object these methods, where JavaScript has none. */
export const ESPRUINO_METHODS = 'clone emit on prependListener removeAllListeners removeListener'.split(' ');
/** Their results let the compiler leave out a conversion. */
const RESULT_TYPES: readonly (readonly [RegExp, Type])[] = [
  [/^(step|isNoNumber|isFiniteValue|JsArray\$static\$isArray|JsNumber\$static\$is\w+)$/, 'boolean'],
  [/^(parseInteger|parseDecimal|JsNumber|JsMath\$static\$\w+)$/, 'number'],
  [/^JsString$/, 'string'],
];

export class Catalogue {
  /** The definition behind each name that an application may use. */
  readonly globals = new Map<string, string>();
  /** In the order in which variables must be set. */
  readonly definitions = new Map<string, js.FunctionDeclaration | js.VariableDeclarator>();
  readonly machine: ReadonlyMap<string, LuaDefinition>;
  readonly members: readonly Member[];
  /** The names that the library's code assigns to. */
  readonly reassigned: ReadonlySet<string>;
  /** The properties that the library answers for. */
  readonly specialNames: ReadonlySet<string>;

  constructor({ code, members, machine }: Library) {
    this.members = members;
    this.machine = new Map(machine.map((one: LuaDefinition): [string, LuaDefinition] => [one.name, one]));
    this.specialNames = new Set(['constructor', ...ESPRUINO_METHODS, ...members.map(memberKey)]);
    const program = parseScript(code);
    this.reassigned = reassignedIn(program);
    for (const statement of program.body) {
      if (statement.type === 'FunctionDeclaration') this.define(statement.id.name, statement);
      if (statement.type === 'VariableDeclaration')
        for (const one of statement.declarations) this.define((one.id as js.Identifier).name, one);
    }
    const { init } = this.definitions.get('GLOBALS') as js.VariableDeclarator;
    for (const { key, value } of (init as js.ObjectExpression).properties as js.Property[])
      this.globals.set((key as js.Identifier).name, (value as js.Identifier).name);
  }

  /** `path` is what follows the class's name, such as `floor` or `prototype.map`. */
  memberAt(owner: string | undefined, path: readonly string[]): Member | undefined {
    const isStatic = path.length === 1;
    if (!isStatic && (path.length !== 2 || path[0] !== 'prototype')) return undefined;
    return this.members.find(
      (one: Member): boolean =>
        one.owner === owner && one.isStatic === isStatic && one.name === path.at(-1) && (isStatic || !one.isGetter),
    );
  }

  resultOf(definition: string): Type {
    return (
      RESULT_TYPES.find(([pattern]: readonly [RegExp, Type]): boolean => pattern.test(definition))?.[1] ?? 'unknown'
    );
  }

  private define(name: string, node: js.FunctionDeclaration | js.VariableDeclarator): void {
    if (this.definitions.has(name) || this.machine.has(name)) throw new Error(`The library defines ${name} twice.`);
    this.definitions.set(name, node);
  }
}

export function memberKey({ name }: Member): string {
  return name.replace(/^\$/, HIDDEN);
}
