/** Numbers from text, each the double that is nearest to its digits. */
import { compareDecimals, decimalOf, LEAST_EXPONENT, midpoint, SAFE_DIGITS } from './decimal.js';
import { scaleByTwo, toBinary, TWO_TO_52 } from './decimal.js';
import type { Decimal } from './decimal.js';

/** The last power of ten that a double holds exactly. */
const EXACT_POWERS = 22;
const LARGEST = 1.7976931348623157e308;

/** Text, and how far it has been read. */
export interface Reader {
  readonly text: string;
  at: number;
}

/** The code of the next byte, or -1 at the end. */
export function peek(reader: Reader): number {
  return reader.at < reader.text.length ? codeAt(reader.text, reader.at) : -1;
}

/** Passes `word` if it comes next. */
export function take(reader: Reader, word: string): boolean {
  const end = reader.at + word.length;
  if (end > reader.text.length || cutText(reader.text, reader.at, end) !== word) return false;
  reader.at = end;
  return true;
}

export function trimText(text: string, atStart: boolean, atEnd: boolean): string {
  let from = 0;
  let to = text.length;
  while (atStart && from < to && isSpace(codeAt(text, from))) from++;
  while (atEnd && from < to && isSpace(codeAt(text, to - 1))) to--;
  return cutText(text, from, to);
}

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

function digitOf(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  return (code | 32) >= 97 && (code | 32) <= 122 ? (code | 32) - 87 : 36;
}

export function readDigits(reader: Reader, radix: number): string {
  const from = reader.at;
  while (digitOf(peek(reader)) < radix) reader.at++;
  return cutText(reader.text, from, reader.at);
}

/** NaN if there are none. */
export function valueOfDigits(digits: string, radix: number): number {
  if (digits === '') return NaN;
  if (radix === 10 && digits.length > SAFE_DIGITS) return nearestDouble(decimalOf(digits, digits.length));
  let value = 0;
  for (let at = 0; at < digits.length; at++) value = value * radix + digitOf(codeAt(digits, at));
  return value;
}

/** From an estimate, it moves a double at a time until the digits lie between the midpoints on either side. */
function correct(estimate: number, decimal: Decimal): number {
  let value = estimate > LARGEST ? LARGEST : estimate;
  if (value === 0) value = scaleByTwo(1, LEAST_EXPONENT);
  while (value !== 0 && value !== Infinity) {
    const binary = toBinary(value);
    const margin = 1 - (int32(binary.whole) & 1);
    const isPower = binary.whole === TWO_TO_52 && binary.exponent > LEAST_EXPONENT;
    if (compareDecimals(decimal, midpoint(binary, true)) >= margin) value += scaleByTwo(1, binary.exponent);
    else if (compareDecimals(midpoint(binary, false), decimal) < margin) break;
    else value -= scaleByTwo(1, isPower ? binary.exponent - 1 : binary.exponent);
  }
  return value;
}

function nearestDouble(decimal: Decimal): number {
  if (decimal.digits === '' || decimal.point < -330) return 0;
  if (decimal.point > 310) return Infinity;
  const count = decimal.digits.length < SAFE_DIGITS + 3 ? decimal.digits.length : SAFE_DIGITS + 3;
  let value = 0;
  for (let at = 0; at < count; at++) value = value * 10 + (codeAt(decimal.digits, at) - 48);
  const exponent = decimal.point - count;
  const size = exponent < 0 ? 0 - exponent : exponent;
  for (let left = size; left > 0; left -= EXACT_POWERS) {
    let power = 1;
    for (let i = 0; i < left && i < EXACT_POWERS; i++) power *= 10;
    value = exponent < 0 ? value / power : value * power;
  }
  // One operation on two exact numbers has rounded rightly.
  return count <= SAFE_DIGITS && size <= EXACT_POWERS ? value : correct(value, decimal);
}

export function readSign(reader: Reader): number {
  if (take(reader, '-')) return -1;
  take(reader, '+');
  return 1;
}

/** Reads as much as is a decimal number, as `parseFloat` does. */
export function readNumber(reader: Reader): number {
  const sign = readSign(reader);
  if (take(reader, 'Infinity')) return sign * Infinity;
  const whole = readDigits(reader, 10);
  const digits = take(reader, '.') ? whole + readDigits(reader, 10) : whole;
  if (digits === '') return NaN;
  const end = reader.at;
  let exponent =
    take(reader, 'e') || take(reader, 'E') ? readSign(reader) * valueOfDigits(readDigits(reader, 10), 10) : 0;
  if (exponent !== exponent) {
    exponent = 0;
    reader.at = end;
  }
  return times(sign, nearestDouble(decimalOf(digits, whole.length + exponent)));
}

/** As `Number(text)`. */
export function textToNumber(text: string): number {
  const reader = { text: trimText(text, true, true), at: 0 };
  if (reader.text === '') return 0;
  const base = reader.text.length > 2 && peek(reader) === 48 ? codeAt(reader.text, 1) | 32 : 0;
  const radix = base === 120 ? 16 : base === 111 ? 8 : base === 98 ? 2 : 10;
  if (radix !== 10) reader.at = 2;
  const value = radix === 10 ? readNumber(reader) : valueOfDigits(readDigits(reader, radix), radix);
  return reader.at === reader.text.length ? value : NaN;
}
