/** Joins the modules of a program into one scope, and puts constants and enum members in place of their names. */
import { join, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';
import { constantOf, literal } from './constants.js';
import { BundleError, placeOf } from './error.js';
import { normalise } from './normalise.js';
import { additions, foldExpression, integerTests } from './optimise/fold-expression.js';
import { isSmallEnoughForStart } from './optimise/inline-body.js';
import { freshName, hoistGlobals } from './program.js';
import type { Program } from './program.js';
import { isOperation, mapChildren } from './syntax.js';
import type { Rewritten } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SymbolFlags, SyntaxKind } = ts;

const EQUALITIES = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken];
/** Where every number is a 32-bit integer. */
const CORE = join(PACKAGE_ROOT, 'src', 'core', sep);

const DECLARED =
  SymbolFlags.Variable |
  SymbolFlags.Function |
  SymbolFlags.Class |
  SymbolFlags.Interface |
  SymbolFlags.Enum |
  SymbolFlags.TypeAlias;

function isAmbient(declaration: ts.Declaration): boolean {
  const flags = ts.getCombinedModifierFlags(declaration);
  return declaration.getSourceFile().isDeclarationFile || (flags & ts.ModifierFlags.Ambient) !== 0;
}

class Linker {
  readonly program: Program = {
    functions: new Map(),
    globals: new Map(),
    start: [],
    types: [],
    exported: new Map(),
    owners: new Map(),
    fieldTypes: new Map(),
    spendsBytes: false,
    copiesIntoStart: isSmallEnoughForStart,
  };
  /** By declaration, since a parameter property has two symbols. */
  private readonly names = new Map<ts.Declaration, string>();
  private readonly constants = new Map<string, ts.Expression>();
  private readonly linked = new Set<ts.SourceFile>();
  private readonly typed = new Set<ts.SourceFile>();

  constructor(private readonly checker: ts.TypeChecker) {}

