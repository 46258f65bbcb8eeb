/** One object that exists once, as the variables and functions that will stand for it. */
import { copyOf, freshName, nameOf, writtenName } from '../program.js';
import type { Program } from '../program.js';
import { assign, call, mapChildren } from '../syntax.js';
import ts from '../typescript.cjs';

const { factory, SyntaxKind } = ts;

export type Site = ts.NewExpression | ts.ObjectLiteralExpression;

/** A class and then its ancestors. */
export type Lineage = readonly ts.ClassDeclaration[];

function isPlainMember(member: ts.ClassElement): boolean {
  if (ts.isConstructorDeclaration(member)) return true;
  if (!ts.isMethodDeclaration(member) && !ts.isPropertyDeclaration(member)) return false;
  return ts.isMemberName(member.name) && (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) === 0;
}

/** Undefined if a class in it is not the program's own, or has accessors or static members. */
export function lineageOf(name: ts.Node, classes: ReadonlyMap<string, ts.ClassDeclaration>): Lineage | undefined {
  const declaration = classes.get(nameOf(name) ?? '');
  if (declaration === undefined || !declaration.members.every(isPlainMember)) return undefined;
  const base = declaration.heritageClauses?.find(
    ({ token }: ts.HeritageClause): boolean => token === SyntaxKind.ExtendsKeyword,
  );
  const ancestors = base === undefined ? [] : lineageOf(base.types[0].expression, classes);
  return ancestors && [declaration, ...ancestors];
}

function memberName({ name }: ts.NamedDeclaration): string {
  return name !== undefined && ts.isMemberName(name) ? writtenName(name.text) : '';
}

function constructorOf({ members }: ts.ClassDeclaration): ts.ConstructorDeclaration | undefined {
  return members.findLast(ts.isConstructorDeclaration);
}

function isSuperCall(node: ts.Node): node is ts.CallExpression & { _: 0 } {
  return ts.isCallExpression(node) && node.expression.kind === SyntaxKind.SuperKeyword;
}

export class Instance {
  readonly label: string;
  /** The global that stands for `this`. */
  readonly self: string;
  private readonly fields = new Map<string, string>();
  private readonly methods = new Map<ts.Node, string>();

  /** An object literal has an empty lineage. */
  constructor(
    private readonly program: Program,
    readonly site: Site,
    readonly lineage: Lineage,
  ) {
    this.label = lineage.length === 0 ? 'object' : memberName(lineage[0]);
    this.self = freshName(this.label);
  }

  /** The global that holds a field. */
  field(name: string): string {
    let global = this.fields.get(name);
    if (global === undefined) {
      global = this.nameMember(name);
      this.fields.set(name, global);
      this.program.owners.set(global, this.self);
      this.program.globals.set(global, this.typeOfField(name));
    }
    return global;
  }

  /** The function for a method, which is looked for from `depth` classes up. */
  method(name: string, depth: number = 0): string | undefined {
    if (depth === this.lineage.length) return undefined;
    const method = this.lineage[depth].members
      .filter(ts.isMethodDeclaration)
      .find((member: ts.MethodDeclaration): boolean => memberName(member) === name && member.body !== undefined);
    if (method === undefined) return this.method(name, depth + 1);
    return (
      this.methods.get(method) ?? this.lower(method, name, depth, method.parameters, method.body?.statements ?? [])
    );
  }

  /** The function that sets the fields of the class at `depth`, after those of its ancestors. */
  initialiser(depth: number = 0): string {
    const declaration = this.lineage[depth];
    const known = this.methods.get(declaration);
    if (known !== undefined) return known;
    const own = constructorOf(declaration);
    const parameters = this.lineage.slice(depth).map(constructorOf).find(Boolean)?.parameters ?? [];
    const body = [...(own?.body?.statements ?? [])];
    if (own === undefined && depth + 1 < this.lineage.length) {
      const passed = parameters.map(({ name }: ts.ParameterDeclaration): ts.Expression => name as ts.Identifier);
      body.push(factory.createExpressionStatement(factory.createCallExpression(factory.createSuper(), [], passed)));
    }
    const fields: ts.Statement[] = [];
    for (const member of declaration.members.filter(ts.isPropertyDeclaration))
      if (member.initializer !== undefined) fields.push(assign(this.field(memberName(member)), member.initializer));
    const superAt = body.findIndex(
      (one: ts.Statement): boolean => ts.isExpressionStatement(one) && isSuperCall(one.expression),
    );
    body.splice(superAt + 1, 0, ...fields);
    return this.lower(declaration, 'new', depth, parameters, body);
  }

  private nameMember(member: string): string {
    return freshName(`${this.label}_${member.replace('#', '_')}`);
  }

  private typeOfField(name: string): ts.TypeNode | undefined {
    if (this.lineage.length === 0) return this.program.fieldTypes.get(ts.getOriginalNode(this.site))?.(name);
    return this.lineage
      .flatMap(({ members }: ts.ClassDeclaration): ts.PropertyDeclaration[] => members.filter(ts.isPropertyDeclaration))
      .find((field: ts.PropertyDeclaration): boolean => memberName(field) === name)?.type;
  }

  private lower(
    member: ts.MethodDeclaration | ts.ClassDeclaration,
    written: string,
    depth: number,
    parameters: readonly ts.ParameterDeclaration[],
    body: readonly ts.Statement[],
  ): string {
    const name = this.nameMember(written);
    this.methods.set(member, name);
    const method = ts.isMethodDeclaration(member) ? member : undefined;
    const declaration = factory.createFunctionDeclaration(
      method?.modifiers?.filter(({ kind }: ts.ModifierLike): boolean => kind === SyntaxKind.AsyncKeyword),
      method?.asteriskToken,
      name,
      undefined,
      parameters,
      method?.type,
      factory.createBlock(body, true),
    );
    const bound = mapChildren(declaration, (child: ts.Node): ts.Node => this.bind(child, depth));
    this.program.functions.set(name, ts.setOriginalNode(copyOf(bound), member));
    return name;
  }

  /** Resolves `this` and `super`. */
  private bind(code: ts.Node, depth: number): ts.Node {
    if (code.kind === SyntaxKind.ThisKeyword) return factory.createIdentifier(this.self);
    if (ts.isClassLike(code) || (ts.isFunctionLike(code) && !ts.isArrowFunction(code))) return code;
    const node = mapChildren(code, (child: ts.Node): ts.Node => this.bind(child, depth));
    if (isSuperCall(node)) return call(this.initialiser(depth + 1), node.arguments);
    if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== SyntaxKind.SuperKeyword) return node;
    return factory.createIdentifier(this.method(node.name.text, depth + 1) ?? 'undefined');
  }
}
