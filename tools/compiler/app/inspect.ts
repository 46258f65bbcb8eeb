/** Reads an application by its types: what it uses that a board lacks, and what it uses of the interpreter's own. */
import { BundleError, placeOf } from '../core/error.js';
import type { Target } from '../core/sources.js';
import ts from '../core/typescript.cjs';
import { CLASS_PREFIX, memberKey } from './catalogue.js';
import type { Catalogue, Member } from './catalogue.js';
import { keyOf } from './program.js';

export interface Checked {
  /** The interpreter's own globals: those that the application declares, and those that Levee's firmware does. */
  readonly declared: Set<string>;
  /** The names of the interpreter's functions and methods that it calls. */
  readonly foreignCalls: Set<string>;
  /** Those that it gives an object, which may hold bytes. A method is there in full too, as `I2C1.writeTo`. */
  readonly objectCalls: Set<string>;
  /** The names of the functions and methods that it calls and that may not be the interpreter's. */
  readonly otherCalls: Set<string>;
  /** The interpreter's modules that it asks `require` for. */
  readonly modules: string[];
  /** Whether it hands a whole message to code that may read any of its properties. */
  passesMessages: boolean;
  /** Whether it reads the `name` of a function or a class. */
  readsNames: boolean;
  /** Whether it reads the `length` of one. */
  readsLengths: boolean;
  /** Whether it makes a `Date` from what may be text. */
  parsesDates: boolean;
}

export function nothingFound(): Checked {
  return {
    declared: new Set(),
    foreignCalls: new Set(),
    objectCalls: new Set(),
    otherCalls: new Set(),
    modules: [],
    passesMessages: false,
    readsNames: false,
    readsLengths: false,
    parsesDates: false,
  };
}

/** What the library's objects hold as plain properties. */
const FIELDS = new Set(
  'length prototype constructor cause buffer byteLength byteOffset BYTES_PER_ELEMENT source flags global ignoreCase multiline sticky lastIndex index input groups'.split(
    ' ',
  ),
);

/** Standard globals that only Espruino itself can supply. */
const ESPRUINO_GLOBALS = ['eval', 'globalThis'];

/** The library's class for one of TypeScript's interfaces, such as `ReadonlyArray` or `MapConstructor`. */
function ownerOf(name: string, catalogue: Catalogue): string | undefined {
  const plain = name.replace(/^Readonly|Constructor$/g, '').replace(/^(Callable|Newable)(?=Function)/, '');
  return /\d(Clamped)?Array$/.test(plain) ? `${CLASS_PREFIX}TypedArray` : catalogue.globals.get(plain);
}

/** The full name of what `declaration` declares, if that is a part of the standard library that no board has. */
function lacking(name: string, declaration: ts.Declaration, catalogue: Catalogue): string | undefined {
  const { parent } = declaration;
  if (!ts.isInterfaceDeclaration(parent)) {
    const isGlobal = ts.isSourceFile(parent) || ts.isVariableDeclaration(declaration);
    return isGlobal && !catalogue.globals.has(name) && name !== 'NaN' && name !== 'Infinity' ? name : undefined;
  }
  const owner = ownerOf(parent.name.text, catalogue);
  if (owner === undefined || FIELDS.has(name) || /Error$/.test(owner)) return undefined;
  const has = (one: Member): boolean =>
    memberKey(one) === keyOf(name) && [owner, `${CLASS_PREFIX}Object`].includes(one.owner);
  return catalogue.members.some(has) ? undefined : `${parent.name.text.replace(/^Readonly|Constructor$/g, '')}.${name}`;
}

function isUsedAsValue(node: ts.Node): boolean {
  const isBase =
    ts.isExpressionWithTypeArguments(node) &&
    ts.isClassLike(node.parent.parent) &&
    (node.parent as ts.HeritageClause).token === ts.SyntaxKind.ExtendsKeyword;
  return isBase || !(ts.isTypeNode(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
}

/** What a name reads. In `{ a }` that is the variable, or the property if the braces take an object apart. */
function symbolOf(node: ts.Identifier | ts.StringLiteral, checker: ts.TypeChecker): ts.Symbol | undefined {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent);
  const isTaken =
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === node;
  return isTaken ? checker.getTypeAtLocation(parent.parent).getProperty(node.text) : checker.getSymbolAtLocation(node);
}

/** Whether it is declared and not defined, other than by the standard library or a package. */
function isForeign(declaration: ts.Node | undefined, program: ts.Program): boolean {
  const file = declaration?.getSourceFile();
  if (file === undefined || program.isSourceFileDefaultLibrary(file) || program.isSourceFileFromExternalLibrary(file))
    return false;
  // `console` and its like are declared in the same way, and the library supplies them.
  if (file.fileName.endsWith('app/types/globals.d.ts')) return false;
  const isAmbient = (node: ts.Node): boolean =>
    (ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Ambient) !== 0;
  return file.isDeclarationFile || ts.findAncestor(declaration, isAmbient) !== undefined;
}

function mayHoldBytes(node: ts.Expression, checker: ts.TypeChecker): boolean {
  const type = checker.getTypeAtLocation(node);
  const isPrimitive =
    (type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike)) !== 0;
  return !isPrimitive && type.getCallSignatures().length === 0;
}

