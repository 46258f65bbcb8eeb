/** JSON with comments and trailing commas, and the way back from a key to its line. */
import { printParseErrorCode, visit } from 'jsonc-parser';
import type { JSONPath, JSONVisitor, ParseErrorCode } from 'jsonc-parser';
import { InputError, count, quote } from '../../input-error.js';
import type { Path, Place } from './check.js';
import { LIMITS } from './limits.js';
import { atLine } from './text.js';
import type { TextFile } from './text.js';

/** Gives the proper spelling of a key, and of a string under a key. */
export interface Spelling {
  key(typed: string): string;
  word(key: string, typed: string): string;
}

type Container = unknown[] | Record<string, unknown>;

/** Enough to find a bad token by. The file may be a damaged key store, and the token its secret. */
const TOKEN_CHARACTERS = 12;

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol:
    'a value is a plain number, true, false or text in straight double quotes, as keys are. Comments start with //',
  InvalidNumberFormat: 'a number is written like 12 or 0.5',
  UnexpectedEndOfNumber: 'a number is written like 12 or 0.5',
  PropertyNameExpected: 'a key in double quotes is expected (a decimal takes a point, not a comma)',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma is expected before it',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'the scenario has already ended',
  UnexpectedEndOfComment: 'the comment is never closed',
  UnexpectedEndOfString: 'the closing quote is missing',
  InvalidUnicode: 'write a path with / or \\\\',
  InvalidEscapeCharacter: 'write a path with / or \\\\',
  InvalidCharacter: 'text cannot hold a tab or another control character',
};

function walk(file: TextFile, visitor: JSONVisitor): void {
  // Text pasted from a page is often indented with no-break spaces.
  visit(file.text.replaceAll('\u00a0', ' '), visitor, { allowTrailingComma: true });
}

export function parseJson(file: TextFile, spelling: Spelling): unknown {
  if (file.text.trim() === '') throw new InputError(`${file.name} is empty. A scenario needs "layout" and "flows".`);
  const top: unknown[] = [];
  const open: Container[] = [top];
  let key = '';
  let values = 0;

  function fail(line: number, complaint: string): never {
    throw new InputError(`${atLine(file, line + 1)}: ${complaint}.`);
  }
  function add(value: unknown, line: number): void {
    if (++values > LIMITS.values) fail(line, `the file passes the limit of ${count(LIMITS.values)} values`);
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = typeof value === 'string' ? spelling.word(key, value) : value;
  }
  function begin(container: Container, line: number): void {
    if (open.length > LIMITS.nesting) fail(line, `brackets nest deeper than the limit of ${LIMITS.nesting}`);
    add(container, line);
    open.push(container);
  }

  walk(file, {
    // Without a prototype, "__proto__" is a key like any other.
    onObjectBegin: (_at: number, _length: number, line: number): void => begin(Object.create(null) as Container, line),
    onArrayBegin: (_at: number, _length: number, line: number): void => begin([], line),
    onObjectEnd: (): void => void open.pop(),
    onArrayEnd: (): void => void open.pop(),
    onLiteralValue: (value: unknown, _at: number, _length: number, line: number): void => add(value, line),
    onObjectProperty(typed: string, _at: number, _length: number, line: number): void {
      key = spelling.key(typed);
      if (key in open[open.length - 1]) fail(line, `the key ${quote(typed)} appears twice in one object. Keep one`);
    },
    onError(code: ParseErrorCode, at: number, length: number, line: number): void {
      const start = file.text.slice(at, at + Math.min(length, TOKEN_CHARACTERS));
      const found = length === 0 ? 'the end of the file' : quote(length > TOKEN_CHARACTERS ? `${start}…` : start);
      fail(line, `this is not valid JSON at ${found}: ${SYNTAX_FAULTS[printParseErrorCode(code)]}`);
    },
  });
  return top[0];
}

/** Places in a file that `parseJson` took. A key that is missing gets the line of the object that lacks it. */
export function jsonPlace(file: TextFile, spelling: Spelling): Place {
  return (path: Path): string => {
    let deepest = -1;
    let found = 0;
    function reach(_at: number, _length: number, line: number, _column: number, pathHere: () => JSONPath): void {
      const here = pathHere();
      const onTheWay = here.every(
        (step: string | number, depth: number): boolean =>
          (typeof step === 'string' ? spelling.key(step) : step) === path[depth],
      );
      if (onTheWay && here.length > deepest) [deepest, found] = [here.length, line];
    }
    walk(file, {
      onObjectBegin: reach,
      onArrayBegin: reach,
      onLiteralValue: (_value: unknown, ...where: Parameters<typeof reach>): void => reach(...where),
    });
    return `${atLine(file, found + 1)}: ${pathName(path)}`;
  };
}

export function pathName(path: Path): string {
  const steps = path.map((step: PropertyKey): string => {
    if (typeof step === 'number') return `[${step}]`;
    return /^\w{1,40}$/.test(String(step)) ? `.${String(step)}` : `[${quote(step)}]`;
  });
  return steps.join('').replace(/^\./, '') || 'the scenario';
}
