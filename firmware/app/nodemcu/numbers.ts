/** JavaScript's arithmetic. Each operator first tries Lua's integers, and only a result that leaves them loads doubles.ts. */
import { divideDoubles, fromFloat, isDouble, productOfDoubles, rounded, sumOfDoubles, toFloat } from './doubles.js';
import type { Numeric } from './doubles.js';

function areIntegers(a: unknown, b: unknown): boolean {
  return math.type(a) === 'integer' && math.type(b) === 'integer';
}

/** Of two numbers or two strings. */
export function plus(a: number, b: number): Numeric | string {
  if (type(a) === 'string') return join(a, b);
  return areIntegers(a, b) && ((a ^ (a + b)) & (b ^ (a + b))) >= 0 ? a + b : sumOfDoubles(a, b, 1);
}

export function minus(a: number, b: number): Numeric {
  return areIntegers(a, b) && ((a ^ b) & (a ^ (a - b))) >= 0 ? a - b : sumOfDoubles(a, b, -1);
}

export function times(a: number, b: number): Numeric {
  if (areIntegers(a, b)) {
    const product = a * b;
    if (a === 0 || b === 0 ? a + b >= 0 : product !== 1 << 31 && floorDivide(product, b) === a) return product;
  }
  return productOfDoubles(a, b);
}

export function over(a: number, b: number): Numeric {
  return areIntegers(a, b) && b > 0 && a % b === 0 ? floorDivide(a, b) : divideDoubles(a, b, false);
}

export function modulo(a: number, b: number): Numeric {
  return areIntegers(a, b) && a >= 0 && b > 0 ? a % b : divideDoubles(a, b, true);
}

export function negate(value: number): Numeric {
  return times(value, -1);
}

export function quotient(dividend: number, divisor: number): number {
  return floorDivide(dividend, divisor);
}

export function int32(value: Numeric): number {
  if (math.type(value) === 'integer') return value as number;
  // Lua's shift goes the other way for a negative count, and gives 0 past 31.
  return isDouble(value) ? value[0] * ((value[1] << (value[3] + 28)) | (value[2] << value[3])) : 0;
}

/** `>>` and `>>>`, of two 32-bit integers. */
export function shiftSigned(value: number, count: number): number {
  return value < 0 ? ~(~value >>> (count & 31)) : value >>> (count & 31);
}

export function shiftUnsigned(value: number, count: number): Numeric {
  const bits = value >>> (count & 31);
  return bits < 0 ? rounded(1, bits >>> 28, bits & 0xfffffff, 0) : bits;
}

export function roundDown(value: Numeric): Numeric {
  if (!isDouble(value) || value[3] >= 0) return value;
  const places = -value[3];
  const high = places > 28 ? (value[1] >>> (places - 28)) << (places - 28) : value[1];
  const low = (value[2] >>> places) << places;
  if (high === value[1] && low === value[2]) return value;
  const whole = rounded(value[0], high, low, value[3]);
  return value[0] < 0 ? minus(whole as number, 1) : whole;
}

/** In NodeMCU's 32-bit floats. */
export function approximate(name: string, a: Numeric, b: Numeric): Numeric {
  if (name === 'pow') return fromFloat(toFloat(a) ** toFloat(b));
  return fromFloat(name === 'atan2' ? math.atan(toFloat(a), toFloat(b)) : math[name](toFloat(a)));
}

export function randomFraction(): Numeric {
  return rounded(1, sodium.random.uniform(1 << 28), sodium.random.uniform(1 << 25) << 3, -56);
}

export function dateMs(): Numeric | string {
  const [seconds, microseconds] = time.get();
  return plus(times(seconds, 1000) as number, floorDivide(microseconds, 1000));
}

/** NodeMCU has no time zone. */
export function askNativeDate(): number {
  return 0;
}
