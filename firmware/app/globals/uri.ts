/** `encodeURIComponent` and `decodeURIComponent`. */
import { toText } from '../language/convert.js';
import { errorOf } from '../language/errors.js';
import { readDigits, valueOfDigits } from '../language/parse-number.js';
import { hexText } from './utf8.js';

const UNESCAPED = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.!~*'()";

export function encodeComponent(value: unknown): string {
  const text = toText(value);
  let result = '';
  for (let at = 0; at < text.length; at++) {
    const byte = cutText(text, at, at + 1);
    result += searchText(UNESCAPED, byte, 0) >= 0 ? byte : '%' + changeCase(hexText(codeAt(text, at)), true);
  }
  return result;
}

export function decodeComponent(value: unknown): string {
  const text = toText(value);
  let result = '';
  let from = 0;
  for (let at = searchText(text, '%', 0); at >= 0; at = searchText(text, '%', from)) {
    const digits = readDigits({ text, at: at + 1 }, 16);
    if (digits.length < 2) throw errorOf('URIError', 'URI malformed');
    result += cutText(text, from, at) + byteText(valueOfDigits(cutText(digits, 0, 2), 16));
    from = at + 3;
  }
  return result + cutText(text, from, text.length);
}
