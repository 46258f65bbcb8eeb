/** `JSON`. */
import { clamp, isObject, toInteger, toText } from '../language/convert.js';
import { errorOf, typeError } from '../language/errors.js';
import { peek, readDigits, readNumber, take, valueOfDigits } from '../language/parse-number.js';
import type { Reader } from '../language/parse-number.js';
import { get } from '../language/get.js';
import { keysOf, put, remove, toKey } from '../language/properties.js';
import { encodeUnits, hexText } from './utf8.js';

/** The characters that have a short escape, and the letter of each. */
const ESCAPED = '"\\\b\f\n\r\t/';
const LETTERS = '"\\bfnrt/';

interface Style {
  readonly replacer: unknown;
  readonly gap: string;
  /** The objects that the value in hand lies inside. */
  readonly outer: unknown[];
}

function quoteText(text: string): string {
  let result = '"';
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    const code = codeAt(text, at);
    if (code >= 32 && code !== 34 && code !== 92) continue;
    const short = searchText(ESCAPED, byteText(code), 0);
    result += cutText(text, from, at) + '\\' + (short < 0 ? 'u00' + hexText(code) : cutText(LETTERS, short, short + 1));
    from = at + 1;
  }
  return result + cutText(text, from, text.length) + '"';
}

function write(holder: unknown, key: Key, style: Style, indent: string): string | undefined {
  let value = get(holder, key);
  const convert = isObject(value) ? get(value, 'toJSON') : undefined;
  if (typeof convert === 'function') value = (convert as Callable).call(value, toText(key));
  if (typeof style.replacer === 'function') value = (style.replacer as Callable).call(holder, toText(key), value);
  if (value === undefined || typeof value === 'function') return undefined;
  if (typeof value === 'string') return quoteText(value);
  if (!isObject(value)) return typeof value === 'number' && value - value !== 0 ? 'null' : toText(value);
  if (indexIn(style.outer, value) >= 0) throw typeError('Converting circular structure to JSON');
  append(style.outer, value);
  const isList = isArray(value);
  const keys = isList ? (value as unknown as unknown[]) : isArray(style.replacer) ? style.replacer : keysOf(value);
  const inner = style.gap === '' ? '' : indent + style.gap;
  let body = '';
  for (let i = 0; i < keys.length; i++) {
    const part = write(value, isList ? i : toKey(keys[i]), style, inner);
    if (part === undefined && !isList) continue;
    const label = isList ? '' : quoteText(toText(keys[i])) + (inner === '' ? ':' : ': ');
    body += (body === '' ? '' : ',') + inner + label + (part ?? 'null');
  }
  resize(style.outer, style.outer.length - 1);
  if (body !== '' && inner !== '') body += indent;
  return isList ? '[' + body + ']' : '{' + body + '}';
}

function refuseJson(reader: Reader): never {
  const message =
    peek(reader) < 0
      ? 'Unexpected end of JSON input'
      : 'Unexpected token in JSON at position ' + integerText(reader.at);
  throw errorOf('SyntaxError', message);
}

/** Passes white space, and then `word` if it comes next. */
function takeToken(reader: Reader, word: string): boolean {
  for (let code = peek(reader); code === 32 || code === 10 || code === 13 || code === 9; code = peek(reader))
    reader.at++;
  return take(reader, word);
}

/** The opening quote has been read. */
function readText(reader: Reader): string {
  let text = '';
  for (;;) {
    const from = reader.at;
    for (let code = peek(reader); code >= 32 && code !== 34 && code !== 92; code = peek(reader)) reader.at++;
    text += cutText(reader.text, from, reader.at);
    if (take(reader, '"')) return text;
    const units: number[] = [];
    while (take(reader, '\\u')) {
      const digits = readDigits({ text: reader.text, at: reader.at }, 16);
      if (digits.length < 4) refuseJson(reader);
      append(units, valueOfDigits(cutText(digits, 0, 4), 16));
      reader.at += 4;
    }
    text += encodeUnits(units);
    if (units.length > 0) continue;
    const short = take(reader, '\\') && peek(reader) > 0 ? searchText(LETTERS, byteText(peek(reader)), 0) : -1;
    if (short < 0) refuseJson(reader);
    text += cutText(ESCAPED, short, short + 1);
    reader.at++;
  }
}

function readStrictNumber(reader: Reader): number {
  const from = reader.at;
  take(reader, '-');
  if (!take(reader, '0') && readDigits(reader, 10) === '') refuseJson(reader);
  if (take(reader, '.') && readDigits(reader, 10) === '') refuseJson(reader);
  if (take(reader, 'e') || take(reader, 'E')) {
    if (!take(reader, '+')) take(reader, '-');
    if (readDigits(reader, 10) === '') refuseJson(reader);
  }
  return readNumber({ text: cutText(reader.text, from, reader.at), at: 0 });
}

function readValue(reader: Reader): unknown {
  if (takeToken(reader, '"')) return readText(reader);
  const isList = take(reader, '[');
  if (!isList && !take(reader, '{')) {
    if (take(reader, 'true')) return true;
    if (take(reader, 'false')) return false;
    return take(reader, 'null') ? null : readStrictNumber(reader);
  }
  const value = isList ? [] : {};
  const end = isList ? ']' : '}';
  if (takeToken(reader, end)) return value;
  let count = 0;
  do {
    if (!isList && !takeToken(reader, '"')) refuseJson(reader);
    const key = isList ? count++ : toKey(readText(reader));
    if (!isList && !takeToken(reader, ':')) refuseJson(reader);
    const item = readValue(reader);
    // Espruino keeps an object's prototype under this name, so a message could otherwise choose it.
    if (key !== '__proto__') put(value, key, item);
  } while (takeToken(reader, ','));
  if (!take(reader, end)) refuseJson(reader);
  return value;
}

function revive(holder: unknown, key: string, reviver: Callable): unknown {
  const value = get(holder, toKey(key));
  const keys = isObject(value) ? keysOf(value) : [];
  for (let i = 0; i < keys.length; i++) {
    const item = revive(value, keys[i], reviver);
    if (item === undefined) remove(value, toKey(keys[i]));
    else put(value, toKey(keys[i]), item);
  }
  return reviver.call(holder, key, value);
}

export class JsJSON {
  static stringify(value: unknown, replacer: unknown, space: unknown): string | undefined {
    const filler = typeof space === 'string' ? space : '          ';
    const width = typeof space === 'string' ? space.length : toInteger(space);
    return write({ '': value }, '', { replacer, gap: cutText(filler, 0, clamp(width, 0, 10)), outer: [] }, '\n');
  }

  static parse(text: unknown, reviver: unknown): unknown {
    const reader = { text: toText(text), at: 0 };
    const value = readValue(reader);
    takeToken(reader, '');
    if (peek(reader) >= 0) refuseJson(reader);
    return typeof reviver === 'function' ? revive({ '': value }, '', reviver as Callable) : value;
  }
}
