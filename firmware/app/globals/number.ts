/** `Number`, `parseInt` and `parseFloat`. */
import { toInteger, toNumber, toText } from '../language/convert.js';
import { decimalOf, exactDecimal, exponentText, plainText, roundDecimal } from '../language/decimal.js';
import { scaleByTwo, shortestDecimal, toBinary } from '../language/decimal.js';
import type { Decimal } from '../language/decimal.js';
import { rangeError } from '../language/errors.js';
import { readDigits, readNumber, readSign, take, trimText, valueOfDigits } from '../language/parse-number.js';

const MOST_SAFE_INTEGER = 9007199254740991;
const MOST_PLACES = 100;

function digitText(digit: number): string {
  return byteText(int32(digit) + (digit < 10 ? 48 : 87));
}

function isFiniteNumber(value: unknown): value is number {
  return typeof value === 'number' && value - value === 0;
}

export function absolute(value: number): number {
  return value <= 0 ? 0 - value : value;
}

function placesOf(given: unknown, least: number, method: string): number {
  const places = toInteger(given);
  if (places >= least && places <= MOST_PLACES) return places;
  throw rangeError(method + ' argument must be between ' + integerText(least) + ' and 100');
}

function signOf(value: number): string {
  return value < 0 ? '-' : '';
}

function toSignificant(value: number, count: number): Decimal {
  return value === 0 ? { digits: '', point: 1 } : roundDecimal(exactDecimal(absolute(value)), count);
}

/** Digits until the rest is too small to tell `size` from the next double. */
function radixText(size: number, radix: number): string {
  let whole = roundDown(size);
  let fraction = size - whole;
  let slack = fraction === 0 ? 1 : scaleByTwo(0.5, toBinary(size).exponent);
  const digits: number[] = [];
  while (fraction > 0 && fraction >= slack) {
    const digit = roundDown(fraction * radix);
    fraction = fraction * radix - digit;
    slack *= radix;
    append(digits, digit);
    if ((fraction > 0.5 || (fraction === 0.5 && digit % 2 === 1)) && fraction + slack > 1) {
      while (digits.length > 0 && digits[digits.length - 1] === radix - 1) resize(digits, digits.length - 1);
      if (digits.length === 0) whole++;
      else digits[digits.length - 1]++;
      break;
    }
  }
  let text = digits.length === 0 ? '' : '.';
  for (let i = 0; i < digits.length; i++) text += digitText(digits[i]);
  do {
    const digit = modulo(whole, radix);
    text = digitText(digit) + text;
    whole = (whole - digit) / radix;
  } while (whole >= 1);
  return text;
}

export function parseDecimal(text: unknown): number {
  return readNumber({ text: trimText(toText(text), true, false), at: 0 });
}

export function parseInteger(text: unknown, base: unknown): number {
  const reader = { text: trimText(toText(text), true, false), at: 0 };
  const sign = readSign(reader);
  let radix = int32(toNumber(base));
  if ((radix === 0 || radix === 16) && (take(reader, '0x') || take(reader, '0X'))) radix = 16;
  if (radix === 0) radix = 10;
  return radix < 2 || radix > 36 ? NaN : times(sign, valueOfDigits(readDigits(reader, radix), radix));
}

export function isNoNumber(value: unknown): boolean {
  return JsNumber.isNaN(toNumber(value));
}

export function isFiniteValue(value: unknown): boolean {
  return isFiniteNumber(toNumber(value));
}

export class JsNumber {
  static get MAX_SAFE_INTEGER(): number {
    return MOST_SAFE_INTEGER;
  }

  static get MIN_SAFE_INTEGER(): number {
    return 0 - MOST_SAFE_INTEGER;
  }

  static get MAX_VALUE(): number {
    return 1.7976931348623157e308;
  }

  static get MIN_VALUE(): number {
    return 5e-324;
  }

  static get EPSILON(): number {
    return 2.220446049250313e-16;
  }

  static get POSITIVE_INFINITY(): number {
    return Infinity;
  }

  static get NEGATIVE_INFINITY(): number {
    return -Infinity;
  }

  static get NaN(): number {
    return NaN;
  }

  static get parseFloat(): unknown {
    return parseDecimal;
  }

  static get parseInt(): unknown {
    return parseInteger;
  }

  constructor(...given: unknown[]) {
    return given.length === 0 ? 0 : toNumber(given[0]);
  }

  static isFinite(value: unknown): boolean {
    return isFiniteNumber(value);
  }

  static isNaN(value: unknown): boolean {
    return value !== value;
  }

  static isInteger(value: unknown): boolean {
    return isFiniteNumber(value) && roundDown(value) === value;
  }

  static isSafeInteger(value: unknown): boolean {
    return JsNumber.isInteger(value) && absolute(value as number) <= MOST_SAFE_INTEGER;
  }

  toString(this: number, base: unknown): string {
    const radix = base === undefined ? 10 : toInteger(base);
    if (radix < 2 || radix > 36) throw rangeError('toString() radix must be between 2 and 36');
    return radix === 10 || !isFiniteNumber(this) ? toText(this) : signOf(this) + radixText(absolute(this), radix);
  }

  toFixed(this: number, count: unknown): string {
    const places = placesOf(count, 0, 'toFixed() digits');
    const size = absolute(this);
    if (!(size < 1e21)) return toText(this);
    let scaled = size;
    for (let i = 0; i < places; i++) scaled *= 10;
    // The exact digits take long to find, and matter only near a tie.
    if (scaled < 1e9 && absolute(scaled - int32(scaled) - 0.5) > 0.001) {
      const digits = integerText(int32(scaled + 0.5));
      return signOf(this) + plainText(decimalOf(digits, digits.length - places), places);
    }
    const exact = exactDecimal(size);
    return signOf(this) + plainText(roundDecimal(exact, exact.point + places), places);
  }

  toPrecision(this: number, count: unknown): string {
    if (count === undefined || !isFiniteNumber(this)) return toText(this);
    const digits = placesOf(count, 1, 'toPrecision()');
    const decimal = toSignificant(this, digits);
    const isPlain = decimal.point > -6 && decimal.point <= digits;
    return signOf(this) + (isPlain ? plainText(decimal, digits - decimal.point) : exponentText(decimal, digits - 1));
  }

  toExponential(this: number, count: unknown): string {
    if (!isFiniteNumber(this)) return toText(this);
    const places = placesOf(count, 0, 'toExponential()');
    const isShortest = count === undefined && this !== 0;
    return (
      signOf(this) +
      exponentText(isShortest ? shortestDecimal(absolute(this)) : toSignificant(this, places + 1), places)
    );
  }
}
