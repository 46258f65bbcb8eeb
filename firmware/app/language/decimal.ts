/** The exact decimal digits of a number. Espruino rounds its own to 11 places or so, and NodeMCU has 32-bit floats. */

/** The positive number 0.DIGITS times ten to the power of `point`. Its digits neither start nor end with 0. */
export interface Decimal {
  readonly digits: string;
  readonly point: number;
}

/** The positive number `whole` times two to the power of `exponent`, with `whole` as near to 2^53 as it can be. */
export interface Binary {
  readonly whole: number;
  readonly exponent: number;
}

export const TWO_TO_52 = 4503599627370496;
export const LEAST_EXPONENT = -1074;
/** Any number with so few digits comes back from a double unchanged. */
export const SAFE_DIGITS = 15;
const SAFE_LIMIT = 1e15;
/** A long number is a list of these, so that a limb times 5^7 or 2^17 fits a 32-bit integer. */
const LIMB = 10000;

export function scaleByTwo(value: number, exponent: number): number {
  let result = value;
  for (let left = exponent < 0 ? 0 - exponent : exponent; left > 0; left -= 30) {
    const factor = 1 << (left < 30 ? left : 30);
    result = exponent < 0 ? result / factor : result * factor;
  }
  return result;
}

export function toBinary(value: number): Binary {
  let whole = value;
  let exponent = 0;
  for (let bits = 16; bits > 0; bits >>= 2) {
    const factor = 1 << bits;
    for (; whole >= TWO_TO_52 * factor; exponent += bits) whole /= factor;
    for (; whole * factor < TWO_TO_52 * 2 && exponent - bits >= LEAST_EXPONENT; exponent -= bits) whole *= factor;
  }
  return { whole, exponent };
}

export function zeros(count: number): string {
  let text = '';
  for (let i = 0; i < count; i++) text += '0';
  return text;
}

export function decimalOf(digits: string, point: number): Decimal {
  let from = 0;
  let to = digits.length;
  while (from < to && codeAt(digits, from) === 48) from++;
  while (from < to && codeAt(digits, to - 1) === 48) to--;
  return { digits: cutText(digits, from, to), point: point - from };
}

/** The digits of (`whole` times `factor`, plus `extra`) times two to the power of `exponent`. */
function expand(whole: number, factor: number, extra: number, exponent: number): Decimal {
  let high = int32(whole / (LIMB * LIMB));
  if (high * LIMB * LIMB > whole) high--;
  const low = int32(whole - high * LIMB * LIMB);
  const limbs = [low % LIMB, quotient(low, LIMB), high % LIMB, quotient(high, LIMB)];
  let multiplier = factor;
  let carry = extra;
  // Halving is multiplying by five and moving the point.
  let left = exponent < 0 ? 0 - exponent : exponent;
  for (;;) {
    for (let i = 0; i < limbs.length || carry > 0; i++) {
      if (i < limbs.length) carry += limbs[i] * multiplier;
      limbs[i] = carry % LIMB;
      carry = quotient(carry, LIMB);
    }
    if (left === 0) break;
    for (multiplier = 1; left > 0 && multiplier < 2 * LIMB; left--) multiplier *= exponent < 0 ? 5 : 2;
  }
  let digits = '';
  for (let i = 0; i < limbs.length; i++) digits = cutText(integerText(LIMB + limbs[i]), 1, 5) + digits;
  return decimalOf(digits, digits.length + (exponent < 0 ? exponent : 0));
}

export function exactDecimal(value: number): Decimal {
  const binary = toBinary(value);
  return expand(binary.whole, 1, 0, binary.exponent);
}

/** Half-way to the next double above or below. Below a power of two, the doubles lie twice as close. */
export function midpoint(binary: Binary, isAbove: boolean): Decimal {
  if (isAbove) return expand(binary.whole, 2, 1, binary.exponent - 1);
  const isPower = binary.whole === TWO_TO_52 && binary.exponent > LEAST_EXPONENT;
  return expand(binary.whole - 1, 4, isPower ? 3 : 2, binary.exponent - 2);
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.point !== b.point) return a.point - b.point;
  if (a.digits === b.digits) return 0;
  return a.digits < b.digits ? -1 : 1;
}

