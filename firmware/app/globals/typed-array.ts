/** `Uint8Array` and its like. Most of their methods are those of `Array`, run on a copy of the elements. */
import { compare, isObject, toInteger, toNumber, toPosition, toText } from '../language/convert.js';
import { rangeError } from '../language/errors.js';
import { iteratorOf } from '../language/iterate.js';
import { get } from '../language/get.js';
import { construct, toLength } from '../language/properties.js';
import { arrayOf, JsArray } from './array.js';
import {
  JsArrayBuffer,
  readFloat,
  readSigned,
  readUnsigned,
  writeClamped,
  writeFloat,
  writeInteger,
} from './buffer.js';
import type { Place } from './buffer.js';

function writeAll(array: JsTypedArray, items: unknown[], at: number): JsTypedArray {
  for (let i = 0; i < items.length; i++) array.$write(at + i, items[i]);
  return array;
}

export class JsTypedArray {
  buffer!: JsArrayBuffer;
  byteOffset!: number;
  length!: number;
  BYTES_PER_ELEMENT!: number;
  $type: unknown;
  $read!: (index: number) => number | undefined;
  $write!: (index: number, value: unknown) => void;

  static from(source: unknown, change: Callable | undefined): unknown {
    return construct(this, [JsArray.from(source, change)]);
  }

  static of(...items: unknown[]): unknown {
    return construct(this, [items]);
  }

  get byteLength(): number {
    return this.length * this.BYTES_PER_ELEMENT;
  }

  set(source: unknown, offset: unknown): void {
    const items = arrayOf(source);
    const at = toInteger(offset);
    if (at < 0 || at + items.length > this.length) throw rangeError('offset is out of bounds');
    writeAll(this, items, at);
  }

  subarray(start: unknown, end: unknown): unknown {
    const from = toPosition(start, this.length, 0);
    const to = toPosition(end, this.length, this.length);
    return construct(this.$type, [
      this.buffer,
      this.byteOffset + from * this.BYTES_PER_ELEMENT,
      to > from ? to - from : 0,
    ]);
  }

  sort(order: Callable | undefined): unknown {
    return writeAll(this, JsArray.prototype.sort.call(arrayOf(this), order ?? compare), 0);
  }

  fill(...given: unknown[]): unknown {
    return writeAll(this, applyFunction(JsArray.prototype.fill, arrayOf(this), given) as unknown[], 0);
  }

  reverse(...given: unknown[]): unknown {
    return writeAll(this, applyFunction(JsArray.prototype.reverse, arrayOf(this), given) as unknown[], 0);
  }

  slice(...given: unknown[]): unknown {
    return construct(this.$type, [applyFunction(JsArray.prototype.slice, this, given)]);
  }

  map(...given: unknown[]): unknown {
    return construct(this.$type, [applyFunction(JsArray.prototype.map, this, given)]);
  }

  filter(...given: unknown[]): unknown {
    return construct(this.$type, [applyFunction(JsArray.prototype.filter, this, given)]);
  }

  at(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.at, arrayOf(this), given);
  }

  indexOf(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.indexOf, arrayOf(this), given);
  }

  lastIndexOf(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.lastIndexOf, arrayOf(this), given);
  }

  includes(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.includes, arrayOf(this), given);
  }

  join(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.join, arrayOf(this), given);
  }

  forEach(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.forEach, arrayOf(this), given);
  }

  some(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.some, arrayOf(this), given);
  }

  every(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.every, arrayOf(this), given);
  }

  find(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.find, arrayOf(this), given);
  }

  findIndex(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.findIndex, arrayOf(this), given);
  }

  findLast(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.findLast, arrayOf(this), given);
  }

  findLastIndex(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.findLastIndex, arrayOf(this), given);
  }

  reduce(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.reduce, arrayOf(this), given);
  }

  reduceRight(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.reduceRight, arrayOf(this), given);
  }

  keys(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.keys, arrayOf(this), given);
  }

  entries(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.entries, arrayOf(this), given);
  }

  values(...given: unknown[]): unknown {
    return applyFunction(JsArray.prototype.values, arrayOf(this), given);
  }

  toString(): string {
    return JsArray.prototype.join.call(this);
  }

  $iterator(): unknown {
    return iteratorOf(arrayOf(this));
  }
}

