/** Prints a program as Lua 5.3 for NodeMCU, whose integers have 32 bits. */
import ts from 'typescript';
import * as tstl from 'typescript-to-lua';
import { spellOutCompound } from './compound.js';
import { numberOf } from './constants.js';
import { BundleError, failOnErrors } from './error.js';
import type { Listing } from './names.js';
import { COMPILER_OPTIONS, declarationFiles } from './sources.js';
import { bare, contains, isOperation, print, rewrite } from './syntax.js';

const { SyntaxKind } = ts;

const FILE_NAME = '/bundle.ts';
/** NodeMCU holds a chunk's text and the compiler's work in the heap beside the result, so a piece is kept small. */
const PIECE_BYTES = 4096;
/** Top-level names live in a table of their own: a chunk has only 200 locals, and pieces cannot share them. */
const ENVIRONMENT = 'setmetatable({},{__index=_G})';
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

function transpile(source: string): string {
  const host = ts.createCompilerHost(OPTIONS);
  const readFile = host.readFile.bind(host);
  host.readFile = (name: string): string | undefined => (name === FILE_NAME ? source : readFile(name));
  const program = ts.createProgram([FILE_NAME, ...declarationFiles('nodemcu')], OPTIONS, host);
  let lua = '';
  const writeFile = (_: string, text: string): void => void (lua = text);
  failOnLuaErrors(new tstl.Transpiler().emit({ program, plugins: [integers], writeFile }).diagnostics, source);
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

/** Cuts only before a top-level function, and not at all once there is a top-level local for later code to use. */
function cut(lua: string, readable: boolean): string[] {
  const pieces = [''];
  let mayCut = true;
  for (const part of lua.split(/^(?=function )/m)) {
    const text = readable ? part : `${compact(part)}\n`;
    if (mayCut && pieces[pieces.length - 1].length + text.length > PIECE_BYTES) pieces.push('');
    pieces[pieces.length - 1] += text;
    mayCut &&= !/^local /m.test(part);
  }
  return pieces;
}

export interface LuaText {
  /** One chunk, which returns the table that holds the entry's exports. */
  readonly code: string;
  /** The same as several chunks. Call the first with nothing, and each other with what the one before returned. */
  readonly pieces: readonly string[];
}

export function printForLua({ types, globals, functions, start }: Listing, readable: boolean): LuaText {
  const ambient = globals.map((one: ts.Statement): string => `declare ${print(one)}`);
  const code = [...functions, ...start].map((one: ts.Statement): string => print(rewrite(one, spellOutCompound)));
  const bodies = cut(transpile([...types.map(print), ...ambient, ...code].join('\n')), readable);
  const chunk = (body: string, i: number): string =>
    `local _ENV=${i === 0 ? ENVIRONMENT : '...'}\n${body}return _ENV\n`;
  return { code: chunk(bodies.join(''), 0), pieces: bodies.map(chunk) };
}
