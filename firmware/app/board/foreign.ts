/** Typed arrays and buffers on their way to and from the interpreter's own functions. */
import { arrayOf } from '../globals/array.js';
import type { JsDataView } from '../globals/buffer.js';
import { bufferOver, bytesOver } from '../globals/typed-array.js';
import type { JsTypedArray } from '../globals/typed-array.js';
import { isObject } from '../language/convert.js';

/** Enough for `[register, { data: bytes, count: 2 }]`. A limit also ends the walk of an object that holds itself. */
const DEEPEST_BYTES = 2;

export function toForeign(value: unknown): unknown {
  if (!isObject(value) || value.$kind !== 'TypedArray') return value;
  const array = value as unknown as JsTypedArray;
  const type = (array.$type as Properties).$name as string;
  return nativeArray(array.buffer.$bytes, type, array.byteOffset, array.length) ?? arrayOf(array);
}

/** A copy of an array or a plain object if it holds bytes, and else the same one. */
function withForeignParts(value: Properties, depth: number): unknown {
  const keys = isArray(value) ? undefined : listKeys(value);
  const count = (keys ?? value).length as number;
  let copy = value;
  for (let i = 0; i < count; i++) {
    const key = keys === undefined ? i : keys[i];
    const part = value[key];
    const native = typeof part === 'object' ? toForeignWhole(part, depth) : undefined;
    if (native === undefined || native === part) continue;
    if (copy === value) {
      copy = (keys === undefined ? [] : {}) as Properties;
      for (let k = 0; k < count; k++) copy[keys === undefined ? k : keys[k]] = value[keys === undefined ? k : keys[k]];
    }
    copy[key] = native;
  }
  return copy;
}

/** Also converts buffers, views, and bytes inside the value. It is for a function that is surely the interpreter's. */
export function toForeignWhole(value: unknown, depth?: number): unknown {
  if (!isObject(value) || typeof value === 'function') return value;
  if (value.$kind === 'DataView') {
    const view = value as unknown as JsDataView;
    return nativeArray(view.buffer.$bytes, 'DataView', view.byteOffset, view.byteLength) ?? value;
  }
  // Espruino takes an array of bytes wherever it takes a buffer.
  if (value.$kind === 'ArrayBuffer') return value.$bytes;
  const isWalked = depth !== DEEPEST_BYTES && prototypeOf(value) === undefined;
  return isWalked ? withForeignParts(value, (depth ?? 0) + 1) : toForeign(value);
}

export function fromForeign(value: unknown): unknown {
  return isByteStore(value) ? bytesOver(value, (value as unknown as unknown[]).length) : value;
}

/** What a typed array or a `DataView` is made from. A buffer of the interpreter's becomes one of the library's. */
export function adoptBuffer(value: unknown): unknown {
  const bytes = bytesOfNativeBuffer(value);
  return bytes === undefined ? value : bufferOver(bytes, (bytes as unknown as unknown[]).length);
}
