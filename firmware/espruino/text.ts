import type { Bytes } from '../../src/platform/contract.js';
import type { Text } from '../shared/device.js';

export class EspruinoText implements Text {
  textOf(bytes: Bytes, from: number, to: number): string {
    // To Espruino a view of no length is the rest of the buffer.
    return to > from ? E.toString((bytes as Uint8Array).subarray(from, to)) : '';
  }

  putText(to: Bytes, text: string): void {
    (to as Uint8Array).set(text as unknown as Uint8Array);
  }

  bytesOf(text: string): Uint8Array {
    return E.toUint8Array(text);
  }

  cut(text: string, from: number, to: number): string {
    return text.substring(from, to);
  }

  lineEnd(text: string): number {
    return text.replace('\r', '\n').indexOf('\n');
  }

  firstWord(text: string): string {
    return text.substring(0, `${text} `.indexOf(' '));
  }

  afterWord(text: string): string {
    return text.substring(`${text} `.indexOf(' ') + 1);
  }

  wholeNumber(text: string): number {
    return text.length < 10 && /^\d+$/.test(text) ? parseInt(text, 10) : -1;
  }

  /** `encodeURIComponent` is wrong for a byte above 127 wherever C's `char` is signed. */
  escape(text: string): string {
    return text.replace(
      /[^\w.!~*'()-]/g,
      (byte: string): string => `%${(0x100 + byte.charCodeAt(0)).toString(16).substring(1).toUpperCase()}`,
    );
  }

  /** `decodeURIComponent` throws on a lone `%`, and on a byte above 127, escaped or not. */
  unescape(text: string): string {
    return text.replace(/%[\da-fA-F][\da-fA-F]/g, (code: string): string =>
      String.fromCharCode(parseInt(code.substring(1), 16)),
    );
  }
}
