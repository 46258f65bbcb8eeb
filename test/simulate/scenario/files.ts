import { join, sep } from 'node:path';
import { InputError } from '../../../tools/input-error.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import type { Overrides } from '../../../tools/simulate/scenario/load.js';
import { scratchFolder } from '../../support/scratch.js';

export type Content = string | Uint8Array;

export const LINE = { kind: 'line', nodes: 3, spacingMetres: 200 };

/** A small scenario with `changes`, one top-level key a line from line 2: layout, flows, then any others. */
export function scenarioText(changes: object = {}): string {
  const entries = Object.entries({ layout: LINE, flows: [], ...changes });
  return `{\n${entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}

/** Loads s.json from a folder of its own. An error loses the folder's name. */
export function load(scenario: Content, files: Record<string, Content> = {}, overrides?: Overrides) {
  const folder = scratchFolder({ 's.json': scenario, ...files });
  try {
    return loadScenario(join(folder, 's.json'), overrides);
  } catch (error) {
    if (error instanceof InputError) error.message = error.message.replaceAll(folder + sep, '');
    throw error;
  }
}

/** The message of the `InputError` that `action` must throw. */
export function complaint(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** Ways of saving that must change no file's meaning. */
export const SAVINGS: [string, (text: string) => Content][] = [
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['blank lines', (text) => `\n${text.replaceAll('\n', '\n \n\n')}`],
  ['no last newline', (text) => text.trimEnd()],
  ['capitals', (text) => text.toUpperCase()],
];
