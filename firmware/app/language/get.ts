/** Reading a property, which may be a method of one of the library's classes. */
import { refuseRead } from './errors.js';

/** An object whose elements are computed, as those of a typed array are. */
interface Indexed {
  readonly length: number;
  readonly $read: (index: number) => unknown;
  readonly $write: (index: number, value: unknown) => void;
}

export function isIndexed(value: unknown): value is Indexed {
  return typeof value === 'object' && (value as Properties).$read !== undefined;
}

/** The name of the library's class whose methods the value has. */
export function kindOf(value: unknown): string {
  if (typeof value === 'string') return 'String';
  if (typeof value === 'number') return 'Number';
  if (typeof value === 'boolean') return 'Boolean';
  return isArray(value) ? 'Array' : (((value as Properties).$kind as string | undefined) ?? 'Object');
}

export function get(value: unknown, key: Key): unknown {
  if (value === undefined || value === null) refuseRead(value, key);
  let found = lookUp(value, key);
  if (found !== undefined) return found;
  if (typeof key === 'number') return isIndexed(value) ? value.$read(key) : undefined;
  found = builtIn(kindOf(value), key, value);
  if (found === undefined && typeof value === 'function') found = builtIn('Function', key, value);
  if (found === undefined) found = builtIn('Object', key, value);
  return found === undefined ? lookUpNative(value, key) : found;
}
