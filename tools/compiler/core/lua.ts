/** Prints a program as Lua 5.3 for NodeMCU, whose integers have 32 bits. */
import * as tstl from 'typescript-to-lua';
import { spellOutCompound } from './compound.js';
import { numberOf } from './constants.js';
import { BundleError, failOnErrors } from './error.js';
import { TABLE, writePieces } from './lua-pieces.js';
import type { LuaText } from './lua-pieces.js';
import { slotsPlugin } from './lua-slots.js';
import type { Listing } from './names.js';
import { COMPILER_OPTIONS, declarationFiles } from './sources.js';
import { bare, contains, isOperation, print, rewrite } from './syntax.js';
import ts from './typescript.cjs';

const { SyntaxKind } = ts;

const FILE_NAME = '/bundle.ts';
const LEAST_INTEGER = -0x80000000;

const OPTIONS: tstl.CompilerOptions = {
  ...COMPILER_OPTIONS,
  luaTarget: tstl.LuaTarget.Lua53,
  // Only what the program uses is included, which for the portable subset is nothing.
  luaLibImport: tstl.LuaLibImportKind.Inline,
  noImplicitSelf: true,
  noHeader: true,
};

const integers: tstl.Plugin = {
  visitors: {
    [SyntaxKind.BinaryExpression]: (
      node: ts.BinaryExpression,
      context: tstl.TransformationContext,
    ): tstl.Expression => {
      const divides = contains(node.left, (one: ts.Node): boolean => isOperation(one, SyntaxKind.SlashToken));
      // Lua's integers wrap by themselves.
      if (isOperation(node, SyntaxKind.BarToken) && numberOf(node.right) === 0 && !divides)
        return context.transformExpression(node.left);
      const result = context.superTransformExpression(node);
      if (!isOperation(node, SyntaxKind.GreaterThanGreaterThanGreaterThanToken)) return result;
      // Lua's shift is unsigned already, and the mask that typescript-to-lua puts before it would be a float.
      const shift = result as tstl.BinaryExpression;
      const masked = (shift.left as tstl.ParenthesizedExpression).expression as tstl.BinaryExpression;
      return tstl.createBinaryExpression(masked.left, shift.right, shift.operator);
    },
    [SyntaxKind.PrefixUnaryExpression]: (
      node: ts.PrefixUnaryExpression,
      context: tstl.TransformationContext,
    ): tstl.Expression =>
      numberOf(bare(node)) === LEAST_INTEGER
        ? tstl.createBinaryExpression(
            tstl.createNumericLiteral(1),
            tstl.createNumericLiteral(31),
            tstl.SyntaxKind.BitwiseLeftShiftOperator,
          )
        : context.superTransformExpression(node),
  },
};

/** The text was made by the build, so a line of it says more than its number. */
function failOnLuaErrors(diagnostics: readonly ts.Diagnostic[], source: string): void {
  for (const { category, messageText, start, length } of diagnostics) {
    if (category !== ts.DiagnosticCategory.Error || start === undefined) continue;
    const excerpt = source.slice(start, start + (length ?? 0)).split('\n')[0];
    throw new BundleError(`Cannot turn "${excerpt}" into Lua: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  }
  failOnErrors(diagnostics);
}

function transpile(source: string, slots: tstl.Plugin, declarations: readonly string[]): string {
  const host = ts.createCompilerHost(OPTIONS);
  const readFile = host.readFile.bind(host);
  host.readFile = (name: string): string | undefined => (name === FILE_NAME ? source : readFile(name));
  const program = ts.createProgram([FILE_NAME, ...declarations], OPTIONS, host);
  let lua = '';
  const writeFile = (_: string, text: string): void => void (lua = text);
  failOnLuaErrors(new tstl.Transpiler().emit({ program, plugins: [integers, slots], writeFile }).diagnostics, source);
  return lua;
}

/** typescript-to-lua puts no line break in a string, and indents all but top-level statements. */
function compact(lua: string): string {
  const tighten = (text: string): string =>
    /^["']/.test(text) ? text : text.replace(/ (?=[=~<>+*/%&|,)}])|(?<=[=<>+*/%&|,({]) /g, '');
  const lines = lua.split('\n').map((line: string): string =>
    line
      .trim()
      .split(/("(?:[^"\\]|\\.)*")/)
      .map(tighten)
      .join(''),
  );
  return lines.filter((line: string): boolean => line !== '' && !line.startsWith('--')).join('\n');
}

/**
 * typescript-to-lua's helpers are locals of the chunk, which a function that is loaded alone would not see.
 */
function shareHelpers(lua: string): string {
  return lua.replace(
    /^-- Lua Library inline imports$[^]*^-- End of Lua Library inline imports$/m,
    (helpers: string): string => helpers.replace(/^local [\w, ]+$|^local /gm, ''),
  );
}

/** Prints ordinary TypeScript statement by statement, with `places` put for its top-level names. */
export function printLuaStatements(source: string, places: ReadonlyMap<string, string>): string[] {
  const lua = transpile(source, slotsPlugin(places), declarationFiles('nodemcu').slice(1));
  return lua
    .split(/^(?![ }]|end|--|$)/m)
    .map(compact)
    .filter((statement: string): boolean => statement !== '');
}

export function printForLua(listing: Listing, exported: readonly string[], readable: boolean): LuaText {
  const { names, types, globals, functions, start } = listing;
  const isPrivate = (name: string): boolean => !exported.includes(name);
  const callable = functions
    .map((one: ts.Statement): string => (one as ts.FunctionDeclaration).name!.text)
    .filter(isPrivate);
  const slots = [...new Set([...callable, ...names.filter(isPrivate)])];
  const places = new Map(exported.map((name: string): [string, string] => [name, `${TABLE}.${name}`]));
  slots.forEach((name: string, i: number): unknown =>
    places.set(name, `${TABLE}[${i + 1}]${readable ? `--[[${name}]]` : ''}`),
  );

  const ambient = globals.map((one: ts.Statement): string => `declare ${print(one)}`);
  const code = [...functions, ...start].map((one: ts.Statement): string => print(rewrite(one, spellOutCompound)));
  const source = [...types.map(print), ...ambient, ...code].join('\n');
  const lua = shareHelpers(transpile(source, slotsPlugin(places), declarationFiles('nodemcu')));
  const definitions: string[] = [];
  const rest = lua.replace(
    /^_\[(\d+)\]\S* = function.*\n(?:(?: .*)?\n)*end\n/gm,
    (text: string, slot: string): string => {
      if (Number(slot) > callable.length) return text;
      definitions[Number(slot) - 1] = text;
      return '';
    },
  );
  const finish = (text: string): string => (readable ? text : `${compact(text)}\n`);
  return writePieces({ slots: slots.length, definitions: definitions.map(finish), start: finish(rest) });
}
