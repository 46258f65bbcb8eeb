/** Replaces each variable or parameter that only ever holds one constant, or one other variable, by what it holds. */
import { constantOf, literal } from '../constants.js';
import { changeCodeWith, mentionsIn, nameOf, substitute } from '../program.js';
import type { Program } from '../program.js';
import { bare, isOperation, print, rewrite, statementsOf } from '../syntax.js';
import type { Rewritten } from '../syntax.js';
import ts from '../typescript.cjs';
import { bornAt } from './births.js';
import type { Usage } from './usage.js';

const { factory, SyntaxKind } = ts;

/** A string this short takes about as much text as a variable for it would. */
const COPIED_CHARACTERS = 5;

function assignmentIn(statement: ts.Node): [string, ts.Expression] | undefined {
  if (!ts.isExpressionStatement(statement) || !isOperation(statement.expression, SyntaxKind.EqualsToken))
    return undefined;
  const name = nameOf(statement.expression.left);
  return name === undefined ? undefined : [name, statement.expression.right];
}

/** Follows chains, so that no value names a variable that is itself replaced. */
function replaceAll(program: Program, values: Map<string, ts.Expression>): boolean {
  for (const [name, first] of values) {
    let value = first;
    for (let next; (next = values.get(nameOf(bare(value)) ?? ''));) value = next;
    values.set(name, value);
  }
  const dropDefinition = (node: ts.Node): Rewritten => {
    const name = ts.isVariableStatement(node)
      ? nameOf(node.declarationList.declarations[0].name)
      : assignmentIn(node)?.[0];
    return values.has(name ?? '') ? [] : node;
  };
  if (values.size > 0)
    changeCodeWith(
      program,
      (name: string): boolean => values.has(name),
      (code: ts.Node): ts.Node => substitute(rewrite(code, dropDefinition), values),
    );
  return values.size > 0;
}

/** Globals that get their last value in `start`, before any code that could read them has run: the wiring of parts. */
export function propagateGlobals(usage: Usage): boolean {
  const { program } = usage;
  const writesLeft = new Map<string, number>();
  for (const name of program.globals.keys())
    if (!program.exported.has(name)) writesLeft.set(name, usage.of(name).writes);
  const values = new Map<string, ts.Expression>();
  for (const [name, writes] of writesLeft) if (writes === 0) values.set(name, literal(undefined));
  const isSettled = (name: string, value: ts.Node): boolean =>
    ts.isStringLiteral(value)
      ? value.text.length <= COPIED_CHARACTERS || usage.of(name).reads === 1
      : constantOf(value) !== undefined || writesLeft.get(nameOf(value) ?? '') === 0;
  /** In a branch only what is born there counts, since anything else may be read when the branch was not taken. */
  const follow = (statements: readonly ts.Statement[], isBranch: boolean): void => {
    const [born, maybeRead, earlierEffects] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const writesHere = new Map<string, number>();
    const noteReads = (code: ts.Node | undefined): void => {
      for (const name of code === undefined ? [] : mentionsIn(code)) {
        if (maybeRead.has(name)) continue;
        maybeRead.add(name);
        noteReads(program.functions.get(name));
      }
    };
    for (const statement of statements) {
      const [name, value] = assignmentIn(statement) ?? [];
      noteReads(value ?? statement);
      born.add(bornAt(statement) ?? '');
      if (ts.isIfStatement(statement))
        for (const branch of [statement.thenStatement, statement.elseStatement]) follow(statementsOf(branch), true);
      if (name === undefined || value === undefined || !writesLeft.has(name)) continue;
      if (!usage.isPure(value)) earlierEffects.add(name);
      writesHere.set(name, (writesHere.get(name) ?? 0) + 1);
      const isLast = writesHere.get(name) === usage.of(name).writes;
      const isUnseen = !maybeRead.has(name) && (!isBranch || born.has(program.owners.get(name) ?? name));
      if (isLast && isUnseen && !earlierEffects.has(name) && isSettled(name, bare(value))) values.set(name, value);
      writesLeft.set(name, (writesLeft.get(name) ?? 0) - 1);
    }
  };
  follow(program.start, false);
  return replaceAll(program, values);
}

function isFixedValue(value: ts.Expression, usage: Usage): boolean {
  const name = nameOf(bare(value));
  return name === undefined ? constantOf(value) !== undefined : usage.isFixed(name);
}

export function propagateLocals(usage: Usage): boolean {
  const values = new Map<string, ts.Expression>();
  const collect = (node: ts.Node): void => {
    node.forEachChild(collect);
    if (!ts.isVariableStatement(node)) return;
    const [{ name, initializer }] = node.declarationList.declarations;
    if (ts.isIdentifier(name) && initializer && usage.isFixed(name.text) && isFixedValue(initializer, usage))
      values.set(name.text, initializer);
  };
  for (const code of usage.program.functions.values()) collect(code);
  return replaceAll(usage.program, values);
}

/** Drops the parameters that are never read, and those for which every caller passes the same thing. */
export function propagateArguments(usage: Usage): boolean {
  const { program } = usage;
  const values = new Map<string, ts.Expression>();
  const dropped = new Map<string, Set<number>>();
  for (const callee of program.functions.keys()) {
    for (const [i, parameter] of usage.closedFunction(callee)?.parameters.entries() ?? []) {
      const name = nameOf(parameter.name) ?? '';
      const passed = usage
        .of(callee)
        .calls.map((one: ts.CallExpression): ts.Expression => one.arguments.at(i) ?? literal(undefined));
      if (passed.length === 0 || !usage.isFixed(name)) continue;
      const isGlobal = (value: ts.Expression): boolean =>
        constantOf(value) !== undefined || program.globals.has(nameOf(bare(value)) ?? '');
      const same = passed.every(isGlobal) && isFixedValue(passed[0], usage) && new Set(passed.map(print)).size === 1;
      if (same) values.set(name, passed[0]);
      if (same || (usage.of(name).reads === 0 && passed.every(usage.isPure.bind(usage))))
        dropped.set(callee, (dropped.get(callee) ?? new Set<number>()).add(i));
    }
  }
  const without = <T>(list: readonly T[], callee: ts.Node | undefined): readonly T[] => {
    const gone = dropped.get(nameOf(callee) ?? '');
    return gone === undefined ? list : list.filter((_: T, i: number): boolean => !gone.has(i));
  };
  const shorten = (node: ts.Node): ts.Node => {
    if (ts.isCallExpression(node) && dropped.has(nameOf(node.expression) ?? ''))
      return factory.updateCallExpression(
        node,
        node.expression,
        node.typeArguments,
        without(node.arguments, node.expression),
      );
    if (!ts.isFunctionDeclaration(node)) return node;
    const { modifiers, asteriskToken, name, typeParameters, parameters, type, body } = node;
    return factory.updateFunctionDeclaration(
      node,
      modifiers,
      asteriskToken,
      name,
      typeParameters,
      without(parameters, name),
      type,
      body,
    );
  };
  return (
    dropped.size > 0 &&
    changeCodeWith(
      program,
      (name: string): boolean => dropped.has(name),
      (code: ts.Node): ts.Node => substitute(rewrite(code, shorten), values),
    )
  );
}
