import type { Program } from '../program.js';
import { dropAliases } from './alias.js';
import { fold } from './fold.js';
import { inlineBodies, inlineIntoStart } from './inline-body.js';
import { inlineExpressions } from './inline-expression.js';
import { propagateArguments, propagateGlobals, propagateLocals } from './propagate.js';
import { prune } from './prune.js';
import { threadResults } from './thread.js';
import { Usage } from './usage.js';

/** Each makes work for the others. */
const SIMPLIFYING = [fold, propagateGlobals, propagateLocals, propagateArguments, inlineExpressions];
/** The parts are wired together first. Bodies are merged after that, when their sizes and their callers are known. */
const PHASES = [
  [...SIMPLIFYING, inlineIntoStart],
  [...SIMPLIFYING, dropAliases, threadResults, inlineBodies],
];

/** Functions that call each other in a ring could be inlined for ever. The program is correct after any round. */
const MOST_ROUNDS = 40;

export function optimise(program: Program): void {
  const survey = (): Usage => {
    prune(program);
    return new Usage(program);
  };
  let usage = survey();
  for (const passes of PHASES) {
    for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
      changed = false;
      for (const pass of passes) {
        if (!pass(usage)) continue;
        changed = true;
        usage = survey();
      }
    }
  }
}
