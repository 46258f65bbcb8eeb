/** Turns a regular expression into steps for the matcher of regexp.ts. Espruino's own lacks `?` and `{}`, and Lua has none. */
import { errorOf } from '../language/errors.js';
import { appendAll, characterEnd } from '../language/iterate.js';
import { peek, readDigits, take, valueOfDigits } from '../language/parse-number.js';
import type { Reader } from '../language/parse-number.js';
import { encodeCharacter } from './utf8.js';

/** Each step is one of these and then its operand. A distance counts entries from the end of its own step. */
export const enum Step {
  /** A byte inside or outside some ranges, which are pairs of bytes in a string. */
  Within,
  Outside,
  /** Goes on, and if that fails goes by the distance. */
  Either,
  /** Goes by the distance, and if that fails goes on. */
  Rather,
  Jump,
  /** Notes the position in a mark. Group n starts at mark 2n and ends at the next. */
  Mark,
  Unmark,
  /** Fails if the position is still that of a mark, which ends a loop over nothing. */
  Progress,
  LineStart,
  LineEnd,
  /** The operand says whether a word must start or end here, or must not. */
  Boundary,
  /** The text that a group took. */
  Again,
  /** The steps up to the distance must match here, or must not. */
  Ahead,
  NotAhead,
  Done,
}

export type Steps = (number | string | boolean)[];

export interface Pattern {
  readonly steps: Steps;
  /** The whole match is group 0. */
  readonly groups: number;
  /** Each group's name, or nothing. */
  readonly names: string[];
}

interface Parser extends Reader {
  readonly names: string[];
  readonly dotTakesAll: boolean;
  /** Loops take their marks from -1 downwards. */
  loops: number;
}

export const WORD_RANGES = '09AZ__az';
/** `{n}` is spelt out, so a larger count would only use up memory. */
const MOST_REPEATS = 1024;

function refuse(parser: Parser): never {
  throw errorOf('SyntaxError', 'Invalid regular expression: /' + parser.text + '/');
}

function complement(ranges: string): string {
  let others = byteText(0);
  for (let at = 0; at < ranges.length; at += 2)
    others += byteText(codeAt(ranges, at) - 1) + byteText(codeAt(ranges, at + 1) + 1);
  return others + byteText(0xff);
}

/** The ranges of `\d`, `\W` and their like, if one comes next. */
function readKind(parser: Parser): string {
  if (peek(parser) !== 92 || parser.at + 1 >= parser.text.length) return '';
  const code = codeAt(parser.text, parser.at + 1);
  const letter = code < 65 ? '' : byteText(code | 32);
  const ranges = letter === 'd' ? '09' : letter === 'w' ? WORD_RANGES : letter === 's' ? '\t\r  ' : '';
  if (ranges === '') return '';
  parser.at += 2;
  return code < 97 ? complement(ranges) : ranges;
}

/** The bytes of one character, escaped or not. */
function readCharacter(parser: Parser): string {
  const isEscaped = take(parser, '\\');
  if (peek(parser) < 0) refuse(parser);
  const from = parser.at;
  parser.at = characterEnd(parser.text, from);
  const character = cutText(parser.text, from, parser.at);
  if (!isEscaped) return character;
  if (peek(parser) === 123 && searchText('pPu', character, 0) >= 0) refuse(parser);
  const control = searchText('btnvfr', character, 0);
  if (control >= 0) return byteText(8 + control);
  const count = character === 'x' ? 2 : character === 'u' ? 4 : 0;
  const digits = readDigits({ text: parser.text, at: parser.at }, 16);
  if (count === 0 || digits.length < count) return character === '0' ? byteText(0) : character;
  parser.at += count;
  return encodeCharacter(valueOfDigits(cutText(digits, 0, count), 16));
}

function readClass(parser: Parser): Steps {
  const step = take(parser, '^') ? Step.Outside : Step.Within;
  let ranges = '';
  while (!take(parser, ']')) {
    const kind = readKind(parser);
    ranges += kind;
    if (kind !== '') continue;
    const first = readCharacter(parser);
    const ahead = { text: parser.text, at: parser.at + 1 } as Parser;
    const isRange = peek(parser) === 45 && peek(ahead) !== 93 && readKind(ahead) === '';
    const last = isRange && take(parser, '-') ? readCharacter(parser) : first;
    // A character outside ASCII stands for all such bytes.
    ranges += (first.length > 1 ? byteText(0x80) : first) + (last.length > 1 ? byteText(0xff) : last);
  }
  return [step, ranges];
}

function readName(parser: Parser): string {
  const from = parser.at;
  parser.at = searchText(parser.text, '>', from) + 1;
  if (parser.at === 0) refuse(parser);
  return cutText(parser.text, from, parser.at - 1);
}