/** Its first `count` digits, and one more in the last place if `isUp`. */
function shorten(decimal: Decimal, count: number, isUp: boolean): Decimal {
  if (count >= decimal.digits.length) return decimal;
  if (!isUp) return decimalOf(cutText(decimal.digits, 0, count), decimal.point);
  let last = count - 1;
  while (last >= 0 && codeAt(decimal.digits, last) === 57) last--;
  if (last < 0) return { digits: '1', point: decimal.point + 1 };
  const digits = cutText(decimal.digits, 0, last) + byteText(codeAt(decimal.digits, last) + 1);
  return { digits, point: decimal.point };
}

/** To `count` digits, with halves upwards. Zero has no digits. */
export function roundDecimal(decimal: Decimal, count: number): Decimal {
  if (count < 0) return { digits: '', point: 0 };
  return shorten(decimal, count, count < decimal.digits.length && codeAt(decimal.digits, count) >= 53);
}

/** The fewest digits that no other double is nearer to. */
export function shortestDecimal(value: number): Decimal {
  // Most numbers have few digits, and this finds those with no long arithmetic.
  let scale = 1;
  for (let places = 0; places <= SAFE_DIGITS && value * scale < SAFE_LIMIT; places++) {
    const whole = roundDown(value * scale + 0.5);
    if (whole / scale === value) {
      const text = whole === (whole | 0) ? integerText(whole | 0) : '';
      const found = text === '' ? expand(whole, 1, 0, 0) : decimalOf(text, text.length);
      return { digits: found.digits, point: found.point - places };
    }
    scale *= 10;
  }
  const binary = toBinary(value);
  const exact = expand(binary.whole, 1, 0, binary.exponent);
  const above = midpoint(binary, true);
  const below = midpoint(binary, false);
  // A tie is read back as the even double.
  const margin = int32(binary.whole) & 1;
  for (let count = binary.whole < TWO_TO_52 ? 1 : SAFE_DIGITS; count < exact.digits.length; count++) {
    const up = shorten(exact, count, true);
    const down = shorten(exact, count, false);
    const isUpNear = compareDecimals(above, up) >= margin;
    if (compareDecimals(down, below) >= margin) {
      const rest = cutText(exact.digits, count, exact.digits.length);
      const prefersUp = rest === '5' ? (codeAt(exact.digits, count - 1) & 1) === 1 : rest > '5';
      return isUpNear && prefersUp ? up : down;
    }
    if (isUpNear) return up;
  }
  return exact;
}

/** With at least `places` digits after the point. */
export function plainText(decimal: Decimal, places: number): string {
  const point = decimal.digits === '' ? 0 : decimal.point;
  const wholeDigits = point > 0 ? point : 1;
  let digits = zeros(wholeDigits - point) + decimal.digits;
  digits += zeros(wholeDigits + places - digits.length);
  if (digits.length === wholeDigits) return digits;
  return cutText(digits, 0, wholeDigits) + '.' + cutText(digits, wholeDigits, digits.length);
}

export function exponentText(decimal: Decimal, places: number): string {
  const exponent = decimal.digits === '' ? 0 : decimal.point - 1;
  return plainText({ digits: decimal.digits, point: 1 }, places) + (exponent < 0 ? 'e' : 'e+') + integerText(exponent);
}

export function numberText(value: number): string {
  if (value !== value) return 'NaN';
  if (value === 0) return '0';
  const sign = value < 0 ? '-' : '';
  const size = value < 0 ? 0 - value : value;
  if (size === Infinity) return sign + 'Infinity';
  const decimal = shortestDecimal(size);
  return sign + (decimal.point > 21 || decimal.point < -5 ? exponentText(decimal, 0) : plainText(decimal, 0));
}
