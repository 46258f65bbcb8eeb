/** What Arduino's tools do to an .ino file before they compile it. */

const COMMENT = /\/\/.*|\/\*[^]*?\*\//.source;
const RAW_STRING = /\b(?:u8|[uUL])?R"([^\s()\\]*)\([^]*?\)\1"/.source;
const STRING = /"(?:\\[^]|[^"\\\n])*"/.source;
const CHARACTER = /'(?:\\.|[^'\\\n])*'/.source;
/** The marks in 1'000'000 start no character. */
const GROUPED_NUMBER = /\b\d\w*(?:'\w+)+/.source;
const DIRECTIVE = `^[ \\t]*#(?:\\\\\\r?\\n|${COMMENT}|${STRING}|.)*`;
/** These may hold any brace. */
const NOT_CODE = new RegExp([COMMENT, RAW_STRING, STRING, GROUPED_NUMBER, CHARACTER, DIRECTIVE].join('|'), 'gm');
const CONDITIONAL = /^\s*#\s*(?:if|el|endif)/;
/** A type, a plain name and parameters with no default. Templates and members are left to their authors. */
const FUNCTION_HEAD = /^(?!(?:template|class|namespace|extern)\b)[\w:<>,*&\s]+[\s*&]\w+\s*\([^={}]*\)\s*$/;

/** Gives what the preprocessor makes of some C++. */
type Preprocess = (cpp: string) => string;

interface Head {
  readonly at: number;
  readonly text: string;
}

/** A stretch of the sketch between two conditional directives. Its name survives preprocessing only if it is compiled. */
interface Part {
  readonly start: number;
  readonly end: number | undefined;
  readonly name: string;
}

function blank(text: string): string {
  return text.replace(/./g, ' ');
}

function lineMark(sketch: string, at: number, path: string): string {
  return `#line ${sketch.slice(0, at).split('\n').length} ${JSON.stringify(path)}`;
}

/** The sketch with spaces in place of all that is not code, and of the branches of `#if` that are not taken. */
function liveCode(sketch: string, path: string, preprocess: Preprocess): string {
  const code = sketch.replace(NOT_CODE, blank);
  const cuts = [...sketch.matchAll(NOT_CODE)]
    .filter(([text]: RegExpMatchArray): boolean => CONDITIONAL.test(text))
    .map(({ 0: text, index }: RegExpExecArray): number => index + text.length);
  if (cuts.length === 0) return code;
  const parts = [0, ...cuts].map((start: number, i: number): Part => ({
    start,
    end: cuts[i],
    name: `levee_part_${i}_`,
  }));
  const named = parts.map(
    ({ start, end, name }: Part): string => `${name}\n${lineMark(sketch, start, path)}\n${sketch.slice(start, end)}`,
  );
  const live = new Set(preprocess(['#include <Arduino.h>', ...named].join('\n')).match(/levee_part_\d+_/g));
  return parts
    .map(({ start, end, name }: Part): string =>
      live.has(name) ? code.slice(start, end) : blank(code.slice(start, end)),
    )
    .join('');
}

/** What a declaration shares with its definition, whatever each calls the parameters: the name and their number. */
function signatureOf(text: string): string | undefined {
  const [, name, parameters] = /^[\w:<>,*&\s]+[\s*&](\w+)\s*\(([^]*)\)\s*$/.exec(text) ?? [];
  return name && `${name} ${/^\s*(void)?\s*$/.test(parameters) ? 0 : parameters.split(',').length}`;
}

/** Of the functions that are defined outside any braces, and what the sketch declares there itself. */
function functionsOf(code: string): { heads: Head[]; declared: (string | undefined)[] } {
  const heads: Head[] = [];
  const declared: (string | undefined)[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    const text = code.slice(start, index).trimStart();
    if (mark === '{' && depth === 0 && FUNCTION_HEAD.test(text)) heads.push({ at: index - text.length, text });
    if (mark === ';' && depth === 0) declared.push(signatureOf(text));
    if (mark !== ';') depth += mark === '{' ? 1 : -1;
    start = index + 1;
  }
  return { heads, declared };
}

/**
 * Includes Arduino.h, and declares the functions before the first, so that a sketch may use one before it is defined.
 * Those that the sketch declares are left out, since their types may be defined further down.
 */
export function cppOfSketch(sketch: string, path: string, preprocess: Preprocess): string {
  const { heads, declared } = functionsOf(liveCode(sketch, path, preprocess));
  const signatures = heads.map(({ text }: Head): string | undefined => signatureOf(text));
  const countIn = (list: (string | undefined)[], i: number): number =>
    list.filter((signature: string | undefined): boolean => signature === signatures[i]).length;
  const undeclared = heads.filter((_: Head, i: number): boolean => countIn(declared, i) < countIn(signatures, i));
  const before = sketch.slice(0, heads[0]?.at);
  return [
    '#include <Arduino.h>',
    lineMark(sketch, 0, path),
    before,
    ...undeclared.map(({ at, text }: Head): string => `${lineMark(sketch, at, path)}\n${text.trimEnd()};`),
    lineMark(sketch, before.length, path),
    sketch.slice(before.length),
  ].join('\n');
}
