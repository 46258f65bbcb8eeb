/** What a board reports, in words. All of it is safe to print. */
import { Trust } from '../../../src/core/outcomes.js';
import { fieldOrigin, fieldText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import { fieldNumber, isRunning } from './board.js';
import type { Neighbour, Route, Tables } from './board.js';

/** A compiled core checks each index, and goes on past one that is out of range. */
export const FAULT_FIX = 'The board went on, but this is a bug in Levee. Please report it.';

export function describeFaults(faults: number): string {
  return `${faults} index ${faults === 1 ? 'check has' : 'checks have'} failed in the compiled core`;
}

/** A line for a board whose `status` counts any faults. */
export function faultNotice(status: Fields): string[] {
  const faults = fieldNumber(status, 'faults');
  return faults > 0 ? [`${describeFaults(faults)}. ${FAULT_FIX}`] : [];
}

export function trustName(level: number): string {
  return Trust[level]?.toLowerCase() ?? String(level);
}

export function describeBoard(status: Fields): string {
  const field = (name: string): string => fieldText(status, name);
  const build = `${field('stack')} over ${field('radio')} on ${field('board')}`;
  return isRunning(status)
    ? `Node ${field('id')}, channel ${field('channel')}: ${build}`
    : `Waiting (${field('problem')}): ${build}`;
}

export function describeEvent({ kind, fields }: Item): string {
  const [id, value] = [fieldText(fields, 'id'), fieldText(fields, 'value')];
  const phrases = new Map([
    ['hello', `started. ${describeBoard(fields)}`],
    ['message', `message from ${fieldOrigin(fields)}: ${fieldText(fields, 'data')}`],
    ['log', `log: ${fieldText(fields, 'text')}`],
    ['app-error', `the application threw: ${fieldText(fields, 'text')}`],
    [
      'fault',
      `${describeFaults(fieldNumber(fields, 'count'))}, now at line ${fieldText(fields, 'line')}. ${FAULT_FIX}`,
    ],
    ['neighbour-found', `neighbour ${id} found`],
    ['neighbour-lost', `neighbour ${id} lost`],
    ['trust', `trust in ${id} is now ${trustName(Number(value))}`],
    ['route-found', `route to ${id} found, via ${value}`],
    ['route-lost', `route to ${id} lost`],
    ['link-suspected', `the link from ${id} to ${value} loses data`],
  ]);
  const pairs = [...fields.keys()].map((name: string): string => `${name}=${fieldText(fields, name)}`);
  return phrases.get(kind) ?? [kind, ...pairs].join(' ');
}

/** A label and a line for each table. */
export function describeTables({ neighbours, routes, drops }: Tables): [label: string, text: string][] {
  const list = (items: readonly string[]): string => items.join(', ') || 'none';
  return [
    ['Neighbours', list(neighbours.map(({ id, trust }: Neighbour): string => `${id} (${trustName(trust)})`))],
    [
      'Routes',
      list(
        routes.map(({ to, via, hops }: Route): string => `${to} via ${via} in ${hops} ${hops === 1 ? 'hop' : 'hops'}`),
      ),
    ],
    ['Dropped', list(Object.entries(drops).map((drop: [string, number]): string => drop.join(' ')))],
  ];
}
