import type { Program } from '../program.js';
import { fold } from './fold.js';
import { inlineBodies } from './inline-body.js';
import { inlineExpressions } from './inline-expression.js';
import { propagateArguments, propagateGlobals, propagateLocals } from './propagate.js';
import { prune } from './prune.js';
import { Usage } from './usage.js';

/** Each makes work for the others. Bodies are merged last, when their sizes are known. */
const PASSES = [fold, propagateGlobals, propagateLocals, propagateArguments, inlineExpressions, inlineBodies];

/** Functions that call each other in a ring could be inlined for ever. The program is correct after any round. */
const MOST_ROUNDS = 40;

export function optimise(program: Program): void {
  const survey = (): Usage => {
    prune(program);
    return new Usage(program);
  };
  let usage = survey();
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = false;
    for (const pass of PASSES) {
      if (!pass(usage)) continue;
      changed = true;
      usage = survey();
    }
  }
}
