/** Reads `--vary`, and writes a value into a scenario file's JSON. */
import { InputError, quote } from '../../input-error.js';
import { NO_ATTACK, allAttacks } from '../matrix/matrix.js';
import { jsonSchema } from '../scenario/schema.js';
import { recognise, suggest } from '../../suggest.js';

/** Not a list, as in a file, but how many there are. */
export const ATTACKER_COUNT = 'attackers';
/** What every attacker does. */
export const ATTACK = 'attack';

export interface Axis {
  /** Steps with dots between. A list's step is an index, or is left out to mean every entry. */
  readonly key: string;
  readonly values: readonly unknown[];
}

interface SchemaNode {
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly items?: SchemaNode;
  readonly anyOf?: readonly SchemaNode[];
  readonly oneOf?: readonly SchemaNode[];
}

type Container = Record<string, unknown>;

const INDEX = /^\d+$/;

function keysOf({ properties = {}, items, anyOf = [], oneOf = [] }: SchemaNode): string[] {
  const own = Object.keys(properties).flatMap((key: string): string[] => [
    key,
    ...keysOf(properties[key]).map((inner: string): string => `${key}.${inner}`),
  ]);
  return [...new Set([...own, ...[...anyOf, ...oneOf, ...(items ? [items] : [])].flatMap(keysOf)])];
}

const KEYS = keysOf(jsonSchema()).filter((key: string): boolean => !['$schema', 'version', 'stack'].includes(key));

/** A key's last step will do where no other key ends in it. */
function readKey(typed: string): string {
  if (recognise(typed, ['stack', 'stacks'])) throw new InputError('--vary cannot take the stack. Use --stacks A,B.');
  const steps = typed.replace(/\[(\d+)\]/g, '.$1').split('.');
  const named = steps.filter((step: string): boolean => !INDEX.test(step)).join('.');
  const whole = recognise(named, KEYS);
  const matches = whole
    ? [whole]
    : KEYS.filter((key: string): boolean => recognise(typed, key.split('.').slice(1)) !== undefined);
  if (matches.length === 0)
    throw new InputError(`--vary: a scenario has no key ${quote(typed)}. ${suggest(typed, KEYS)}`);
  if (matches.length > 1) throw new InputError(`--vary: ${quote(typed)} could be ${matches.join(' or ')}. Name one.`);
  const names = matches[0].split('.');
  const key = whole
    ? steps.map((step: string): unknown => (INDEX.test(step) ? step : names.shift())).join('.')
    : matches[0];
  return key === 'attackers.attack' ? ATTACK : key;
}

/** At the commas that are outside brackets, so that a value can be a JSON list or object. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const character of text) {
    if ('[{'.includes(character)) depth++;
    if (']}'.includes(character)) depth--;
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.map((value: string): string => value.trim());
}

function readValue(text: string): unknown {
  if (/^-?\.\d+$/.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A value as a table, a plot and a CSV file show it. */
export function labelOf(value: unknown): string | number {
  return typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

/** `attacks` are what `attack=all` stands for. */
export function readAxis(text: string, attacks: readonly string[] = allAttacks()): Axis {
  const [, typed, list] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const texts = list === undefined ? [''] : splitValues(list);
  if (texts.includes(''))
    throw new InputError(`--vary is ${quote(text)}, but it must be a key and its values, like radio.loss=0,0.1,0.2.`);
  const key = readKey(typed.trim());
  const values = texts.flatMap((value: string): unknown[] =>
    key === ATTACK && value === 'all' ? [NO_ATTACK, ...attacks] : [readValue(value)],
  );
  return {
    key,
    values: [...new Map(values.map((value: unknown): [unknown, unknown] => [labelOf(value), value])).values()],
  };
}

/** Only `radio`, `attackers` and `events` can be missing on the way, since a file may leave them out. */
export function setKey(json: object, key: string, value: unknown): void {
  function set(container: unknown, [step, ...rest]: string[]): void {
    if (typeof container !== 'object' || container === null || (INDEX.test(step) && !(step in container)))
      throw new InputError(`the scenario has no such entry. Lists count from 0.`);
    if (Array.isArray(container) && !INDEX.test(step)) {
      if (container.length === 0) throw new InputError(`the scenario has no ${key.split('.')[0]}. List some.`);
      for (const entry of container) set(entry, [step, ...rest]);
    } else if (rest.length === 0) (container as Container)[step] = structuredClone(value);
    else set(((container as Container)[step] ??= step === 'radio' ? {} : []), rest);
  }
  set(json, key.split('.'));
}
