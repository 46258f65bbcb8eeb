/** Strings and stored bytes. */

export function codeAt(text: string, at: number): number {
  return string.byte(text, at + 1);
}

export function cutText(text: string, from: number, to: number): string {
  return string.sub(text, from + 1, to);
}

export function searchText(text: string, wanted: string, from: number): number {
  const [at] = string.find(text, wanted, from + 1, true);
  return (at ?? 0) - 1;
}

export function byteText(code: number): string {
  return string.char(code);
}

export function integerText(value: number): string {
  return tostring(value);
}

export function changeCase(text: string, toUpper: boolean): string {
  return toUpper ? string.upper(text) : string.lower(text);
}

/** A table takes eight bytes of heap for each, so it holds only those that have been written. */
export function newBytes(_count: number, text: string | undefined): object {
  return { text: text ?? '' };
}

export function byteAt(bytes: Table, at: number): unknown {
  return bytes.get(at + 1) ?? string.byte(bytes.get('text') as string, at + 1) ?? 0;
}

export function setByte(bytes: Table, at: number, value: number): void {
  bytes.set(at + 1, value);
}

export function isByteStore(): boolean {
  return false;
}

export function nativeArray(): void {
  // Lua has none, so its functions get a table of the elements.
}

export function bytesOfNativeBuffer(): void {
  // Lua has no buffers.
}
