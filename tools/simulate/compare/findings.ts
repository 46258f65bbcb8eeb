/** The figures of a finished plan. */
import type { Estimate } from '../report/contract.js';
import { figuresOf } from './measures.js';
import type { Outcome } from './measures.js';
import type { Case, Plan, Run } from './plan.js';
import { estimate } from './statistics.js';

type Figures = Readonly<Record<string, number | null>>;

/** A case with no figure has neither `figures` nor `estimates`. */
export interface Finding extends Case {
  /** For each run. */
  readonly figures: readonly Figures[];
  readonly estimates: Readonly<Record<string, Estimate | undefined>>;
}

export function findingsOf({ cases }: Plan, outcomes: ReadonlyMap<string, Outcome>): Finding[] {
  return cases.map((one: Case): Finding => {
    if (one.noFigure !== undefined) return { ...one, figures: [], estimates: {} };
    const figures = one.runs.map(({ id }: Run): Figures => figuresOf(outcomes.get(id) as Outcome));
    const estimates: Record<string, Estimate> = {};
    for (const measure of Object.keys(figures[0]))
      estimates[measure] = estimate(figures.map((run: Figures): number | null => run[measure]));
    return { ...one, figures, estimates };
  });
}
