/** Rewrites newer JavaScript as ES5. TypeScript does the work, but for a few forms that it would get wrong or make large. */
import type * as js from 'acorn';
import ts from '../core/typescript.cjs';
import { HIDDEN, keyOf } from './program.js';
import { dottedName, nameOfMember, walk } from './syntax.js';

const OPTIONS = { target: 'ES5', ignoreDeprecations: '6.0', alwaysStrict: false, useDefineForClassFields: false };

/** `walksAnything` lets `for...of` and spreading take more than arrays. */
export function toEs5(code: string, walksAnything: boolean): string {
  const json = { ...OPTIONS, downlevelIteration: walksAnything };
  const compilerOptions = ts.convertCompilerOptionsFromJson(json, '.').options;
  // As TypeScript, `a << b >> (c)` would be read as a call with type arguments.
  return ts.transpileModule(code, { compilerOptions, fileName: 'program.js' }).outputText;
}

/** Text to put in the place of the code from `from` up to `to`. */
type Edit = readonly [from: number, to: number, text: string];

/** `#name` becomes a hidden property, where TypeScript would take a `WeakMap` for each. */
function hidePrivateNames(program: js.Program, code: string): Edit[] {
  const edits: Edit[] = [];
  const classes: js.ClassBody[] = [];
  const declares = (body: js.ClassBody, { name, start }: js.PrivateIdentifier): boolean =>
    body.start <= start &&
    start < body.end &&
    body.body.some(
      (one: js.AnyNode): boolean => 'key' in one && one.key.type === 'PrivateIdentifier' && one.key.name === name,
    );
  walk(program, (node: js.AnyNode, parent?: js.AnyNode): void => {
    if (node.type === 'ClassBody') classes.push(node);
    if (node.type !== 'PrivateIdentifier') return;
    const owner = classes.findLastIndex((body: js.ClassBody): boolean => declares(body, node));
    const name = JSON.stringify(`${HIDDEN}${owner}${node.name}`);
    if (parent?.type !== 'MemberExpression') edits.push([node.start, node.end, name]);
    else edits.push([parent.optional ? node.start : code.lastIndexOf('.', node.start), node.end, `[${name}]`]);
  });
  return edits;
}

/** TypeScript rewrites `super.name` as a property of the base class's prototype, so with this taken off, that is left. */
const HOME = '.__leveeHome';

/** TypeScript gives `super.name()` its `this`, but would run a getter or a setter on the prototype. */
function redirectSuper(program: js.Program): Edit[] {
  const edits: Edit[] = [];
  walk(program, (node: js.AnyNode, parent?: js.AnyNode): void => {
    if (node.type !== 'MemberExpression' || node.object.type !== 'Super') return;
    if (parent?.type === 'CallExpression' && parent.callee === node) return;
    const [opening, closing] = [`(__inherited(this, super${HOME}, (`, ')).value)'];
    const name = nameOfMember(node);
    if (name !== undefined) edits.push([node.start, node.end, opening + JSON.stringify(keyOf(name)) + closing]);
    else edits.push([node.start, node.property.start, opening], [node.property.end, node.end, closing]);
  });
  return edits;
}

/** A class keeps its variable's name, and a field with no value its place among the object's keys. */
function completeClasses(program: js.Program): Edit[] {
  const edits: Edit[] = [];
  walk(program, (node: js.AnyNode): void => {
    if (
      node.type === 'VariableDeclarator' &&
      node.id.type === 'Identifier' &&
      node.init?.type === 'ClassExpression' &&
      !node.init.id
    ) {
      const at = node.init.start + 'class'.length;
      edits.push([at, at, ` ${node.id.name}`]);
    }
    if (node.type === 'PropertyDefinition' && !node.value && !node.computed)
      edits.push([node.key.end, node.key.end, ' = void 0']);
  });
  return edits;
}

/**
 * TypeScript wraps each `for...of` in two `try`s, to tell an iterator that the loop has ended early. Only an iterator of
 * the program's own can care, so a program with none gets plain loops.
 */
function simplifyLoops(program: js.Program, code: string): Edit[] {
  const edits: Edit[] = [];
  let hasOwnIterators = false;
  walk(program, (node: js.AnyNode): void => {
    if (('generator' in node && node.generator) || dottedName(node) === 'Symbol.iterator') hasOwnIterators = true;
    if (node.type !== 'ForOfStatement' || node.await) return;
    const { left, body } = node;
    const cursor = `__cursor${edits.length}`;
    // The target moves into the body as text, so it must hold nothing that is itself rewritten.
    const target = code.slice(left.start, left.end);
    if (/#|\b(of|class|super)\b/.test(target)) return;
    const take = left.type === 'VariableDeclaration' ? `${target} = ${cursor}.value` : `(${target} = ${cursor}.value)`;
    const opening = code.indexOf('of', left.end) + 2;
    edits.push([left.start, opening, `var ${cursor} = __iterate(`]);
    edits.push([code.lastIndexOf(')', body.start - 1), body.start, `); __step(${cursor}); ) { ${take}; `]);
    edits.push([body.end, body.end, ' }']);
  });
  return hasOwnIterators ? [] : edits;
}

export function applicationToEs5(program: js.Program, code: string): string {
  const edits = [
    ...hidePrivateNames(program, code),
    ...redirectSuper(program),
    ...completeClasses(program),
    ...simplifyLoops(program, code),
  ];
  let [result, done] = ['', 0];
  for (const [from, to, text] of edits.sort((a: Edit, b: Edit): number => a[0] - b[0])) {
    result += code.slice(done, from) + text;
    done = to;
  }
  return toEs5(result + code.slice(done), true).replaceAll(HOME, '');
}
