/** Typed arrays on their way to and from the interpreter's own functions. */
import { arrayOf } from '../globals/array.js';
import { bytesOver } from '../globals/typed-array.js';
import type { JsTypedArray } from '../globals/typed-array.js';
import { isObject } from '../language/convert.js';

export function toForeign(value: unknown): unknown {
  if (!isObject(value) || value.$kind !== 'TypedArray') return value;
  const array = value as unknown as JsTypedArray;
  const type = (array.$type as Properties).$name as string;
  return nativeArray(array.buffer.$bytes, type, array.byteOffset, array.length) ?? arrayOf(array);
}

export function fromForeign(value: unknown): unknown {
  return isByteStore(value) ? bytesOver(value, (value as unknown as unknown[]).length) : value;
}
