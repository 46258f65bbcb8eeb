/**
 * States that a string has at most `_mostBytes`. A compiled core sizes the buffer of each kept string from this, and
 * counts a longer one as a fault. On an interpreter it costs nothing.
 */
export function boundedText(text: string, _mostBytes: number): string {
  return text;
}
