import type { Program } from '../program.js';
import { dropAliases } from './alias.js';
import { dropBirthMarks, hoistFromBranches } from './births.js';
import { fold } from './fold.js';
import { inlineBodies, inlineIntoStart } from './inline-body.js';
import { inlineExpressions } from './inline-expression.js';
import { propagateArguments, propagateGlobals, propagateLocals } from './propagate.js';
import { prune } from './prune.js';
import { threadResults } from './thread.js';
import { Usage } from './usage.js';

/** Each makes work for the others. */
const SIMPLIFYING = [fold, propagateGlobals, propagateLocals, propagateArguments, inlineExpressions];
const WIRING = [...SIMPLIFYING, inlineIntoStart, hoistFromBranches];
const MERGING = [...SIMPLIFYING, dropAliases, threadResults, inlineBodies];

/** Functions that call each other in a ring could be inlined for ever. The program is correct after any round. */
const MOST_ROUNDS = 40;

function repeat(program: Program, passes: readonly ((usage: Usage) => boolean)[]): void {
  const survey = (): Usage => {
    prune(program);
    return new Usage(program);
  };
  let usage = survey();
  for (let step = 0, idle = 0; idle < passes.length && step < MOST_ROUNDS * passes.length; step++) {
    idle = passes[step % passes.length](usage) ? 0 : idle + 1;
    if (idle === 0) usage = survey();
  }
}

/** Joins the parts to each other, so that their sizes and choices are constants. A C compiler does the rest by itself. */
export function wire(program: Program): void {
  repeat(program, WIRING);
  dropBirthMarks(program);
  repeat(program, SIMPLIFYING);
}

/** For an interpreter, bodies are merged too, when their sizes and their callers are known. */
export function optimise(program: Program): void {
  repeat(program, WIRING);
  dropBirthMarks(program);
  repeat(program, MERGING);
}
