/** The lines of the console protocol, as docs/console.md gives them. */
import { printable } from './printable.js';

export const CONSOLE_VERSION = 1;

/** Values as the board wrote them, still escaped. `fieldText` and `fieldBytes` read them. */
export type Fields = ReadonlyMap<string, string>;

/** A row or an event. */
export interface Item {
  readonly kind: string;
  readonly fields: Fields;
}

export interface ConsoleLine extends Item {
  readonly mark: '=' | '!' | 'ok' | 'error';
}

/** Only visible ASCII matches. An interpreter's prompt may stand before a board's first line. */
const LINE = /^[> ]*(?:([=!]) ([a-z][a-z\d-]*)|(ok|error))((?: [!-~]*)*)$/;

export function parseLine(line: string): ConsoleLine | undefined {
  const match = LINE.exec(line);
  if (!match) return undefined;
  const fields = new Map<string, string>();
  for (const word of match[4].split(' ')) {
    const at = word.indexOf('=');
    if (at > 0) fields.set(word.slice(0, at), word.slice(at + 1));
  }
  return { mark: (match[1] ?? match[3]) as ConsoleLine['mark'], kind: match[2] ?? '', fields };
}

function percentForm(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Any bytes, or any text in UTF-8, as one word of a command. */
export function escapeText(data: string | Uint8Array): string {
  return Buffer.from(data)
    .toString('latin1')
    .replace(/[^\w.!~*'()-]/g, percentForm);
}

export function fieldBytes(fields: Fields, name: string): Buffer {
  const text = (fields.get(name) ?? '').replace(/%([\da-f]{2})/gi, (_: string, hex: string): string =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(text, 'latin1');
}

/** Safe to print. */
export function fieldText(fields: Fields, name: string): string {
  return printable(fieldBytes(fields, name).toString('utf8'));
}

/** Who a `message` event is from, marked if that is not proven. */
export function fieldOrigin(fields: Fields): string {
  const marks = ['claimed', 'broadcast'].filter((mark: string): boolean => fields.has(mark));
  return `${fieldText(fields, 'from')}${marks.length === 0 ? '' : ` (${marks.join(', ')})`}`;
}
