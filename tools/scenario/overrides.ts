import { z } from 'zod';
import { recognise } from '../suggest.js';
import { check } from './check.js';
import type { Overrides } from './load.js';
import { seedSchema, stackSchema } from './schema.js';

/** Checks `--stack` and `--seed` by the rules of the keys that they replace. */
export function readOverrides(stack: string | undefined, seed: string | undefined): Overrides {
  const stackName = stack === undefined ? undefined : (recognise(stack, stackSchema.options) ?? stack);
  const seedNumber = seed !== undefined && /^-?\d+(\.\d+)?$/.test(seed) ? Number(seed) : seed;
  return {
    stack: check(stackSchema.optional(), stackName, (): string => '--stack'),
    seed: check(seedSchema.optional(), seedNumber, (): string => '--seed'),
  };
}

/** Reads a flag's list of names, separated by commas. Without the flag, all of `known`. */
export function readNames(flag: string, list: string | undefined, known: readonly string[]): string[] {
  const names = list?.split(',').map((name: string): string => recognise(name.trim(), known) ?? name.trim()) ?? known;
  return [...new Set(names)].map((name: string): string => check(z.enum(known), name, (): string => flag));
}
