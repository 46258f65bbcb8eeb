/** How the C back end stops at what it cannot translate. */
import { BundleError, placeOf } from '../error.js';
import ts from '../typescript.cjs';

/** A refusal that has not found its place in the source yet. */
class Refusal extends Error {}

/** `why` completes the sentence "C cannot take this, because ...". Call it under `within`. */
export function refuse(why: string): never {
  throw new Refusal(why);
}

/** Runs `work`, and gives a refusal the place of `node`. If a pass has made that node, an outer `within` gives its own. */
export function within<Result>(node: ts.Node, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal) || ts.getOriginalNode(node).pos < 0) throw error;
    throw new BundleError(`${placeOf(node)}: this cannot be compiled to C, because ${error.message}.`);
  }
}

/** For the outermost level, so that even a refusal with no place is a clear error. */
export function anywhere<Result>(entry: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new BundleError(`${entry}: this cannot be compiled to C, because ${error.message}.`);
  }
}
