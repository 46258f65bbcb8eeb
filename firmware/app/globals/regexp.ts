/** `RegExp`: a matcher that backtracks with a list of its own, since a board's stack holds few calls. */
import { isObject, toInteger, toText } from '../language/convert.js';
import { parsePattern, Step, WORD_RANGES } from './pattern.js';
import type { Pattern } from './pattern.js';
import type { Match } from './replace.js';

/** Positions by mark, as in `Step.Mark`. Those of loops come after those of groups. */
type Marks = (number | undefined)[];

/** A literal is evaluated at each visit, and parsed only at the first. */
const parsedLiterals: Record<string, Pattern | undefined> = {};

function isWithin(ranges: string, code: number): boolean {
  for (let at = 0; at < ranges.length; at += 2)
    if (code >= codeAt(ranges, at) && code <= codeAt(ranges, at + 1)) return true;
  return false;
}

function isByteIn(ranges: string, text: string, at: number): boolean {
  return at >= 0 && at < text.length && isWithin(ranges, codeAt(text, at));
}

/** Where the text that a group took ends if it comes again at `at`, or -1. */
function matchAgain(regexp: JsRegExp, text: string, marks: Marks, group: number, at: number): number {
  const end = marks[2 * group + 1];
  const wanted = end === undefined ? '' : cutText(text, marks[2 * group]!, end);
  if (at + wanted.length > text.length) return -1;
  const found = cutText(text, at, at + wanted.length);
  const isSame = regexp.ignoreCase ? changeCase(found, true) === changeCase(wanted, true) : found === wanted;
  return isSame ? at + wanted.length : -1;
}

function copyMarks(to: Marks, from: Marks): Marks {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
  return to;
}

/** Whether the steps from `first` match at `start`. Only a match leaves `marks` changed. */
function run(regexp: JsRegExp, text: string, marks: Marks, first: number, start: number): boolean {
  const steps = regexp.$pattern.steps;
  // Pairs of a step and a position to try, or of a mark, counted from -1 downwards, and the value to give back to it.
  const trail: Marks = [];
  let depth = 0;
  let next = first;
  let at = start;
  for (;;) {
    const step = steps[next] as Step;
    const operand = steps[next + 1] as number;
    let goesOn = true;
    next += 2;
    if (step <= Step.Outside) {
      const code = at < text.length ? codeAt(text, at++) : -1;
      const ranges = operand as unknown as string;
      const isLetter = regexp.ignoreCase && (code | 32) >= 97 && (code | 32) <= 122;
      goesOn =
        code >= 0 && (isWithin(ranges, code) || (isLetter && isWithin(ranges, code ^ 32))) === (step === Step.Within);
    } else if (step <= Step.Jump) {
      if (step !== Step.Jump) {
        trail[depth++] = step === Step.Either ? next + operand : next;
        trail[depth++] = at;
      }
      if (step !== Step.Either) next += operand;
    } else if (step <= Step.Progress) {
      const mark = operand < 0 ? 2 * regexp.$pattern.groups - operand : operand;
      if (step === Step.Progress) goesOn = marks[mark] !== at;
      else {
        trail[depth++] = -1 - mark;
        trail[depth++] = marks[mark];
        marks[mark] = step === Step.Mark ? at : undefined;
      }
    } else if (step <= Step.LineEnd) {
      const beside = step === Step.LineStart ? at - 1 : at;
      goesOn = beside < 0 || beside >= text.length || (regexp.multiline && isByteIn('\n\n\r\r', text, beside));
    } else if (step === Step.Boundary)
      goesOn = (isByteIn(WORD_RANGES, text, at - 1) !== isByteIn(WORD_RANGES, text, at)) === (operand as unknown);
    else if (step === Step.Again) {
      at = matchAgain(regexp, text, marks, operand, at);
      goesOn = at >= 0;
    } else if (step === Step.Done) return true;
    else {
      const inner = copyMarks([], marks);
      goesOn = run(regexp, text, inner, next, at) === (step === Step.Ahead);
      for (let mark = 0; goesOn && mark < inner.length; mark++) {
        trail[depth++] = -1 - mark;
        trail[depth++] = marks[mark];
        marks[mark] = inner[mark];
      }
      next += operand;
    }
    while (!goesOn) {
      if (depth === 0) return false;
      depth -= 2;
      next = trail[depth]!;
      goesOn = next >= 0;
      if (goesOn) at = trail[depth + 1]!;
      else marks[-1 - next] = trail[depth + 1];
    }
  }
}

