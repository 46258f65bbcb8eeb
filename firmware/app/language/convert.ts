/** JavaScript's conversions between types, and the operators that rest on them. */
import { numberText } from './decimal.js';
import { typeError } from './errors.js';
import { textToNumber } from './parse-number.js';
import { get } from './get.js';

export function isObject(value: unknown): value is Properties {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

function toPrimitive(value: unknown, prefersText: boolean): unknown {
  if (!isObject(value)) return value;
  for (let turn = 0; turn < 2; turn++) {
    const method = (turn === 0) === prefersText ? get(value, 'toString') : get(value, '$valueOf');
    const result = typeof method === 'function' ? (method as Callable).call(value) : value;
    if (!isObject(result)) return result;
  }
  throw typeError('Cannot convert object to primitive value');
}

export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return value === (value | 0) ? integerText(value | 0) : numberText(value);
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  if (value === undefined) return 'undefined';
  return value === null ? 'null' : toText(toPrimitive(value, true));
}

export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return textToNumber(value);
  if (value === undefined) return NaN;
  if (value === true) return 1;
  return value === false || value === null ? 0 : toNumber(toPrimitive(value, false));
}

/** Rounded towards zero. What is no number gives 0. */
export function toInteger(value: unknown): number {
  const number = toNumber(value);
  if (number === (number | 0) || number !== number) return number | 0;
  return number < 0 ? 0 - roundDown(0 - number) : roundDown(number);
}

export function clamp(value: number, least: number, most: number): number {
  if (value < least) return least;
  return value > most ? most : value;
}

/** A position in something of this length, counted from its end if it is negative. */
export function toPosition(value: unknown, length: number, otherwise: number): number {
  if (value === undefined) return otherwise;
  const at = toInteger(value);
  return clamp(at < 0 ? at + length : at, 0, length);
}

/** A date is the one object that `+` and `==` take as text. */
function toOperand(value: unknown): unknown {
  return isObject(value) ? toPrimitive(value, value.$kind === 'Date') : value;
}

export function add(left: unknown, right: unknown): unknown {
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  const a = toOperand(left);
  const b = toOperand(right);
  return typeof a === 'string' || typeof b === 'string' ? toText(a) + toText(b) : toNumber(a) + toNumber(b);
}

/** Negative, zero or positive. It is NaN if the two have no order, which makes `<`, `<=`, `>` and `>=` all false. */
export function compare(left: unknown, right: unknown): number {
  let a = left as number;
  let b = right as number;
  if (typeof left !== 'number' || typeof right !== 'number') {
    a = toPrimitive(left, false) as number;
    b = toPrimitive(right, false) as number;
    if (typeof a !== 'string' || typeof b !== 'string') {
      a = toNumber(a);
      b = toNumber(b);
    }
  }
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : NaN;
}

export function looselyEqual(left: unknown, right: unknown): boolean {
  if (isAbsent(left) || isAbsent(right)) return isAbsent(left) && isAbsent(right);
  if (isObject(left) && isObject(right)) return left === right;
  return compare(toOperand(left), toOperand(right)) === 0;
}
