/** Text from a board as a terminal may show it: whatever could move the cursor, hide or reorder text is spelt out. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (hidden: string): string => `\\u{${hidden.codePointAt(0)?.toString(16)}}`,
  );
}
