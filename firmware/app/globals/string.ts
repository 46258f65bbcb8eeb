/** `String`. A string is its bytes in UTF-8. A pattern does its own matching, so that a program with none holds no matcher. */
import { clamp, isObject, toInteger, toNumber, toPosition, toText } from '../language/convert.js';
import { rangeError } from '../language/errors.js';
import { characterEnd, iteratorOf } from '../language/iterate.js';
import { trimText } from '../language/parse-number.js';
import { get } from '../language/get.js';
import { allMatches, execute, findMatch, toPattern } from './regexp.js';
import { replaceMatches } from './replace.js';
import type { Match } from './replace.js';
import { encodeUnits } from './utf8.js';

function padding(text: string, length: unknown, filler: unknown): string {
  const missing = toInteger(length) - text.length;
  const piece = filler === undefined ? ' ' : toText(filler);
  if (missing <= 0 || piece === '') return '';
  let pad = piece;
  while (pad.length < missing) pad += piece;
  return cutText(pad, 0, missing);
}

function within(text: string, position: unknown, otherwise: number): number {
  return position === undefined ? otherwise : clamp(toInteger(position), 0, text.length);
}

function isAt(text: string, part: string, at: number): boolean {
  return at >= 0 && at + part.length <= text.length && cutText(text, at, at + part.length) === part;
}

function isPattern(value: unknown): boolean {
  return isObject(value) && value.$kind === 'RegExp';
}

function replace(text: string, wanted: unknown, replacement: unknown, isAll: boolean): string {
  if (isPattern(wanted))
    return replaceMatches(text, (get(wanted, '$matches') as Callable).call(wanted, text) as Match[], replacement);
  const part = toText(wanted);
  const matches: Match[] = [];
  for (let from = 0; from <= text.length && (isAll || from === 0);) {
    const at = searchText(text, part, from);
    if (at < 0) break;
    const match = [part] as Match;
    match.index = at;
    append(matches, match);
    from = at + (part === '' ? 1 : part.length);
  }
  return replaceMatches(text, matches, replacement);
}

function textsOf(matches: Match[]): unknown[] | null {
  const texts: unknown[] = [];
  for (let i = 0; i < matches.length; i++) append(texts, matches[i][0]);
  return texts.length === 0 ? null : texts;
}

export class JsString {
  constructor(...given: unknown[]) {
    return (given.length === 0 ? '' : toText(given[0])) as never;
  }

  /** Codes up to 255 are bytes, as `charCodeAt` gives them. */
  static fromCharCode(...codes: number[]): string {
    let bytes = '';
    for (let i = 0; i < codes.length; i++) {
      codes[i] = int32(toNumber(codes[i])) & 0xffff;
      if (codes[i] <= 0xff) bytes += byteText(codes[i]);
    }
    return bytes.length === codes.length ? bytes : encodeUnits(codes);
  }

  static fromCodePoint(...codes: number[]): string {
    for (let i = 0; i < codes.length; i++) codes[i] = toInteger(codes[i]);
    return encodeUnits(codes);
  }

  at(this: string, index: unknown): unknown {
    const at = toInteger(index);
    return at < 0 - this.length || at >= this.length ? undefined : get(this, at < 0 ? at + this.length : at);
  }

  charAt(this: string, index: unknown): string {
    const at = toInteger(index);
    return at < 0 || at >= this.length ? '' : cutText(this, at, at + 1);
  }

  charCodeAt(this: string, index: unknown): number {
    const at = toInteger(index);
    return at < 0 || at >= this.length ? NaN : codeAt(this, at);
  }

  codePointAt(this: string, index: unknown): number | undefined {
    const at = toInteger(index);
    if (at < 0 || at >= this.length) return undefined;
    const end = characterEnd(this, at);
    let code = end === at + 1 ? codeAt(this, at) : codeAt(this, at) & (0x7f >> (end - at));
    for (let i = at + 1; i < end; i++) code = (code << 6) | (codeAt(this, i) & 0x3f);
    return code;
  }

  concat(this: string, ...parts: unknown[]): string {
    let text = toText(this);
    for (let i = 0; i < parts.length; i++) text += toText(parts[i]);
    return text;
  }

  indexOf(this: string, part: unknown, from: unknown): number {
    return searchText(this, toText(part), within(this, from, 0));
  }