/** A call on a declared name, of a declared function, or of one whose type is not known. */
function noteCall({ expression, arguments: given }: ts.CallExpression, program: ts.Program, found: Checked): void {
  const checker = program.getTypeChecker();
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  let root: ts.Expression = expression;
  while (
    ts.isPropertyAccessExpression(root) ||
    ts.isCallExpression(root) ||
    ts.isParenthesizedExpression(root) ||
    ts.isAsExpression(root)
  )
    root = root.expression;
  const isUntyped = (checker.getTypeAtLocation(expression).flags & ts.TypeFlags.Any) !== 0 && found.declared.size > 0;
  const isDeclared = [name, root].some((one: ts.Node): boolean =>
    isForeign(checker.getSymbolAtLocation(one)?.valueDeclaration, program),
  );
  if (!ts.isIdentifier(name)) return;
  if (!isDeclared) found.otherCalls.add(name.text);
  if (!isDeclared && !isUntyped) return;
  if (given.some((one: ts.Expression): boolean => mayHoldBytes(one, checker))) {
    found.objectCalls.add(name.text);
    if (isDeclared && ts.isIdentifier(root)) found.objectCalls.add(`${root.text}.${name.text}`);
  }
  found.foreignCalls.add(name.text);
  if (name.text === 'require' && given.length > 0 && ts.isStringLiteralLike(given[0]))
    found.modules.push(given[0].text);
}

function isMessage(node: ts.Node, checker: ts.TypeChecker): boolean {
  return checker.getTypeAtLocation(node).getSymbol()?.name === 'Message';
}

function isDateOfText(node: ts.Node, checker: ts.TypeChecker): boolean {
  if (!ts.isNewExpression(node) || node.arguments?.length !== 1) return false;
  if (checker.getTypeAtLocation(node).getSymbol()?.name !== 'Date') return false;
  const given = checker.getTypeAtLocation(node.arguments[0]);
  return (given.flags & ts.TypeFlags.NumberLike) === 0 && given.getSymbol()?.name !== 'Date';
}

/** Throws a `BundleError` with the file and line of each name that a board lacks. */
export function inspect(
  program: ts.Program,
  files: readonly ts.SourceFile[],
  target: Target,
  catalogue: Catalogue,
): Checked {
  const checker = program.getTypeChecker();
  const found = nothingFound();
  const faults: string[] = [];
  const visit = (node: ts.Node): void => {
    if (!isUsedAsValue(node)) return;
    node.forEachChild(visit);
    const { parent } = node;
    if (ts.isCallExpression(node)) noteCall(node, program, found);
    if (isDateOfText(node, checker)) found.parsesDates = true;
    if (ts.isBindingElement(node) && node.dotDotDotToken && isMessage(parent, checker)) found.passesMessages = true;
    if (!ts.isIdentifier(node) && !(ts.isStringLiteral(node) && ts.isElementAccessExpression(parent))) return;
    const isProperty = ts.isPropertyAccessExpression(parent) && parent.name === node;
    if (target === 'espruino' && ESPRUINO_GLOBALS.includes(node.text) && !isProperty)
      return void found.declared.add(node.text);
    const declaration = symbolOf(node, checker)?.valueDeclaration;
    if (declaration === undefined) return;
    const isWhole = !ts.isPropertyAccessExpression(parent) && node !== ts.getNameOfDeclaration(declaration);
    if (isWhole && isMessage(node, checker)) found.passesMessages = true;
    if (program.isSourceFileDefaultLibrary(declaration.getSourceFile())) {
      const name = lacking(node.text, declaration, catalogue);
      if (name !== undefined)
        faults.push(`${placeOf(node)}: a board has no ${name}. Do without it, or write your own.`);
      const isOfFunction = (declaration.parent as ts.InterfaceDeclaration).name?.text === 'Function';
      if (isOfFunction && node.text === 'name') found.readsNames = true;
      if (isOfFunction && node.text === 'length') found.readsLengths = true;
    } else if (isForeign(declaration, program) && !isProperty) found.declared.add(node.text);
  };
  files.forEach(visit);
  if (faults.length > 0) throw new BundleError(faults.join('\n'));
  return found;
}
