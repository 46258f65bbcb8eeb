import type { Bytes } from '../../src/platform/contract.js';
import type { Text } from '../shared/device.js';
import { putText, textOf } from './text.js';

function escapeByte(this: void, character: string): string {
  return string.format('%%%02X', ...string.byte(character, 1, 1));
}

function unescapeByte(this: void, digits: string): string {
  return string.char(tonumber(digits, 16)!);
}

interface ByteView {
  readonly length: number;
  readonly text: string;
}

function byteAt(this: void, view: ByteView, at: unknown): number | undefined {
  if (typeof at !== 'number' || at < 0) return undefined;
  const [byte] = string.byte(view.text, at + 1, at + 1);
  return byte;
}

const BYTE_VIEW = { __index: byteAt };

export class LuaText implements Text {
  textOf(bytes: Bytes, from: number, to: number): string {
    return textOf(bytes, from, to);
  }

  putText(to: Bytes, text: string): void {
    putText(to, text, text.length);
  }

  /** A table of a long message's bytes would take eight times its length. */
  bytesOf(text: string): Bytes & ArrayLike<number> {
    return setmetatable({ length: text.length, text }, BYTE_VIEW);
  }

  cut(text: string, from: number, to: number): string {
    return string.sub(text, from + 1, to);
  }

  lineEnd(text: string): number {
    const [at] = string.find(text, '[\r\n]');
    return (at ?? 0) - 1;
  }

  firstWord(text: string): string {
    return string.match(text, '^[^ ]*')!;
  }

  afterWord(text: string): string {
    return string.match(text, ' (.*)') ?? '';
  }

  wholeNumber(text: string): number {
    return text.length < 10 && string.match(text, '^%d+$') !== undefined ? tonumber(text, 10)! : -1;
  }

  escape(text: string): string {
    const [escaped] = string.gsub(text, "[^0-9A-Za-z_.!~*'()-]", escapeByte);
    return escaped;
  }

  unescape(text: string): string {
    const [unescaped] = string.gsub(text, '%%(%x%x)', unescapeByte);
    return unescaped;
  }
}