function readGroup(parser: Parser): Steps {
  const look = take(parser, '?=') ? Step.Ahead : take(parser, '?!') ? Step.NotAhead : Step.Done;
  const group = look === Step.Done && !take(parser, '?:') ? parser.names.length : 0;
  if (take(parser, '?<=') || take(parser, '?<!')) refuse(parser);
  if (group > 0) append(parser.names, take(parser, '?<') ? readName(parser) : '');
  const body = readChoice(parser);
  if (!take(parser, ')')) refuse(parser);
  if (look !== Step.Done) return appendAll(appendAll([look, body.length + 2], body), [Step.Done, 0]);
  return group === 0 ? body : appendAll(appendAll([Step.Mark, 2 * group], body), [Step.Mark, 2 * group + 1]);
}

function readAtom(parser: Parser): Steps {
  if (take(parser, '(')) return readGroup(parser);
  if (take(parser, '[')) return readClass(parser);
  if (take(parser, '^')) return [Step.LineStart, 0];
  if (take(parser, '$')) return [Step.LineEnd, 0];
  if (take(parser, '.')) return [Step.Outside, parser.dotTakesAll ? '' : '\n\n\r\r'];
  if (take(parser, '\\b')) return [Step.Boundary, true];
  if (take(parser, '\\B')) return [Step.Boundary, false];
  if (take(parser, '\\k<')) return [Step.Again, indexIn(parser.names, readName(parser))];
  if (take(parser, '*') || take(parser, '+') || take(parser, '?')) refuse(parser);
  const next = peek({ text: parser.text, at: parser.at + 1 });
  if (next > 48 && next <= 57 && take(parser, '\\')) return [Step.Again, valueOfDigits(readDigits(parser, 10), 10)];
  const kind = readKind(parser);
  if (kind !== '') return [Step.Within, kind];
  const bytes = readCharacter(parser);
  const steps: Steps = [];
  for (let at = 0; at < bytes.length; at++)
    appendAll(steps, [Step.Within, cutText(bytes, at, at + 1) + cutText(bytes, at, at + 1)]);
  return steps;
}

/** The least and the most repeats, if a quantifier comes next. */
function readCounts(parser: Parser): number[] | undefined {
  if (take(parser, '*')) return [0, Infinity];
  if (take(parser, '+')) return [1, Infinity];
  if (take(parser, '?')) return [0, 1];
  const from = parser.at;
  const least = take(parser, '{') ? valueOfDigits(readDigits(parser, 10), 10) : NaN;
  const most = least === least && take(parser, ',') ? valueOfDigits(readDigits(parser, 10), 10) : least;
  if (least === least && take(parser, '}')) {
    if (least > most || least > MOST_REPEATS || most > MOST_REPEATS) refuse(parser);
    return [least, most === most ? most : Infinity];
  }
  parser.at = from;
  return undefined;
}

function readRepeat(parser: Parser): Steps {
  const firstGroup = parser.names.length;
  const atom = readAtom(parser);
  const counts = readCounts(parser);
  if (counts === undefined) return atom;
  const fork = take(parser, '?') ? Step.Rather : Step.Either;
  let body: Steps = [];
  for (let group = firstGroup; group < parser.names.length; group++) appendAll(body, [Step.Unmark, 2 * group + 1]);
  appendAll(body, atom);
  const steps: Steps = [];
  for (let i = 0; i < counts[0]; i++) appendAll(steps, body);
  if (body.length !== 2 || (body[0] as number) > Step.Outside) {
    parser.loops--;
    body = appendAll(appendAll([Step.Mark, parser.loops], body), [Step.Progress, parser.loops]);
  }
  const size = body.length + 2;
  if (counts[1] === Infinity) return appendAll(appendAll(appendAll(steps, [fork, size]), body), [Step.Jump, -2 - size]);
  for (let left = counts[1] - counts[0]; left > 0; left--) appendAll(appendAll(steps, [fork, left * size - 2]), body);
  return steps;
}

function readChoice(parser: Parser): Steps {
  let steps: Steps = [];
  for (let isFirst = true; isFirst || take(parser, '|'); isFirst = false) {
    const option: Steps = [];
    while (peek(parser) >= 0 && peek(parser) !== 124 && peek(parser) !== 41) appendAll(option, readRepeat(parser));
    if (!isFirst) steps = appendAll(appendAll([Step.Either, steps.length + 2], steps), [Step.Jump, option.length]);
    appendAll(steps, option);
  }
  return steps;
}

export function parsePattern(source: string, dotTakesAll: boolean): Pattern {
  const parser: Parser = { text: source, at: 0, names: [''], dotTakesAll, loops: 0 };
  const steps = readChoice(parser);
  if (peek(parser) >= 0) refuse(parser);
  return { steps: appendAll(steps, [Step.Mark, 1, Step.Done, 0]), groups: parser.names.length, names: parser.names };
}
