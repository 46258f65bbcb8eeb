/** `console`. Each call is one `log` event, with values written on one line in Node's manner. */
import { isObject, toNumber, toText } from '../language/convert.js';
import { listOf } from '../language/iterate.js';
import { get, kindOf } from '../language/get.js';
import { keysOf, toKey } from '../language/properties.js';

/** Node shows no deeper. */
const DEEPEST = 2;

function isName(key: string): boolean {
  for (let at = 0; at < key.length; at++) {
    const code = codeAt(key, at);
    const isLetter = code === 95 || ((code | 32) >= 97 && (code | 32) <= 122);
    if (!isLetter && !(at > 0 && code >= 48 && code <= 57)) return false;
  }
  return key !== '';
}

function inspect(value: unknown, depth: number): string {
  if (typeof value === 'string') return depth === 0 ? value : "'" + value + "'";
  if (!isObject(value)) return value === 0 && 1 / value < 0 ? '-0' : toText(value);
  const kind = kindOf(value);
  if (typeof value === 'function') return '[Function]';
  if (kind === 'Date') return ((get(value, 'toJSON') as Callable).call(value) as string | null) ?? 'Invalid Date';
  if (kind === 'Error' || kind === 'RegExp') return toText(value);
  if (depth > DEEPEST) return '[' + kind + ']';
  const items =
    kind === 'Map' || kind === 'Set'
      ? (value.$keys as unknown[])
      : kind === 'Array' || kind === 'TypedArray'
        ? listOf(value)
        : undefined;
  const keys = items ?? keysOf(value);
  let body = '';
  for (let i = 0; i < keys.length; i++) {
    body += i === 0 ? ' ' : ', ';
    body += items === undefined && isName(keys[i] as string) ? (keys[i] as string) : inspect(keys[i], depth + 1);
    if (items === undefined) body += ': ' + inspect(get(value, toKey(keys[i])), depth + 1);
    if (kind === 'Map') body += ' => ' + inspect((value.$values as unknown[])[i], depth + 1);
  }
  if (body !== '') body += ' ';
  const name = kind === 'TypedArray' ? ((value.$type as Properties).$name as string) : kind;
  const title = items === undefined || kind === 'Array' ? '' : name + '(' + integerText(items.length) + ') ';
  return title + (kind === 'Array' || kind === 'TypedArray' ? '[' + body + ']' : '{' + body + '}');
}

function log(...values: unknown[]): void {
  const format = typeof values[0] === 'string' && values.length > 1 ? values[0] : '';
  let next = format === '' ? 0 : 1;
  let line = '';
  let from = 0;
  for (let at = searchText(format, '%', 0); at >= 0 && at + 1 < format.length; at = searchText(format, '%', at + 1)) {
    const letter = cutText(format, at + 1, at + 2);
    if (letter !== '%' && (next >= values.length || searchText('sdfoO', letter, 0) < 0)) continue;
    const value = letter === '%' ? letter : values[next++];
    line += cutText(format, from, at) + inspect(letter === 'd' || letter === 'f' ? toNumber(value) : value, 0);
    from = ++at + 1;
  }
  line += cutText(format, from, format.length);
  for (; next < values.length; next++) line += (next === 0 ? '' : ' ') + inspect(values[next], 0);
  leveeReport('log', line);
}

export const boardConsole = { log, info: log, debug: log, warn: log, error: log };
