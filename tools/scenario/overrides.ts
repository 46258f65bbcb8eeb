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
