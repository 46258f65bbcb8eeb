import { z } from 'zod';
import { recognise } from '../../suggest.js';
import { check } from './check.js';
import type { Overrides } from './load.js';
import { cpuSchema, seedSchema, stackSchema } from './schema.js';

export interface OverrideFlags {
  readonly stack?: string;
  readonly seed?: string;
  readonly cpu?: string;
}

function readName(flag: string, name: string | undefined, schema: typeof stackSchema): string | undefined {
  return name === undefined ? undefined : check(schema, recognise(name, schema.options) ?? name, (): string => flag);
}

/** Checks the flags by the rules of the keys that they replace. */
export function readOverrides({ stack, seed, cpu }: OverrideFlags): Overrides {
  const seedNumber = seed !== undefined && /^-?\d+(\.\d+)?$/.test(seed) ? Number(seed) : seed;
  return {
    stack: readName('--stack', stack, stackSchema),
    cpu: readName('--cpu', cpu, cpuSchema),
    seed: check(seedSchema.optional(), seedNumber, (): string => '--seed'),
  };
}

/** Reads a flag's list of names, separated by commas. Without the flag, all of `known`. */
export function readNames(flag: string, list: string | undefined, known: readonly string[]): string[] {
  const names = list?.split(',').map((name: string): string => recognise(name.trim(), known) ?? name.trim()) ?? known;
  return [...new Set(names)].map((name: string): string => check(z.enum(known), name, (): string => flag));
}
