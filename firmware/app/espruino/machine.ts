/** The machine of machine.d.ts on Espruino, whose own values serve as an application's. */

declare function interpreterError(isTypeError: boolean, message: string): unknown;
declare function scaleByTwo(value: number, exponent: number): number;

/** Espruino's `apply` refuses more. */
const MOST_ARGUMENTS = 256;

/** 2^27 + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134217729;

export function hasOwn(object: unknown, key: Key): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

export function prototypeOf(object: unknown): Properties | undefined {
  const prototype = Object.getPrototypeOf(object) as Properties | null | undefined;
  const isPlain = prototype === Object.prototype || prototype === (Function.prototype as unknown) || isArray(object);
  return isPlain || prototype === null ? undefined : prototype;
}

export function lookUp(value: unknown, key: Key): unknown {
  if (typeof value === 'string' || value instanceof Array) {
    if (typeof key === 'number' || key === 'length') return (value as unknown as Properties)[key];
  } else if (typeof key === 'number' && typeof value === 'object') return (value as Properties)[key];
  if (typeof value !== 'object' && (typeof value !== 'function' || key === 'name')) return undefined;
  for (let owner: unknown = value; owner !== undefined; owner = prototypeOf(owner))
    // Espruino does not follow a function's prototype.
    if (hasOwn(owner, key)) return ((typeof value === 'function' ? owner : value) as Properties)[key];
  return undefined;
}

/** Espruino gives every object such methods as `on` and `clone`, which an application's own objects must not show. */
export function lookUpNative(value: unknown, key: Key): unknown {
  const object = value as Properties;
  if (typeof value === 'string' || isArray(value) || object.$kind !== undefined || object.$unlisted !== undefined)
    return undefined;
  if (typeof value === 'object' && prototypeOf(value) === undefined && value !== globalThis) return undefined;
  try {
    return object[key];
  } catch {
    // It refuses to read what a pin or one of its typed arrays lacks.
    return undefined;
  }
}

export function listKeys(object: unknown): Key[] {
  return Object.keys(object as object);
}

export function removeOwn(object: unknown, key: Key): void {
  if (hasOwn(object, key)) delete (object as Properties)[key];
}

export function create(prototype: unknown): Properties {
  return Object.create(prototype as object) as Properties;
}

export function setPrototype(object: unknown, prototype: unknown): void {
  Object.setPrototypeOf(object, prototype as object);
}

export function defineAccessor(object: unknown, key: Key, getter: unknown, setter: unknown): void {
  const descriptor = { get: getter, set: setter, enumerable: true, configurable: true };
  Object.defineProperty(object, key, descriptor as PropertyDescriptor);
}

export function accessorOf(object: unknown, key: Key): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key) as Properties | undefined;
  return descriptor?.get === undefined && descriptor?.set === undefined ? undefined : descriptor;
}

export function compileFunction(texts: unknown[]): unknown {
  return applyFunction(Function, undefined, texts);
}

export function applyFunction(callee: unknown, self: unknown, given: unknown[]): unknown {
  if (given.length > MOST_ARGUMENTS) throw interpreterError(false, 'Espruino takes no more than 256 arguments');
  return (callee as Callable).apply(self, given);
}

/** Makes a function that calls `body` with the array of its arguments. */
export function withArguments(body: (this: unknown, given: unknown[]) => unknown): Callable {
  return function (this: unknown): unknown {
    // eslint-disable-next-line prefer-rest-params -- That would be compiled to a loop over this.
    return body.call(this, arguments as never);
  };
}

export function isTruthy(value: unknown): boolean {
  // eslint-disable-next-line @typescript-eslint/strict-boolean-expressions -- This is the conversion itself.
  return !!value;
}

