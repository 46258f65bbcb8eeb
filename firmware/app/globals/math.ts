/** `Math`. The functions that use `approximate` are not exact, and the build warns of them. */
import { clamp, toNumber } from '../language/convert.js';
import { scaleByTwo, toBinary } from '../language/decimal.js';
import { absolute } from './number.js';

function isNegativeZero(value: number): boolean {
  return value === 0 && 1 / value < 0;
}

/** The greatest of the values, each times `sign`. */
function extreme(values: unknown[], sign: number): number {
  let best = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = times(sign, toNumber(values[i]));
    if (value !== value || value > best || (value === 0 && isNegativeZero(best))) best = value;
  }
  return times(sign, best);
}

export function roundToEven(value: number): number {
  const whole = roundDown(value + 0.5);
  return whole - value === 0.5 && modulo(whole, 2) !== 0 ? whole - 1 : whole;
}

/** A logarithm that is whole where the value is a power of the base. */
function logarithm(value: number, base: number, naturalOfBase: number): number {
  const estimate = approximate('log', value, 0) / naturalOfBase;
  const whole = roundDown(estimate + 0.5);
  return JsMath.pow(base, whole) === value ? whole : estimate;
}

export class JsMath {
  static get E(): number {
    return 2.718281828459045;
  }

  static get LN2(): number {
    return 0.6931471805599453;
  }

  static get LN10(): number {
    return 2.302585092994046;
  }

  static get LOG2E(): number {
    return 1.4426950408889634;
  }

  static get LOG10E(): number {
    return 0.4342944819032518;
  }

  static get PI(): number {
    return 3.141592653589793;
  }

  static get SQRT2(): number {
    return 1.4142135623730951;
  }

  static get SQRT1_2(): number {
    return 0.7071067811865476;
  }

  static abs(value: unknown): number {
    return absolute(toNumber(value));
  }

  static floor(value: unknown): number {
    return roundDown(toNumber(value));
  }

  static ceil(value: unknown): number {
    return negate(roundDown(negate(toNumber(value))));
  }

  static trunc(value: unknown): number {
    const number = toNumber(value);
    return number < 0 ? JsMath.ceil(number) : roundDown(number);
  }

  static round(value: unknown): number {
    const number = toNumber(value);
    const whole = roundDown(number);
    return number - whole >= 0.5 ? negate(-1 - whole) : whole;
  }

  static sign(value: unknown): number {
    const number = toNumber(value);
    return number > 0 ? 1 : number < 0 ? -1 : number;
  }

  static max(...values: unknown[]): number {
    return extreme(values, 1);
  }

  static min(...values: unknown[]): number {
    return extreme(values, -1);
  }

  static sqrt(value: unknown): number {
    return squareRoot(toNumber(value));
  }

  static random(): number {
    return randomFraction();
  }

  /** This and the next two are Espruino's additions. */
  static randInt(range: unknown): number {
    const count = int32(toNumber(range));
    return int32(randomFraction() * (count > 0 ? count : scaleByTwo(1, 32)));
  }

  static clip(value: unknown, least: unknown, most: unknown): number {
    return clamp(toNumber(value), toNumber(least), toNumber(most));
  }

  static wrap(value: unknown, size: unknown): number {
    return toNumber(size) < 0 ? 0 : modulo(toNumber(value), toNumber(size));
  }

  static imul(left: unknown, right: unknown): number {
    const a = int32(toNumber(left));
    const b = int32(toNumber(right));
    return int32((int32((a >> 16) * b) << 16) + (a & 0xffff) * b);
  }

  static clz32(value: unknown): number {
    let count = 0;
    for (let bits = int32(toNumber(value)); count < 32 && bits >= 0; bits <<= 1) count++;
    return count;
  }

  /** To the nearest 32-bit float, which has 24 bits and none below 2^-149. */
  static fround(value: unknown): number {
    const number = toNumber(value);
    if (number === 0 || number - number !== 0) return number;
    const exponent = toBinary(absolute(number)).exponent + 29;
    const unit = exponent < -149 ? -149 : exponent;
    const size = scaleByTwo(roundToEven(scaleByTwo(absolute(number), 0 - unit)), unit);
    return times(JsMath.sign(number), size < scaleByTwo(1, 128) ? size : Infinity);
  }

  /** A whole power is multiplied out, so it is exact wherever a double can hold it. */
  static pow(base: unknown, power: unknown): number {
    let factor = toNumber(base);
    const exponent = toNumber(power);
    if (exponent !== (exponent | 0)) {
      const isUnknown = exponent !== exponent || (absolute(factor) === 1 && absolute(exponent) === Infinity);
      return isUnknown ? NaN : approximate('pow', factor, exponent);
    }
    const isHalving = exponent < 0 && absolute(factor) === 2;
    if (isHalving) factor = 1 / factor;
    let result = 1;
    for (let bits = int32(absolute(exponent)); bits !== 0; bits >>>= 1) {
      if ((bits & 1) === 1) result = times(result, factor);
      factor *= factor;
    }
    return exponent < 0 && !isHalving ? 1 / result : result;
  }

  static hypot(...values: unknown[]): number {
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum += JsMath.pow(values[i], 2);
    return squareRoot(sum);
  }

  static cbrt(value: unknown): number {
    const number = toNumber(value);
    const root = approximate('pow', absolute(number), 1 / 3);
    const whole = roundDown(root + 0.5);
    return times(JsMath.sign(number), whole * whole * whole === absolute(number) ? whole : root);
  }

  static sin(value: unknown): number {
    return approximate('sin', toNumber(value), 0);
  }

  static cos(value: unknown): number {
    return approximate('cos', toNumber(value), 0);
  }

  static tan(value: unknown): number {
    return approximate('tan', toNumber(value), 0);
  }

  static asin(value: unknown): number {
    return approximate('asin', toNumber(value), 0);
  }

  static acos(value: unknown): number {
    return approximate('acos', toNumber(value), 0);
  }

  static exp(value: unknown): number {
    return approximate('exp', toNumber(value), 0);
  }

  static log(value: unknown): number {
    return approximate('log', toNumber(value), 0);
  }

  static log2(value: unknown): number {
    return logarithm(toNumber(value), 2, JsMath.LN2);
  }

  static log10(value: unknown): number {
    return logarithm(toNumber(value), 10, JsMath.LN10);
  }

  static atan(value: unknown): number {
    return approximate('atan2', toNumber(value), 1);
  }

  static atan2(y: unknown, x: unknown): number {
    return approximate('atan2', toNumber(y), toNumber(x));
  }
}