  addModule(file: ts.SourceFile): void {
    if (this.linked.has(file)) return;
    this.linked.add(file);
    for (const statement of file.statements)
      if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) this.addImported(statement);
    for (const statement of file.statements) this.addStatement(statement);
  }

  keepExports(file: ts.SourceFile): void {
    const module = this.checker.getSymbolAtLocation(file);
    for (const symbol of module === undefined ? [] : this.checker.getExportsOfModule(module)) {
      const name = this.nameFor(symbol);
      if (name !== undefined) this.program.exported.set(name, symbol.name);
    }
  }

  private addImported(statement: ts.ImportDeclaration | ts.ExportDeclaration): void {
    const { moduleSpecifier } = statement;
    const file = moduleSpecifier && this.checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
    if (file === undefined || !ts.isSourceFile(file)) return;
    const typesOnly = ts.isImportDeclaration(statement)
      ? statement.importClause?.phaseModifier === SyntaxKind.TypeKeyword
      : statement.isTypeOnly;
    if (typesOnly) this.addTypes(file);
    else if (!file.isDeclarationFile) this.addModule(file);
    else
      throw new BundleError(
        `${placeOf(statement)}: only TypeScript sources can go into a bundle, and this module is compiled. Import its source.`,
      );
  }

  /** A module that is imported only for its types must not run. */
  private addTypes(file: ts.SourceFile): void {
    if (this.typed.has(file) || file.isDeclarationFile) return;
    this.typed.add(file);
    for (const statement of file.statements)
      if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement))
        this.program.types.push(this.visit(statement) as ts.Statement);
  }

  private addStatement(statement: ts.Statement): void {
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return;
    if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement))
      return this.addTypes(statement.getSourceFile());
    const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
    const has = (kind: ts.SyntaxKind): boolean => modifiers.some((one: ts.Modifier): boolean => one.kind === kind);
    const ambient = has(SyntaxKind.DeclareKeyword);
    if (
      ts.isExportAssignment(statement) ||
      has(SyntaxKind.DefaultKeyword) ||
      (ts.isModuleDeclaration(statement) && !ambient)
    )
      throw new BundleError(`${placeOf(statement)}: a bundle takes no default export or namespace. Use named exports.`);
    for (const linked of [this.visit(statement)].flat() as ts.Statement[]) {
      if (ambient) this.program.types.push(linked);
      else if (!ts.isFunctionDeclaration(linked)) this.addToStart(linked);
      else if (linked.name !== undefined && linked.body !== undefined)
        this.program.functions.set(linked.name.text, linked);
    }
  }

  private addToStart(statement: ts.Statement): void {
    this.program.start.push(statement);
    if (!ts.isVariableStatement(statement) || (statement.declarationList.flags & ts.NodeFlags.Const) === 0) return;
    const [{ name, initializer }] = statement.declarationList.declarations;
    if (ts.isIdentifier(name) && initializer && constantOf(initializer)) this.constants.set(name.text, initializer);
  }

  private resolve(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    if (symbol === undefined) return undefined;
    const own = this.checker.getExportSymbolOfSymbol(symbol);
    return (own.flags & SymbolFlags.Alias) === 0 ? own : this.checker.getAliasedSymbol(own);
  }

  private nameFor(alias: ts.Symbol | undefined): string | undefined {
    const symbol = this.resolve(alias);
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || (symbol.flags & DECLARED) === 0 || symbol.name === 'this') return undefined;
    if (isAmbient(declaration)) return undefined;
    if (!this.names.has(declaration)) this.names.set(declaration, freshName(symbol.name));
    return this.names.get(declaration);
  }

  private reference(symbol: ts.Symbol | undefined, written: string): ts.Expression {
    const name = this.nameFor(symbol) ?? written;
    return this.constants.get(name) ?? factory.createIdentifier(name);
  }

  /** A variable that moves to the top level, away from its first value, has to state its type. */
  private typeOf(name: ts.Node, declared?: ts.Type): ts.TypeNode | undefined {
    const type = this.checker.getBaseTypeOfLiteralType(declared ?? this.checker.getTypeAtLocation(name));
    const link = (node: ts.Node): ts.Node =>
      ts.isIdentifier(node)
        ? factory.createIdentifier(this.nameFor((node as { symbol?: ts.Symbol }).symbol) ?? node.text)
        : mapChildren(node, link);
    const node = this.checker.typeToTypeNode(type, undefined, ts.NodeBuilderFlags.NoTruncation);
    return node && (link(node) as ts.TypeNode);
  }

  private isNumber(node: ts.Node): boolean {
    return (this.checker.getTypeAtLocation(node).flags & ts.TypeFlags.NumberLike) !== 0;
  }

  private readonly visit = (node: ts.Node): Rewritten => {
    const { checker } = this;
    if (node.kind === SyntaxKind.ExportKeyword) return undefined;
    if (ts.isIdentifier(node)) {
      const { parent } = node;
      const symbol =
        ts.isParameter(parent) && parent.name === node && ts.isParameterPropertyDeclaration(parent, parent.parent)
          ? checker.getSymbolsOfParameterPropertyDeclaration(parent, node.text)[0]
          : checker.getSymbolAtLocation(node);
      const isValue = ts.findAncestor(node, ts.isTypeQueryNode) === undefined;
      return isValue ? this.reference(symbol, node.text) : factory.createIdentifier(this.nameFor(symbol) ?? node.text);
    }
    if (ts.isShorthandPropertyAssignment(node)) {
      const value = this.reference(checker.getShorthandAssignmentValueSymbol(node), node.name.text);
      return factory.createPropertyAssignment(node.name.text, value);
    }
    if (ts.isPropertyAccessExpression(node)) {
      const symbol = this.resolve(checker.getSymbolAtLocation(node));
      const declaration = symbol?.valueDeclaration;
      if (declaration && ts.isEnumMember(declaration)) return literal(checker.getConstantValue(declaration));
      if (this.nameFor(symbol) !== undefined) return this.reference(symbol, node.name.text);
    }
    if (ts.isTypeReferenceNode(node) && this.isNumber(node))
      return factory.createKeywordTypeNode(SyntaxKind.NumberKeyword);
    if (isOperation(node, SyntaxKind.PlusToken) && this.isNumber(node)) additions.add(node.operatorToken);
    if (isOperation(node, ...EQUALITIES) && this.isInteger(node.left) && this.isInteger(node.right))
      integerTests.add(node.operatorToken);
    return this.complete(node, mapChildren(node, this.visit));
  };

  private isInteger(node: ts.Expression): boolean {
    const { checker } = this;
    const isCore = join(node.getSourceFile().fileName).startsWith(CORE);
    return isCore && checker.isTypeAssignableTo(checker.getTypeAtLocation(node), checker.getNumberType());
  }

  /** A literal's fields become variables too, if it is erased. */
  private noteFields(record: ts.ObjectLiteralExpression): void {
    const { checker } = this;
    const expected = checker.getContextualType(record)?.getNonNullableType();
    const typeOfField = (name: string): ts.TypeNode | undefined => {
      const field = expected?.getProperty(name) ?? checker.getTypeAtLocation(record).getProperty(name);
      return field && this.typeOf(record, checker.getTypeOfSymbol(field));
    };
    this.program.fieldTypes.set(record, typeOfField);
  }

  private complete(written: ts.Node, node: ts.Node): Rewritten {
    if (ts.isObjectLiteralExpression(written)) this.noteFields(written);
    if (ts.isBindingElement(node) && ts.isBindingElement(written) && ts.isObjectBindingPattern(written.parent)) {
      const property = node.dotDotDotToken
        ? undefined
        : (node.propertyName ?? factory.createIdentifier(written.name.getText()));
      return factory.updateBindingElement(node, node.dotDotDotToken, property, node.name, node.initializer);
    }
    if (ts.isVariableDeclaration(node) && node.type === undefined && node.initializer && ts.isIdentifier(node.name)) {
      const type = this.typeOf((written as ts.VariableDeclaration).name);
      return factory.updateVariableDeclaration(node, node.name, undefined, type, node.initializer);
    }
    if (ts.isPropertyDeclaration(node) && node.type === undefined) {
      const type = this.typeOf((written as ts.PropertyDeclaration).name);
      return factory.updatePropertyDeclaration(node, node.modifiers, node.name, undefined, type, node.initializer);
    }
    return ts.isExpression(node) ? foldExpression(node) : normalise(node);
  }
}

export function link(sources: ts.Program): Program {
  const entry = sources.getSourceFile(sources.getRootFileNames()[0]);
  if (entry === undefined) throw new BundleError(`${sources.getRootFileNames()[0]} is not a TypeScript file.`);
  const linker = new Linker(sources.getTypeChecker());
  linker.addModule(entry);
  linker.keepExports(entry);
  hoistGlobals(linker.program);
  return linker.program;
}
