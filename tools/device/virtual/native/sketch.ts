/** What Arduino's tools do to an .ino file before they compile it. */

/** Comments, strings, characters and the preprocessor's lines, which may hold any brace. */
const NOT_CODE = /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^[ \t]*#(?:\\\r?\n|.)*/gm;
/** A type, a plain name and parameters with no default. Templates and members are left to their authors. */
const FUNCTION_HEAD = /^(?!(?:template|class|struct|enum|namespace|extern)\b)[\w:<>,*&\s]+[\s*&]\w+\s*\([^={}]*\)\s*$/;

interface Head {
  readonly at: number;
  readonly text: string;
}

/** Of the functions that are defined outside any braces. */
function functionHeads(sketch: string): Head[] {
  const code = sketch.replace(NOT_CODE, (text: string): string => text.replace(/./g, ' '));
  const heads: Head[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    const text = code.slice(start, index).trimStart();
    if (mark === '{' && depth === 0 && FUNCTION_HEAD.test(text)) heads.push({ at: index - text.length, text });
    if (mark !== ';') depth += mark === '{' ? 1 : -1;
    start = index + 1;
  }
  return heads;
}

/** Includes Arduino.h, and declares every function before the first, so that a sketch may use one before it is defined. */
export function cppOfSketch(sketch: string, path: string): string {
  const heads = functionHeads(sketch);
  const before = sketch.slice(0, heads[0]?.at);
  const lineMark = (at: number): string => `#line ${sketch.slice(0, at).split('\n').length} ${JSON.stringify(path)}`;
  return [
    '#include <Arduino.h>',
    lineMark(0),
    before,
    ...heads.map(({ at, text }: Head): string => `${lineMark(at)}\n${text.trimEnd()};`),
    lineMark(before.length),
    sketch.slice(before.length),
  ].join('\n');
}