  lastIndexOf(this: string, part: unknown, from: unknown): number {
    const start = toNumber(from);
    let at = start === start ? within(this, start, 0) : this.length;
    while (at >= 0 && !isAt(this, toText(part), at)) at--;
    return at;
  }

  includes(this: string, part: unknown, from: unknown): boolean {
    return searchText(this, toText(part), within(this, from, 0)) >= 0;
  }

  startsWith(this: string, part: unknown, from: unknown): boolean {
    return isAt(this, toText(part), within(this, from, 0));
  }

  endsWith(this: string, part: unknown, end: unknown): boolean {
    return isAt(this, toText(part), within(this, end, this.length) - toText(part).length);
  }

  slice(this: string, start: unknown, end: unknown): string {
    const from = toPosition(start, this.length, 0);
    return cutText(this, from, clamp(toPosition(end, this.length, this.length), from, this.length));
  }

  substring(this: string, start: unknown, end: unknown): string {
    const a = within(this, start, 0);
    const b = within(this, end, this.length);
    return a < b ? cutText(this, a, b) : cutText(this, b, a);
  }

  substr(this: string, start: unknown, count: unknown): string {
    const from = toPosition(start, this.length, 0);
    return cutText(this, from, clamp(from + within(this, count, this.length), from, this.length));
  }

  split(this: string, separator: unknown, limit: unknown): unknown[] {
    let parts: unknown[] = [];
    if (isPattern(separator)) parts = (get(separator, '$split') as Callable).call(separator, this) as unknown[];
    else if (separator === undefined) parts = [this];
    else if (separator === '')
      for (let at = 0; at < this.length; at = characterEnd(this, at))
        append(parts, cutText(this, at, characterEnd(this, at)));
    else {
      const between = toText(separator);
      let from = 0;
      for (let at = searchText(this, between, 0); at >= 0; at = searchText(this, between, from)) {
        append(parts, cutText(this, from, at));
        from = at + between.length;
      }
      append(parts, cutText(this, from, this.length));
    }
    const most = limit === undefined ? -1 : int32(toNumber(limit));
    if (most >= 0 && most < parts.length) resize(parts, most);
    return parts;
  }

  replace(this: string, wanted: unknown, replacement: unknown): string {
    return replace(this, wanted, replacement, false);
  }

  replaceAll(this: string, wanted: unknown, replacement: unknown): string {
    return replace(this, wanted, replacement, true);
  }

  repeat(this: string, count: unknown): string {
    const repeats = toInteger(count);
    if (repeats < 0 || repeats === Infinity) throw rangeError('Invalid count value: ' + toText(count));
    return padding('', this === '' ? 0 : repeats * this.length, this);
  }

  padStart(this: string, length: unknown, filler: unknown): string {
    return padding(this, length, filler) + this;
  }

  padEnd(this: string, length: unknown, filler: unknown): string {
    return this + padding(this, length, filler);
  }

  trim(this: string): string {
    return trimText(this, true, true);
  }

  trimStart(this: string): string {
    return trimText(this, true, false);
  }

  trimEnd(this: string): string {
    return trimText(this, false, true);
  }

  toUpperCase(this: string): string {
    return changeCase(this, true);
  }

  toLowerCase(this: string): string {
    return changeCase(this, false);
  }

  /** By letter first, and then small letters before capitals, as English is sorted. */
  localeCompare(this: string, other: unknown): number {
    const text = toText(other);
    const a = changeCase(this, false);
    const b = changeCase(text, false);
    if (this === text) return 0;
    return (a === b ? this > text : a < b) ? -1 : 1;
  }

  match(this: string, pattern: unknown): unknown {
    const regexp = toPattern(pattern, '');
    return regexp.global ? textsOf(allMatches(regexp, this, 0)) : execute(regexp, this);
  }

  matchAll(this: string, pattern: unknown): unknown {
    const regexp = toPattern(pattern, 'g');
    return iteratorOf(allMatches(regexp, this, regexp.lastIndex));
  }

  search(this: string, pattern: unknown): unknown {
    return findMatch(toPattern(pattern, ''), this, 0)?.index ?? -1;
  }

  toString(): unknown {
    return this;
  }

  $iterator(): unknown {
    return iteratorOf(this);
  }
}
