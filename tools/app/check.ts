/** Type-checks an application, and finds the names in it that a board does not have. */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { BundleError, failOnErrors, placeOf } from '../bundle/error.js';
import { COMPILER_OPTIONS, declarationFiles } from '../bundle/sources.js';
import type { Target } from '../bundle/sources.js';
import ts from '../bundle/typescript.cjs';
import { quote } from '../input-error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { CLASS_PREFIX } from './catalogue.js';
import type { Catalogue, Member } from './catalogue.js';

export interface Checked {
  /** The interpreter's own globals: those that the application declares, and those that Levee's firmware does. */
  readonly declared: ReadonlySet<string>;
  /** The interpreter's modules that it asks `require` for. */
  readonly modules: readonly string[];
  /** Whether it hands a whole message to code that may read any of its properties. */
  readonly passesMessages: boolean;
}

/** An application may lie where Levee is not installed. */
export const API_FILE = join(PACKAGE_ROOT, 'src', 'api', 'contract.ts');
const ENTRY_FILE = join(PACKAGE_ROOT, 'levee-entry.ts');
const HOST_GLOBALS_FILE = join(PACKAGE_ROOT, 'firmware', 'app', 'types', 'globals.d.ts');
/** The firmware declares these for itself, and an application gets the library's or none. */
const FIRMWARE_ONLY = /^(console|setTimeout|setInterval|clearTimeout|lastIndex|floorDivide)$/;
/** A package with no types is taken as it is. */
const UNTYPED_MODULE = 7016;

const OPTIONS: ts.CompilerOptions = {
  ...COMPILER_OPTIONS,
  lib: ['lib.es2023.d.ts'],
  paths: { 'levee-mesh': [API_FILE] },
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noEmit: true,
};

/** What the library's objects hold as plain properties. */
const FIELDS = new Set(
  'length prototype constructor cause buffer byteLength byteOffset BYTES_PER_ELEMENT source flags global ignoreCase multiline sticky lastIndex index input groups'.split(
    ' ',
  ),
);

/** The standard library is most of the work, and the same for each application that this process checks. */
const standardFiles = new Map<string, ts.SourceFile | undefined>();

function declaredName(statement: ts.Statement): string {
  const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return (named as { name?: ts.Identifier }).name?.text ?? '';
}

function createProgram(path: string, target: Target): ts.Program {
  const boardFiles = declarationFiles(target);
  const host = ts.createCompilerHost(OPTIONS);
  // Comments are most of the standard library's text.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const readFile = host.readFile.bind(host);
  host.readFile = (name: string): string | undefined => {
    if (join(name) === ENTRY_FILE)
      return `import app from ${JSON.stringify(path)}; export const checked: import('levee-mesh').App = app;`;
    if (join(name) !== boardFiles[0]) return readFile(name);
    const { statements } = ts.createSourceFile(name, readFileSync(name, 'utf8'), ts.ScriptTarget.Latest, true);
    const kept = statements.filter((one: ts.Statement): boolean => !FIRMWARE_ONLY.test(declaredName(one)));
    return kept.map((one: ts.Statement): string => one.getText()).join('\n');
  };
  const getSourceFile = host.getSourceFile.bind(host);
  host.getSourceFile = (
    name: string,
    version: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined => {
    if (!join(name).startsWith(join(host.getDefaultLibLocation!()))) return getSourceFile(name, version);
    if (!standardFiles.has(name)) standardFiles.set(name, getSourceFile(name, version));
    return standardFiles.get(name);
  };
  return ts.createProgram([ENTRY_FILE, HOST_GLOBALS_FILE, ...boardFiles], OPTIONS, host);
}

/** The library's class for one of TypeScript's interfaces, such as `ReadonlyArray` or `MapConstructor`. */
function ownerOf(name: string, catalogue: Catalogue): string | undefined {
  const plain = name.replace(/^Readonly|Constructor$/g, '').replace(/^(Callable|Newable)(?=Function)/, '');
  return /\dArray$/.test(plain) ? `${CLASS_PREFIX}TypedArray` : catalogue.globals.get(plain);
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
  const has = (one: Member): boolean => one.name === name && [owner, `${CLASS_PREFIX}Object`].includes(one.owner);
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
function symbolOf(node: ts.Identifier, checker: ts.TypeChecker): ts.Symbol | undefined {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent);
  const isTaken =
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === node;
  return isTaken ? checker.getTypeAtLocation(parent.parent).getProperty(node.text) : checker.getSymbolAtLocation(node);
}

function inspect(program: ts.Program, files: readonly ts.SourceFile[], catalogue: Catalogue): Checked {
  const checker = program.getTypeChecker();
  const found = { declared: new Set<string>(), modules: [] as string[], passesMessages: false };
  const faults: string[] = [];
  const visit = (node: ts.Node): void => {
    if (!isUsedAsValue(node)) return;
    node.forEachChild(visit);
    if (!ts.isIdentifier(node)) return;
    const { parent, text } = node;
    const symbol = symbolOf(node, checker);
    const declaration = symbol?.valueDeclaration;
    if (declaration === undefined) return;
    const isCalled = ts.isCallExpression(parent) && parent.expression === node;
    if (
      !ts.isPropertyAccessExpression(parent) &&
      checker.getTypeOfSymbol(symbol!).symbol?.name === 'Message' &&
      node !== ts.getNameOfDeclaration(declaration)
    )
      found.passesMessages = true;
    if (program.isSourceFileDefaultLibrary(declaration.getSourceFile())) {
      const name = lacking(text, declaration, catalogue);
      if (name !== undefined)
        faults.push(`${placeOf(node)}: a board has no ${name}. Do without it, or write your own.`);
    } else if (
      declaration.getSourceFile().isDeclarationFile ||
      (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) !== 0
    ) {
      if (!ts.isPropertyAccessExpression(parent) || parent.expression === node) found.declared.add(text);
      if (text === 'require' && isCalled && ts.isStringLiteralLike(parent.arguments[0]))
        found.modules.push(parent.arguments[0].text);
    }
  };
  files.forEach(visit);
  if (faults.length > 0) throw new BundleError(faults.join('\n'));
  return found;
}

/** Throws a `BundleError` that names each fault's file and line. */
export function checkApp(path: string, target: Target, catalogue: Catalogue): Checked {
  const program = createProgram(path, target);
  const files = program
    .getSourceFiles()
    .filter(
      (file: ts.SourceFile): boolean =>
        !file.isDeclarationFile &&
        !program.isSourceFileFromExternalLibrary(file) &&
        ![ENTRY_FILE, API_FILE].includes(join(file.fileName)),
    );
  const faultsIn = (file: ts.SourceFile): ts.Diagnostic[] => {
    const unread = program.getSyntacticDiagnostics(file);
    return unread.length > 0
      ? [...unread]
      : program.getSemanticDiagnostics(file).filter(({ code }: ts.Diagnostic): boolean => code !== UNTYPED_MODULE);
  };
  failOnErrors(files.flatMap(faultsIn));
  if (faultsIn(program.getSourceFile(ENTRY_FILE)!).length > 0)
    throw new BundleError(
      `the default export of ${quote(relative('.', path))} is not an App. Write: export default (mesh: Mesh) => { ... }`,
    );
  return inspect(program, files, catalogue);
}
