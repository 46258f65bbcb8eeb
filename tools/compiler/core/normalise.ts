/** Rewrites constructs into the one form that later stages expect, and that both interpreters get right. */
import { freshName, localsOf, namesIn, substitute, writtenName } from './program.js';
import { declare, mapChildren, statementsOf } from './syntax.js';
import type { Rewritten } from './syntax.js';
import ts from './typescript.cjs';

const { factory } = ts;

function asBlock(statement: ts.Statement): ts.Statement {
  return ts.isBlock(statement) ? statement : factory.createBlock([statement], true);
}

/** On both boards the closures made in a `for (let ...)` share its variable. This gives each turn a copy for them. */
function loopBody(loop: ts.IterationStatement): ts.Statement {
  const counters = ts.isForStatement(loop) && loop.initializer !== undefined ? localsOf(loop.initializer) : [];
  const copies = new Map<string, ts.Identifier>();
  const redirect = (node: ts.Node): ts.Node => {
    if (!ts.isFunctionLike(node)) return mapChildren(node, redirect);
    for (const name of namesIn(node))
      if (counters.includes(name) && !copies.has(name)) copies.set(name, factory.createIdentifier(freshName(name)));
    return substitute(node, copies);
  };
  const body = redirect(asBlock(loop.statement)) as ts.Statement;
  const declarations = [...copies].map(([name, copy]: [string, ts.Identifier]): ts.Statement =>
    declare(copy.text, undefined, factory.createIdentifier(name)),
  );
  return copies.size === 0 ? body : factory.createBlock([...declarations, ...statementsOf(body)], true);
}

/** Splits each parameter property into a parameter and a field, since only the parameter gets a new name. */
function withFields(node: ts.ConstructorDeclaration): ts.ClassElement[] {
  const fields: ts.ClassElement[] = [];
  const parameters = node.parameters.map((parameter: ts.ParameterDeclaration): ts.ParameterDeclaration => {
    const { modifiers, name, type } = parameter;
    if (modifiers === undefined || !ts.isIdentifier(name)) return parameter;
    fields.push(factory.createPropertyDeclaration(undefined, writtenName(name.text), undefined, type, name));
    return factory.replaceModifiers(parameter, undefined);
  });
  return [...fields, factory.updateConstructorDeclaration(node, node.modifiers, parameters, node.body)];
}

export function normalise(node: ts.Node): Rewritten {
  if (ts.isIfStatement(node)) {
    const otherwise = node.elseStatement && asBlock(node.elseStatement);
    return factory.updateIfStatement(node, node.expression, asBlock(node.thenStatement), otherwise);
  }
  if (ts.isIterationStatement(node, false))
    return mapChildren(node, (child: ts.Node): ts.Node => (child === node.statement ? loopBody(node) : child));
  if (ts.isClassDeclaration(node)) {
    // Parameter properties are set before the other fields.
    const constructors = node.members.filter(ts.isConstructorDeclaration).flatMap(withFields);
    const others = node.members.filter((member: ts.ClassElement): boolean => !ts.isConstructorDeclaration(member));
    const { modifiers, name, typeParameters, heritageClauses } = node;
    return factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, [
      ...constructors,
      ...others,
    ]);
  }
  if (!ts.isVariableStatement(node)) return node;
  const { declarations, flags } = node.declarationList;
  return declarations.map((one: ts.VariableDeclaration): ts.Statement =>
    factory.createVariableStatement(
      node.modifiers,
      factory.createVariableDeclarationList([one], flags & ts.NodeFlags.BlockScoped),
    ),
  );
}
