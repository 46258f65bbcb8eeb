/**
 * JavaScript's 64-bit floats, made of NodeMCU's 32-bit integers.
 *
 * A number is a Lua integer whenever one can hold it. NaN, the infinities and -0 are Lua floats. Any other number is a
 * `Double`, whose metatable lets `==` and `<` work on it.
 */

/** The sign (1 or -1) times (`high` * 2^28 + `low`) times 2^`exponent`. The top bit is bit 27 of `high`. */
type Parts = [sign: number, high: number, low: number, exponent: number];
export type Double = Parts;
export type Numeric = number | Double;

const enum Bits {
  Half = 28,
  Mask = 0xfffffff,
  Top = 0x8000000,
  /** A double has 53 of the 56 bits. The last three are for rounding. */
  LeastExponent = -1077,
  MostExponent = 968,
}

export const DOUBLE = {
  __eq: (a: Numeric, b: Numeric): boolean => isDouble(a) && isDouble(b) && order(a, b) === 0,
  __lt: (a: Numeric, b: Numeric): boolean => order(a, b) < 0,
  __le: (a: Numeric, b: Numeric): boolean => order(a, b) <= 0,
};

export function isDouble(value: unknown): value is Double {
  return getmetatable(value) === DOUBLE;
}

export function double(sign: number, high: number, low: number, exponent: number): Double {
  return setmetatable<Double>([sign, high, low, exponent], DOUBLE);
}

/** Zero and the floats, for which Lua's own arithmetic is right once the other operand is reduced to its sign. */
export function isSpecial(value: Numeric): boolean {
  return value === 0 || math.type(value) === 'float';
}

export function signed(value: Numeric): number {
  if (isDouble(value)) return value[0] / 1;
  return isSpecial(value) ? value / 1 : (value < 0 ? -1 : 1) / 1;
}

/** Makes an integer of the float +0. */
export function settled(value: number): number {
  return value === 0 && 1 / value > 0 ? 0 : value;
}

export function partsOf(value: Numeric): LuaMultiReturn<Parts> {
  if (isDouble(value)) return $multi(value[0], value[1], value[2], value[3]);
  let bits = value < 0 ? -value : value;
  let exponent = -24;
  for (; bits > 0; exponent--) bits <<= 1;
  return $multi(value < 0 ? -1 : 1, bits >>> 4, (bits & 15) << 24, exponent);
}

/** Any bit that is shifted out sets the last one, so that rounding still sees it. */
function shiftDown(high: number, low: number, count: number): LuaMultiReturn<[number, number]> {
  for (const _step of $range(1, count > 58 ? 58 : count)) {
    low = (low >>> 1) | (low & 1) | ((high & 1) << 27);
    high = high >>> 1;
  }
  return $multi(high, low);
}

/** The nearest number, and the even one at a tie. */
export function rounded(sign: number, high: number, low: number, exponent: number): Numeric {
  if (high === 0 && low === 0) return 0;
  for (; high < Bits.Top; exponent--) {
    high = (high << 1) | (low >>> 27);
    low = (low << 1) & Bits.Mask;
  }
  let excess = high > Bits.Mask ? 1 : 0;
  if (exponent + excess < Bits.LeastExponent) excess = Bits.LeastExponent - exponent;
  [high, low] = shiftDown(high, low, excess);
  exponent += excess;
  low = (low + 3 + ((low >>> 3) & 1)) & ~7;
  high += low >>> Bits.Half;
  low &= Bits.Mask;
  if (high === 0 && low === 0) return settled(sign * (0 / 1));
  if (high > Bits.Mask) {
    high = Bits.Top;
    exponent++;
  }
  for (; high < Bits.Top; exponent--) {
    high = (high << 1) | (low >>> 27);
    low = (low << 1) & Bits.Mask;
  }
  if (exponent > Bits.MostExponent) return sign / 0;
  const bits = (high << 4) | (low >>> 24);
  const places = -24 - exponent;
  if ((low & 0xffffff) === 0 && places >= 0 && places < 32 && bits << (32 - places) === 0) {
    if (places > 0 || (sign < 0 && bits << 1 === 0)) return sign * (bits >>> places);
  }
  return double(sign, high, low, exponent);
}

function order(a: Numeric, b: Numeric): number {
  if (isSpecial(a) || isSpecial(b)) return signed(a) - signed(b);
  const [sign, high, low, exponent] = partsOf(a);
  const [otherSign, otherHigh, otherLow, otherExponent] = partsOf(b);
  if (sign !== otherSign) return sign;
  if (exponent !== otherExponent) return sign * (exponent - otherExponent);
  return sign * (high === otherHigh ? low - otherLow : high - otherHigh);
}

/** `a` plus `b` times `direction`, which is 1 or -1. */
export function sumOfDoubles(a: Numeric, b: Numeric, direction: number): Numeric {
  if (b === 0 && a !== 0) return a;
  if (isSpecial(b) || (isSpecial(a) && a !== 0)) return settled(signed(a) + signed(b) * direction);
  // eslint-disable-next-line prefer-const -- Lua gives the four as one.
  let [otherSign, otherHigh, otherLow, otherExponent] = partsOf(b);
  otherSign *= direction;
  if (a === 0) return rounded(otherSign, otherHigh, otherLow, otherExponent);
  // eslint-disable-next-line prefer-const -- As above.
  let [sign, high, low, exponent] = partsOf(a);
  if (exponent < otherExponent) [high, low] = shiftDown(high, low, otherExponent - exponent);
  else [otherHigh, otherLow] = shiftDown(otherHigh, otherLow, exponent - otherExponent);
  high += sign * otherSign * otherHigh;
  low += sign * otherSign * otherLow;
  if (high < 0 || (high === 0 && low < 0)) [sign, high, low] = [-sign, -high, -low];
  return rounded(
    sign,
    high + floorDivide(low, Bits.Mask + 1),
    low & Bits.Mask,
    exponent < otherExponent ? otherExponent : exponent,
  );
}

