/** Espruino's strings are bytes. Under Node they are strings of the characters 0 to 255. */

/** What Espruino takes as data: a string, a number, a buffer, or any nesting of arrays of these. */
export function bytesOf(data: unknown): Buffer {
  if (typeof data === 'string') return Buffer.from(data, 'latin1');
  if (typeof data === 'number') return Buffer.of(data);
  if (ArrayBuffer.isView(data)) return Buffer.from(data as Uint8Array);
  if (Array.isArray(data)) return Buffer.concat(data.map(bytesOf));
  if (Object.prototype.toString.call(data) === '[object ArrayBuffer]') return Buffer.from(data as ArrayBuffer);
  throw new TypeError(`Expecting a number or something iterable, got ${typeof data}`);
}

export function textOf(data: unknown): string {
  return bytesOf(data).toString('latin1');
}

export function bufferOf(data: unknown): ArrayBuffer {
  return Uint8Array.from(bytesOf(data)).buffer;
}
