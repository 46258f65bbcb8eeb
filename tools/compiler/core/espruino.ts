/** Prints a program as the JavaScript that Espruino runs best. */
import { minify_sync } from 'terser';
import type { MinifyOptions } from 'terser';
import { cheapenComparison } from './comparisons.js';
import { spellOutCompound } from './compound.js';
import { BundleError, placeOf } from './error.js';
import type { Listing } from './names.js';
import { print, rewrite } from './syntax.js';
import { templateAsSum } from './templates.js';
import ts from './typescript.cjs';

/**
 * ES5 has none of the newer syntax that Espruino lacks, and declares with `var`, which spares Espruino a scope for each block.
 */
const LOWERING = { target: 'ES5', ignoreDeprecations: '6.0', alwaysStrict: false, useDefineForClassFields: false };

/**
 * No step moves a declaration, since Espruino hoists nothing. None turns an `if` into an expression or drops its braces,
 * since Espruino skips a block by counting braces, and anything else by parsing it.
 */
const SHORTENING: MinifyOptions = {
  ecma: 5,
  compress: {
    defaults: false,
    collapse_vars: true,
    join_vars: true,
    loops: true,
    unused: true,
    passes: 2,
  },
  // Espruino reads 1e3 as a float.
  format: { keep_numbers: true, braces: true },
};

/**
 * Each use of a built-in class or method looks the class and its ancestors up among the globals, where they are added
 * when first used. Using them before anything is declared puts them at the head of that list. With the native
 * library no frame needs one.
 */
const BUILT_INS =
  'Object.prototype;new Uint8Array(1).fill(0);ArrayBuffer.prototype;Int16Array.prototype;Int32Array.prototype;';

/** In place of TypeScript's helper, which needs hoisting and `Array.prototype.slice`. `to` is always a new array. */
const SPREAD =
  'function __spreadArray(to, from) { for (var i = 0; i < from.length; i++) to.push(from[i]); return to; }';

function refuseJumps(node: ts.Node): ts.Node {
  if (ts.isLabeledStatement(node))
    throw new BundleError(`${placeOf(node)}: Espruino has no labels. Use a function and return.`);
  if (ts.isCaseBlock(node) && node.clauses.slice(0, -1).some(ts.isDefaultClause))
    throw new BundleError(`${placeOf(node)}: Espruino takes no case after default. Put default last.`);
  return node;
}

function prepare(node: ts.Node): ts.Node {
  return cheapenComparison(templateAsSum(refuseJumps(node)));
}

function hoistFunctions(node: ts.Node): ts.Node {
  if (!ts.isBlock(node) || !node.statements.some(ts.isFunctionDeclaration)) return node;
  const others = node.statements.filter((one: ts.Statement): boolean => !ts.isFunctionDeclaration(one));
  return ts.factory.updateBlock(node, [...node.statements.filter(ts.isFunctionDeclaration), ...others]);
}

function lower(source: string): string {
  const compilerOptions = ts.convertCompilerOptionsFromJson(LOWERING, '.').options;
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  return outputText.replace('"use strict";', '').replace(/^var __spreadArray = [^]*?^};$/m, SPREAD);
}

/** This comes last: lowering calls functions above their declaration, and shortening makes `x += y` of `x = x + y`. */
function mend(code: string): string {
  const { statements } = ts.createSourceFile('bundle.js', code, ts.ScriptTarget.Latest);
  return statements
    .map((one: ts.Statement): string => print(rewrite(rewrite(one, spellOutCompound), hoistFunctions)))
    .join('\n');
}

/** Some builds of Espruino count characters and others bytes. An escaped byte is one on all of them, as it is on Lua. */
function spellInBytes(code: string): string {
  return code.replace(/\P{ASCII}+/gu, (text: string): string =>
    Buffer.from(text).toString('hex').replace(/../g, '\\x$&'),
  );
}

export function printForEspruino({ names, functions, start }: Listing, readable: boolean, native: boolean): string {
  const terse = (code: string, options: MinifyOptions): string =>
    readable ? code : (minify_sync(code, options).code ?? '');
  const source = [...functions, ...start].map((one: ts.Statement): string => print(rewrite(one, prepare))).join('\n');
  const code = terse(mend(terse(lower(source), SHORTENING)), { ...SHORTENING, compress: false });
  // Espruino searches its globals in the order of their first declaration.
  return `${native ? '' : BUILT_INS}${names.length === 0 ? '' : `var ${names.join(',')};`}\n${spellInBytes(code)}\n`;
}