export function caught(thrown: unknown): unknown {
  const isNative = thrown instanceof Error || thrown instanceof TypeError || thrown instanceof ReferenceError;
  if (!isNative) return thrown;
  const message = thrown.message;
  const isTypeError =
    thrown instanceof TypeError || /^(Can't read|Function|Expecting function|Field or method)/.test(message);
  return interpreterError(isTypeError, message);
}

export function isArray(value: unknown): boolean {
  return Array.isArray(value);
}

/** An array's length cannot be assigned. */
export function resize(list: unknown[], length: number): void {
  if (length < list.length) list.splice(length, list.length - length);
  if (length === list.length) return;
  list[length - 1] = 0;
  removeOwn(list, length - 1);
}

export function append(list: unknown[], item: unknown): void {
  list[list.length] = item;
}

export function removeAt(list: unknown[], at: number): void {
  list.splice(at, 1);
}

export function indexIn(list: unknown[], item: unknown): number {
  return list.indexOf(item);
}

/** Espruino works in integers where it can, and they have no -0. This makes a float of one. */
export function times(a: number, b: number): number {
  return (a / 1) * b;
}

export function negate(value: number): number {
  return (value / 1) * -1;
}

/** Espruino's `%` rounds for large floats, so those are reduced by exact subtractions. */
export function modulo(a: number, b: number): number {
  if (a > 0 && b > 0 && a === (a | 0) && b === (b | 0)) return (a | 0) % (b | 0);
  const divisor = Math.abs(b);
  let rest = Math.abs(a);
  if (!(divisor > 0 && rest < Infinity)) return NaN;
  if (rest < divisor) return a;
  let step = divisor;
  while (step * 2 <= rest) step *= 2;
  for (; step >= divisor; step /= 2) if (rest >= step) rest -= step;
  return a < 0 ? negate(rest) : rest;
}

/** Espruino takes the low bits of a 64-bit integer, which a larger number does not fit. */
export function int32(value: number): number {
  return (value > 9e18 || value < -9e18 ? modulo(value, scaleByTwo(1, 32)) : value) | 0;
}

export function quotient(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}

export function roundDown(value: number): number {
  return Math.floor(value);
}

/** Espruino's own goes by logarithms. Newton's method mends it, with the square's error found exactly (Dekker, 1971). */
export function squareRoot(value: number): number {
  if (!(value > 0 && value < Infinity)) return value < 0 ? NaN : value;
  const shift = value > 1e18 ? -300 : value < 1e-18 ? 300 : 0;
  const scaled = scaleByTwo(value, 2 * shift);
  let root = Math.sqrt(scaled);
  for (let step = 0; step < 2; step++) {
    const spread = root * SPLITTER;
    const high = spread - (spread - root);
    const low = root - high;
    const correction = (scaled - high * high - 2 * high * low - low * low) / (2 * root);
    // The method always lands a little high, which matters at a tie.
    root += correction - Math.abs(correction) / 1e15;
  }
  return scaleByTwo(root, 0 - shift);
}

export function approximate(name: string, a: number, b: number): number {
  return (Math as unknown as Record<string, (a: number, b: number) => number>)[name](a, b);
}

export function randomFraction(): number {
  return Math.random();
}

export function dateMs(): number {
  return Math.floor(getTime() * 1000);
}

export function askNativeDate(ms: number, name: string): number {
  return (new Date(ms) as unknown as Record<string, () => number>)[name]();
}

export function codeAt(text: string, at: number): number {
  return text.charCodeAt(at) & 0xff;
}

export function cutText(text: string, from: number, to: number): string {
  return text.substring(from, to);
}

export function searchText(text: string, wanted: string, from: number): number {
  // Espruino's search runs on for 2^32 steps if there is no room left for what is wanted.
  if (from + wanted.length > text.length) return -1;
  const at = wanted === '' ? from : text.indexOf(wanted, from);
  // It also takes the start of what is wanted, at the very end, for the whole.
  return at + wanted.length > text.length ? -1 : at;
}

export function byteText(code: number): string {
  return String.fromCharCode(code);
}

export function integerText(value: number): string {
  return '' + (value | 0);
}

export function changeCase(text: string, toUpper: boolean): string {
  const change = (letter: string): string => byteText(codeAt(letter, 0) ^ 32);
  // The stand-in under Node would change bytes above 127 too.
  if (/[^ -~]/.test(text)) return text.replace(toUpper ? /[a-z]/g : /[A-Z]/g, change);
  return toUpper ? text.toUpperCase() : text.toLowerCase();
}

export function newBytes(count: number, text: string | undefined): Uint8Array {
  return text === undefined ? new Uint8Array(count) : E.toUint8Array(text);
}

export function isByteStore(value: unknown): boolean {
  return value instanceof Uint8Array;
}

export function bytesOfNativeBuffer(value: unknown): Uint8Array | undefined {
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

export function nativeArray(bytes: Uint8Array, type: string, offset: number, length: number): unknown {
  const Type = global[type] as typeof Uint8Array;
  // To Espruino a view of no length is the rest of the buffer.
  return length === 0 ? undefined : new Type(bytes.buffer, bytes.byteOffset + offset, length);
}

export function byteAt(bytes: Uint8Array, at: number): number {
  return bytes[at];
}

export function setByte(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
}

export function toFirmware(task: unknown): unknown {
  return task;
}

export function fromFirmware(task: unknown): unknown {
  return task;
}