function matchAt(regexp: JsRegExp, text: string, at: number): Match | undefined {
  const marks: Marks = [at];
  if (!run(regexp, text, marks, 0, at)) return undefined;
  const names = regexp.$pattern.names;
  const match = [] as unknown as Match;
  match.index = at;
  match.input = text;
  match.groups = undefined;
  for (let group = 0; group < names.length; group++) {
    const end = marks[2 * group + 1];
    append(match, end === undefined ? undefined : cutText(text, marks[2 * group]!, end));
    if (names[group] === '') continue;
    match.groups ??= {};
    match.groups[names[group]] = match[group];
  }
  return match;
}

export function findMatch(regexp: JsRegExp, text: string, from: number): Match | undefined {
  const steps = regexp.$pattern.steps;
  const isAnchored = regexp.sticky || (steps[0] === Step.LineStart && !regexp.multiline);
  for (let at = from; at <= text.length; at++) {
    const match = matchAt(regexp, text, at);
    if (match !== undefined || isAnchored) return match;
  }
  return undefined;
}

export function execute(regexp: JsRegExp, text: string): Match | null {
  const keepsPlace = regexp.global || regexp.sticky;
  const match = findMatch(regexp, text, keepsPlace ? toInteger(regexp.lastIndex) : 0);
  if (keepsPlace) regexp.lastIndex = match === undefined ? 0 : match.index + match[0]!.length;
  return match ?? null;
}

export function allMatches(regexp: JsRegExp, text: string, from: number): Match[] {
  const matches: Match[] = [];
  for (let match = findMatch(regexp, text, from); match !== undefined;) {
    append(matches, match);
    match = findMatch(regexp, text, match.index + (match[0] === '' ? 1 : match[0]!.length));
  }
  if (from === 0) regexp.lastIndex = 0;
  return matches;
}

function setUp(regexp: JsRegExp, source: string, flags: string, pattern: Pattern | undefined): JsRegExp {
  regexp.source = source;
  regexp.flags = flags;
  regexp.global = searchText(flags, 'g', 0) >= 0;
  regexp.ignoreCase = searchText(flags, 'i', 0) >= 0;
  regexp.multiline = searchText(flags, 'm', 0) >= 0;
  regexp.sticky = searchText(flags, 'y', 0) >= 0;
  regexp.lastIndex = 0;
  regexp.$pattern = pattern ?? parsePattern(source, searchText(flags, 's', 0) >= 0);
  return regexp;
}

export function literalPattern(source: string, flags: string): JsRegExp {
  const key = '/' + source + '/' + flags;
  const regexp = setUp(create(JsRegExp.prototype) as never, source, flags, parsedLiterals[key]);
  parsedLiterals[key] = regexp.$pattern;
  return regexp;
}

export function toPattern(value: unknown, flags: string): JsRegExp {
  return isObject(value) && value.$kind === 'RegExp' ? (value as never) : new JsRegExp(value, flags);
}

export class JsRegExp {
  source!: string;
  flags!: string;
  global!: boolean;
  ignoreCase!: boolean;
  multiline!: boolean;
  sticky!: boolean;
  lastIndex!: number;
  $pattern!: Pattern;

  constructor(source: unknown, flags: unknown) {
    const model = isObject(source) && source.$kind === 'RegExp' ? source : { source, flags: '' };
    const text = toText(model.source ?? '');
    return setUp(
      create(JsRegExp.prototype) as never,
      text === '' ? '(?:)' : text,
      toText(flags ?? model.flags),
      undefined,
    );
  }

  exec(text: unknown): Match | null {
    return execute(this, toText(text));
  }

  test(text: unknown): boolean {
    return execute(this, toText(text)) !== null;
  }

  toString(): string {
    return '/' + this.source + '/' + this.flags;
  }

  /** For `replace`. */
  $matches(text: string): Match[] {
    if (this.global) return allMatches(this, text, 0);
    const match = execute(this, text);
    return match === null ? [] : [match];
  }

  $split(text: string): unknown[] {
    if (text === '') return matchAt(this, text, 0) === undefined ? [text] : [];
    const parts: unknown[] = [];
    let from = 0;
    for (let at = 0; at < text.length;) {
      const match = matchAt(this, text, at);
      if (match === undefined || at + match[0]!.length === from) at++;
      else {
        append(parts, cutText(text, from, at));
        for (let group = 1; group < match.length; group++) append(parts, match[group]);
        from = at + match[0]!.length;
        at = from;
      }
    }
    append(parts, cutText(text, from, text.length));
    return parts;
  }
}
