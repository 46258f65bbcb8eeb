/** The firmware's `Text` for a compiled core, over strings that are runs of bytes. */
import { MESSAGE_BYTES } from '../../src/core/limits.js';
import { NONE } from '../../src/core/node-id.js';
import type { Bytes } from '../../src/platform/contract.js';
import { copy } from '../../src/platform/memory.js';
import type { Text } from '../shared/device.js';
import { bytesOfText, cutText, textOfByte, textOfBytes, viewOf } from './builtins.js';

enum Character {
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
  Space = 0x20,
  Percent = 0x25,
  Zero = 0x30,
  Nine = 0x39,
  LowerA = 0x61,
  LowerF = 0x66,
  LowerZ = 0x7a,
}
/** The bit that makes a letter lower case. */
const LOWER_CASE = 0x20;
/** Ten digits could pass 32 bits. */
const MOST_DIGITS = 9;

/** Where `byte` first is in `text`, or else its length. */
function placeOf(text: string, byte: number): number {
  const bytes = bytesOfText(text);
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === byte) return i;
  return bytes.length;
}

function isDigit(byte: number): boolean {
  return byte >= Character.Zero && byte <= Character.Nine;
}

/** The value of a hexadecimal digit, or `NONE`. */
function digitValue(byte: number): number {
  if (isDigit(byte)) return byte - Character.Zero;
  const letter = byte | LOWER_CASE;
  return letter >= Character.LowerA && letter <= Character.LowerF ? letter - Character.LowerA + 10 : NONE;
}

function needsNoEscape(byte: number): boolean {
  const marks = "-_.!~*'()";
  const letter = byte | LOWER_CASE;
  return (
    isDigit(byte) || (letter >= Character.LowerA && letter <= Character.LowerZ) || placeOf(marks, byte) < marks.length
  );
}

function digitFor(value: number): string {
  return cutText('0123456789ABCDEF', value, value + 1);
}

export class CompiledText implements Text {
  textOf(bytes: Bytes, from: number, to: number): string {
    return textOfBytes(viewOf(bytes, from, to - from));
  }

  putText(to: Bytes, text: string): void {
    copy(to, 0, bytesOfText(text), 0, text.length);
  }

  bytesOf(text: string): Bytes & ArrayLike<number> {
    return bytesOfText(text);
  }

  cut(text: string, from: number, to: number): string {
    return cutText(text, from, to);
  }

  lineEnd(text: string): number {
    const bytes = bytesOfText(text);
    for (let i = 0; i < bytes.length; i++)
      if (bytes[i] === Character.LineFeed || bytes[i] === Character.CarriageReturn) return i;
    return NONE;
  }

  firstWord(text: string): string {
    return cutText(text, 0, placeOf(text, Character.Space));
  }

  afterWord(text: string): string {
    return cutText(text, placeOf(text, Character.Space) + 1, text.length);
  }

  wholeNumber(text: string): number {
    const bytes = bytesOfText(text);
    if (bytes.length === 0 || bytes.length > MOST_DIGITS) return NONE;
    let value = 0;
    for (let i = 0; i < bytes.length; i++) {
      if (!isDigit(bytes[i])) return NONE;
      value = value * 10 + bytes[i] - Character.Zero;
    }
    return value;
  }

  escape(text: string): string {
    const bytes = bytesOfText(text);
    let escaped = '';
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i];
      escaped = needsNoEscape(byte)
        ? `${escaped}${textOfByte(byte)}`
        : `${escaped}${textOfByte(Character.Percent)}${digitFor(byte >>> 4)}${digitFor(byte & 0xf)}`;
    }
    return escaped;
  }

  /** Nothing that a command takes is longer than a message, so one byte more is enough to have it refused. */
  unescape(text: string): string {
    const bytes = bytesOfText(text);
    let plain = '';
    for (let i = 0; i < bytes.length && plain.length <= MESSAGE_BYTES; i++) {
      let byte = bytes[i];
      if (byte === Character.Percent && i + 2 < bytes.length) {
        const high = digitValue(bytes[i + 1]);
        const low = digitValue(bytes[i + 2]);
        if (high !== NONE && low !== NONE) {
          byte = (high << 4) | low;
          i += 2;
        }
      }
      plain = `${plain}${textOfByte(byte)}`;
    }
    return plain;
  }
}
