/**
 * A whole program in one scope: the form that every stage after linking takes and gives.
 *
 * Each name that the program declares, local ones too, is unique and ends in `$` and a number. So no stage has to
 * track scopes, and an identifier without that ending is a property or one of the interpreter's globals.
 */
import { assign, rewrite } from './syntax.js';
import ts from './typescript.cjs';

export interface Program {
  readonly functions: Map<string, ts.FunctionDeclaration>;
  /** Top-level variables. They get their values from assignments. */
  readonly globals: Map<string, ts.TypeNode | undefined>;
  /** For each global that is a part's field, the global that stands for the part. */
  readonly owners: Map<string, string>;
  /** What runs when the bundle is loaded. */
  start: ts.Statement[];
  /** Interfaces, aliases and ambient declarations, from which typescript-to-lua picks its translation. */
  readonly types: ts.Statement[];
  /** The entry's exports, each with the name that it keeps. */
  readonly exported: Map<string, string>;
  /** For each object literal as it was written, the type of a field. */
  readonly fieldTypes: Map<ts.Node, (field: string) => ts.TypeNode | undefined>;
  /** Whether code may grow to be quicker. Espruino runs it from flash, and NodeMCU from the heap. */
  spendsBytes: boolean;
  /** Whether the start takes a copy of a function that has other callers too. */
  copiesIntoStart: (callee: ts.FunctionDeclaration) => boolean;
}

/** Stands for `Program.start` where a function's name is expected. */
export const START = '';

const NUMBERED = /\$\d+$/;
let lastNumber = 0;

export function freshName(name: string): string {
  return `${name.replace(NUMBERED, '')}$${++lastNumber}`;
}

export function writtenName(name: string): string {
  return name.replace(NUMBERED, '');
}

/** The name that `node` is, if the program declares it. */
export function nameOf(node: ts.Node | undefined): string | undefined {
  return node !== undefined && ts.isIdentifier(node) && NUMBERED.test(node.text) ? node.text : undefined;
}

/** Makes the variables that `start` declares at its top level into globals. */
export function hoistGlobals(program: Program): void {
  program.start = program.start.flatMap((statement: ts.Statement): ts.Statement[] => {
    if (!ts.isVariableStatement(statement)) return [statement];
    const [{ name, type, initializer }] = statement.declarationList.declarations;
    if (!ts.isIdentifier(name)) return [statement];
    program.globals.set(name.text, type);
    return initializer === undefined ? [] : [assign(name.text, initializer)];
  });
}

/** Replaces each function, and `start` as a block, by what `change` makes of it. True if anything changed. */
export function changeCode(program: Program, change: (code: ts.Node, owner: string) => ts.Node): boolean {
  let changed = false;
  for (const [name, before] of program.functions) {
    const after = change(before, name) as ts.FunctionDeclaration;
    program.functions.set(name, after);
    changed ||= after !== before;
  }
  const before = ts.factory.createBlock(program.start);
  const after = change(before, START) as ts.Block;
  program.start = [...after.statements];
  hoistGlobals(program);
  return changed || after !== before;
}

export function substitute<T extends ts.Node>(code: T, values: ReadonlyMap<string, ts.Expression>): T {
  return rewrite(code, (node: ts.Node): ts.Node => values.get(nameOf(node) ?? '') ?? node);
}

/** Every name that occurs in `code` outside its types, once for each time. */
export function namesIn(code: ts.Node, found: string[] = []): string[] {
  const name = nameOf(code);
  if (name !== undefined) found.push(name);
  else if (!isType(code)) code.forEachChild((child: ts.Node): void => void namesIn(child, found));
  return found;
}

/** A pass leaves most code as it was, and the next asks again. */
const mentions = new WeakMap<ts.Node, ReadonlySet<string>>();

export function mentionsIn(code: ts.Node): ReadonlySet<string> {
  let names = mentions.get(code);
  if (names === undefined) mentions.set(code, (names = new Set(namesIn(code))));
  return names;
}

/** As `changeCode`, for a `change` that can only affect code in which a name that `matters` occurs. */
export function changeCodeWith(
  program: Program,
  matters: (name: string) => boolean,
  change: (code: ts.Node, owner: string) => ts.Node,
): boolean {
  return changeCode(program, (code: ts.Node, owner: string): ts.Node =>
    owner === START || [...mentionsIn(code)].some(matters) ? change(code, owner) : code,
  );
}

export function isType(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node) && node.kind !== ts.SyntaxKind.NullKeyword;
}

/** The names that `code` declares inside itself. */
export function localsOf(code: ts.Node, found: string[] = []): string[] {
  code.forEachChild((child: ts.Node): void => {
    if (isType(child)) return;
    const declares =
      ts.isVariableDeclaration(child) ||
      ts.isParameter(child) ||
      ts.isBindingElement(child) ||
      ts.isFunctionLike(child) ||
      ts.isClassLike(child);
    const name = declares ? nameOf(child.name) : undefined;
    if (name !== undefined) found.push(name);
    localsOf(child, found);
  });
  return found;
}

/** A copy with locals of its own, which shares no node that holds a name with the original. */
export function copyOf<T extends ts.Node>(code: T): T {
  const renamed = new Map(localsOf(code).map((name: string): [string, string] => [name, freshName(name)]));
  return rewrite(code, (node: ts.Node): ts.Node =>
    ts.isIdentifier(node) ? ts.factory.createIdentifier(renamed.get(node.text) ?? node.text) : node,
  );
}