function setUpArray(array: JsTypedArray, source: unknown, offset: unknown, length: unknown): void {
  const size = array.BYTES_PER_ELEMENT;
  if (isObject(source) && source.$kind === 'ArrayBuffer') {
    array.buffer = source as never;
    array.byteOffset = toInteger(offset);
    const room = array.buffer.byteLength - array.byteOffset;
    array.length = toLength(length === undefined ? room / size : length);
    if (array.byteOffset % size !== 0 || array.length * size > room) throw rangeError('Invalid typed array length');
    return;
  }
  const items = isObject(source) ? JsArray.from(source) : [];
  array.length = isObject(source) ? items.length : toLength(toInteger(source));
  array.buffer = new JsArrayBuffer(array.length * size);
  array.byteOffset = 0;
  writeAll(array, items, 0);
}

function typedArrayClass(
  name: string,
  size: number,
  read: (place: Place) => number,
  write: (place: Place, value: number) => void,
): unknown {
  const type = function (this: JsTypedArray, source: unknown, offset: unknown, length: unknown): void {
    setUpArray(this, source, offset, length);
  };
  const placeOf = (array: JsTypedArray, index: number): Place => ({
    bytes: array.buffer.$bytes,
    first: array.byteOffset + index * size,
    direction: 1,
    size,
  });
  const prototype = create(JsTypedArray.prototype) as unknown as JsTypedArray;
  prototype.$read = function (this: JsTypedArray, index: number): number | undefined {
    return index < this.length ? read(placeOf(this, index)) : undefined;
  };
  prototype.$write = function (this: JsTypedArray, index: number, value: unknown): void {
    if (index < this.length) write(placeOf(this, index), toNumber(value));
  };
  prototype.$type = prototype.constructor = type;
  prototype.BYTES_PER_ELEMENT = type.BYTES_PER_ELEMENT = size;
  type.prototype = prototype;
  type.$kind = 'TypedArrayConstructor';
  type.$name = name;
  return type;
}

export const JsInt8Array = typedArrayClass('Int8Array', 1, readSigned, writeInteger);
export const JsUint8Array = typedArrayClass('Uint8Array', 1, readUnsigned, writeInteger);
export const JsUint8ClampedArray = typedArrayClass('Uint8ClampedArray', 1, readUnsigned, writeClamped);
export const JsInt16Array = typedArrayClass('Int16Array', 2, readSigned, writeInteger);
export const JsUint16Array = typedArrayClass('Uint16Array', 2, readUnsigned, writeInteger);
export const JsInt32Array = typedArrayClass('Int32Array', 4, readSigned, writeInteger);
export const JsUint32Array = typedArrayClass('Uint32Array', 4, readUnsigned, writeInteger);
export const JsFloat32Array = typedArrayClass('Float32Array', 4, readFloat, writeFloat);
export const JsFloat64Array = typedArrayClass('Float64Array', 8, readFloat, writeFloat);

/** An `ArrayBuffer` that uses `bytes` in place. */
export function bufferOver(bytes: ByteStore, length: number): unknown {
  const buffer = new JsArrayBuffer(0) as { byteLength: number; $bytes: ByteStore };
  buffer.byteLength = length;
  buffer.$bytes = bytes;
  return buffer;
}

export function bytesOver(bytes: ByteStore, length: number): unknown {
  return construct(JsUint8Array, [bufferOver(bytes, length)]);
}

export function bytesOfText(text: string): unknown {
  return bytesOver(newBytes(text.length, text), text.length);
}

export class JsTextEncoder {
  encode(text: unknown): unknown {
    return bytesOfText(toText(text ?? ''));
  }
}

export class JsTextDecoder {
  decode(bytes: unknown): string {
    return textOfBytes(get(bytes, 'length') === undefined ? construct(JsUint8Array, [bytes]) : bytes);
  }
}

/** Each element of anything that has a length, as one byte. */
export function textOfBytes(bytes: unknown): string {
  const length = toInteger(get(bytes, 'length'));
  let text = '';
  for (let i = 0; i < length; i++) text += byteText(int32(toNumber(get(bytes, i))) & 0xff);
  return text;
}
