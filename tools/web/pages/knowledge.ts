/** What a board says of the mesh, as numbers. A row that makes no sense is left out. */
import { CAPACITIES } from '../../device/keys/limits.js';
import type { Fields, Item } from '../../device/serial/protocol.js';

/** In the order of the core's `Trust`. */
export const TRUST_NAMES = ['blocked', 'low', 'normal'] as const;
export type TrustName = (typeof TRUST_NAMES)[number];

export interface Neighbour {
  readonly id: number;
  readonly trust: TrustName;
  /** Its own route requests so far in its current second. */
  readonly requests: number;
}

export interface Route {
  readonly to: number;
  readonly via: number;
  readonly hops: number;
}

export function wholeField(fields: Fields | undefined, name: string): number | undefined {
  const text = fields?.get(name) ?? '';
  return /^\d{1,10}$/.test(text) ? Number(text) : undefined;
}

function idField(fields: Fields, name: string): number | undefined {
  const id = wholeField(fields, name);
  return id !== undefined && id < CAPACITIES.most ? id : undefined;
}

export function neighboursIn(rows: readonly Item[]): Neighbour[] {
  return rows.flatMap(({ kind, fields }: Item): Neighbour[] => {
    const id = idField(fields, 'id');
    const trust = TRUST_NAMES.at(wholeField(fields, 'trust') ?? TRUST_NAMES.length);
    if (kind !== 'neighbour' || id === undefined || trust === undefined) return [];
    return [{ id, trust, requests: wholeField(fields, 'requests') ?? 0 }];
  });
}

export function routesIn(rows: readonly Item[]): Route[] {
  return rows.flatMap(({ kind, fields }: Item): Route[] => {
    const [to, via, hops] = [idField(fields, 'to'), idField(fields, 'via'), wholeField(fields, 'hops')];
    return kind !== 'route' || to === undefined || via === undefined || hops === undefined ? [] : [{ to, via, hops }];
  });
}
