/** Characters as the bytes of UTF-8, which is what a string is made of on a board. */

export function encodeCharacter(code: number): string {
  if (code < 0x80) return byteText(code);
  let tail = '';
  let rest = code;
  let lead = 0x80;
  do {
    tail = byteText(0x80 | (rest & 0x3f)) + tail;
    rest >>= 6;
    lead = 0x80 | (lead >> 1);
  } while (rest > (0xff ^ lead) >> 1);
  return byteText(lead | rest) + tail;
}

/** Joins each pair of surrogates into one character. */
export function encodeUnits(units: number[]): string {
  let text = '';
  for (let i = 0; i < units.length; i++) {
    const isPair = units[i] >> 10 === 0x36 && i + 1 < units.length && units[i + 1] >> 10 === 0x37;
    text += encodeCharacter(isPair ? 0x10000 + ((units[i] & 0x3ff) << 10) + (units[i + 1] & 0x3ff) : units[i]);
    if (isPair) i++;
  }
  return text;
}

/** A byte as two hexadecimal digits. */
export function hexText(code: number): string {
  const digits = '0123456789abcdef';
  return cutText(digits, code >> 4, (code >> 4) + 1) + cutText(digits, code & 15, (code & 15) + 1);
}
