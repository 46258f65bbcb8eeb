/**
 * The machine: what each interpreter gives the library that applications run on. espruino/ and nodemcu/ implement it.
 *
 * The library is compiled with none of the checks and conversions that an application gets, so it keeps to these rules:
 * - An operator gets operands of the right type, and a condition is a boolean.
 * - It calls no method of a string, an array or a number. It uses the functions here, and `get` for an application's objects.
 * - A property whose name starts with `$` is hidden from applications.
 */

/** A property's name. One that is an array's index is always a number, and any other is a string. */
type Key = string | number;
type Properties = Record<Key, unknown>;
type Callable = (this: unknown, ...given: unknown[]) => unknown;
/** Bytes in the interpreter's most compact form. */
interface ByteStore {
  readonly isByteStore: true;
}

/** A property of the value or of its prototypes, and never a method of the interpreter's own. */
declare function lookUp(value: unknown, key: Key): unknown;
/** A property of one of the interpreter's own objects, such as a module. */
declare function lookUpNative(value: unknown, key: Key): unknown;
declare function hasOwn(object: unknown, key: Key): boolean;
/** In the order in which they were added. It may list hidden ones. */
declare function listKeys(object: unknown): Key[];
declare function removeOwn(object: unknown, key: Key): void;
declare function create(prototype: unknown): Properties;
/** Undefined for a plain object. */
declare function prototypeOf(object: unknown): Properties | undefined;
declare function setPrototype(object: unknown, prototype: unknown): void;
declare function defineAccessor(object: unknown, key: Key, getter: unknown, setter: unknown): void;
/** Undefined unless the object's own property is a getter or a setter. */
declare function accessorOf(
  object: unknown,
  key: Key,
): { readonly get?: Callable; readonly set?: Callable } | undefined;
/** As `Function(...texts)`, or undefined if the interpreter reads no JavaScript. */
declare function compileFunction(texts: unknown[]): unknown;
declare function applyFunction(callee: unknown, self: unknown, given: unknown[]): unknown;
declare function isTruthy(value: unknown): boolean;
/** What a `catch` clause gets for what was thrown. The interpreter's own errors become the library's. */
declare function caught(thrown: unknown): unknown;

declare function isArray(value: unknown): value is unknown[];
declare function resize(list: unknown[], length: number): void;
declare function append<Item>(list: Item[], item: Item): void;
declare function removeAt(list: unknown[], at: number): void;
/** By `===`, or -1. */
declare function indexIn(list: unknown[], item: unknown): number;

/** `*`, `%` and `-`, with the sign of zero that JavaScript gives. */
declare function times(a: number, b: number): number;
declare function modulo(a: number, b: number): number;
declare function negate(value: number): number;
/** As `value | 0`. */
declare function int32(value: number): number;
/** Of two 32-bit integers that are not negative, rounded down. */
declare function quotient(dividend: number, divisor: number): number;
declare function roundDown(value: number): number;
declare function squareRoot(value: number): number;
/** One of `sin cos tan asin acos exp log`, or `atan2` or `pow` of two numbers, as precisely as the interpreter can. */
declare function approximate(name: string, a: number, b: number): number;
declare function randomFraction(): number;
/** Milliseconds since 1970, by the interpreter's clock. */
declare function dateMs(): number;
/** What the method `name` of the interpreter's own date gives, or 0 if it has no dates. */
declare function askNativeDate(ms: number, name: string): number;

/** Strings are bytes, and positions lie inside them. */
declare function codeAt(text: string, at: number): number;
declare function cutText(text: string, from: number, to: number): string;
declare function searchText(text: string, wanted: string, from: number): number;
declare function byteText(code: number): string;
/** Of a 32-bit integer. */
declare function integerText(value: number): string;
declare function changeCase(text: string, toUpper: boolean): string;

/** The bytes of `text`, or else `count` zeros. */
declare function newBytes(count: number, text?: string): ByteStore;
/** Whether it is one of the interpreter's own arrays of bytes. */
declare function isByteStore(value: unknown): value is ByteStore;
/** The bytes of one of the interpreter's own `ArrayBuffer`s, in place. Undefined for any other value. */
declare function bytesOfNativeBuffer(value: unknown): ByteStore | undefined;
/** The interpreter's own typed array or `DataView` on the same bytes, if it has such a thing. */
declare function nativeArray(bytes: ByteStore, type: string, offset: number, length: number): unknown;
declare function byteAt(bytes: ByteStore, at: number): number;
declare function setByte(bytes: ByteStore, at: number, value: number): void;

/** A function as the firmware calls it, and the reverse. On Lua the two differ in whether they take `this`. */
declare function toFirmware<Task>(task: Task): Task;
declare function fromFirmware<Task>(task: Task): Task;

/** The member `key` of the library's class `kind`. The build writes this, with only the members that are used. */
declare function builtIn(kind: string, key: string, self: unknown): unknown;