export function productOfDoubles(a: Numeric, b: Numeric): Numeric {
  if (isSpecial(a) || isSpecial(b)) return settled(signed(a) * signed(b));
  const [sign, high, low, exponent] = partsOf(a);
  const [otherSign, otherHigh, otherLow, otherExponent] = partsOf(b);
  let sumHigh = 0;
  let sumLow = 0;
  let lost = 0;
  for (const bit of $range(3, 55)) {
    lost |= sumLow & 1;
    sumLow = (sumLow >>> 1) | ((sumHigh & 1) << 27);
    sumHigh = sumHigh >>> 1;
    if (((bit < Bits.Half ? otherLow >>> bit : otherHigh >>> (bit - Bits.Half)) & 1) === 1) {
      sumLow += low;
      sumHigh += high + (sumLow >>> Bits.Half);
      sumLow &= Bits.Mask;
    }
  }
  return rounded(sign * otherSign, sumHigh, sumLow | lost, exponent + otherExponent + 55);
}

/** Long division, a bit at a time. It gives the quotient, or else the remainder as `%` has it. */
export function divideDoubles(a: Numeric, b: Numeric, wantsRemainder: boolean): Numeric {
  if (isSpecial(a) || isSpecial(b)) {
    if (!wantsRemainder) return settled(signed(a) / signed(b));
    return b !== 0 && b === b && (a === 0 || !isSpecial(a)) ? a : 0 / 0;
  }
  const [sign, first, second, exponent] = partsOf(a);
  const [otherSign, otherHigh, otherLow, otherExponent] = partsOf(b);
  if (wantsRemainder && exponent < otherExponent) return a;
  let [high, low, quotientHigh, quotientLow] = [first, second, 0, 0];
  for (const _step of $range(0, wantsRemainder ? exponent - otherExponent : 56)) {
    quotientHigh = (quotientHigh << 1) | (quotientLow >>> 27);
    quotientLow = (quotientLow << 1) & Bits.Mask;
    if (high > otherHigh || (high === otherHigh && low >= otherLow)) {
      high -= otherHigh + (low < otherLow ? 1 : 0);
      low = (low - otherLow) & Bits.Mask;
      quotientLow |= 1;
    }
    high = (high << 1) | (low >>> 27);
    low = (low << 1) & Bits.Mask;
  }
  const isExact = high === 0 && low === 0;
  if (wantsRemainder) return isExact ? settled(sign * (0 / 1)) : rounded(sign, high, low, otherExponent - 1);
  return rounded(sign * otherSign, quotientHigh, quotientLow | (isExact ? 0 : 1), exponent - otherExponent - 56);
}

/** A bit at a time, as by hand. */
export function squareRoot(value: Numeric): Numeric {
  if (isSpecial(value) || signed(value) < 0) return value === 0 || signed(value) > 0 ? value : 0 / 0;
  const [, first, second, exponent] = partsOf(value);
  // The rest starts as a number from 1 to 4, in units of 2^-55, and the root gains a bit after the point at each step.
  const odd = (exponent + 55) & 1;
  let [high, low, rootHigh, rootLow] = [
    (first << odd) | (second >>> (Bits.Half - odd)),
    (second << odd) & Bits.Mask,
    0,
    0,
  ];
  for (const bit of $range(55, 1, -1)) {
    const bitHigh = bit < Bits.Half ? 0 : 1 << (bit - Bits.Half);
    const bitLow = bit < Bits.Half ? 1 << bit : 0;
    const trialHigh = (rootHigh << 1) | (rootLow >>> 27) | bitHigh;
    const trialLow = ((rootLow << 1) & Bits.Mask) | bitLow;
    if (high > trialHigh || (high === trialHigh && low >= trialLow)) {
      high -= trialHigh + (low < trialLow ? 1 : 0);
      low = (low - trialLow) & Bits.Mask;
      rootHigh |= bitHigh;
      rootLow |= bitLow;
    }
    high = (high << 1) | (low >>> 27);
    low = (low << 1) & Bits.Mask;
  }
  return rounded(1, rootHigh, rootLow | (high === 0 && low === 0 ? 0 : 1), floorDivide(exponent + 55, 2) - 55);
}

/** The nearest of Lua's own floats. */
export function toFloat(value: Numeric): number {
  return isDouble(value) ? value[0] * (value[1] + value[2] / (Bits.Mask + 1)) * 2 ** (value[3] + Bits.Half) : value;
}

export function fromFloat(value: number): Numeric {
  if (math.type(value) === 'integer') return value;
  if (value === 0 || value - value !== 0) return settled(value);
  let size = math.abs(value);
  let exponent = -Bits.Half;
  for (; size >= Bits.Top; exponent++) size /= 2;
  for (; size < Bits.Top >>> 1; exponent--) size *= 2;
  return rounded(value < 0 ? -1 : 1, math.floor(size), 0, exponent);
}
