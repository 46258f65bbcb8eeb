import { createRequire } from 'node:module';
import type { Estimate } from '../report/contract.js';

/** The part of jStat that is used. It comes without types. */
interface Statistics {
  mean(values: readonly number[]): number;
  stdev(values: readonly number[], isSample: boolean): number;
  readonly studentt: { inv(probability: number, degreesOfFreedom: number): number };
}

const jStat = createRequire(import.meta.url)('jstat') as Statistics;
/** 2.5% lies beyond each end of a 95% interval. */
const UPPER_QUANTILE = 0.975;

/** The mean of the runs that have the figure, with Student's 95% interval. One run gives no interval. */
export function estimate(figures: readonly (number | null | undefined)[]): Estimate {
  const values = figures.filter((value: unknown): value is number => typeof value === 'number');
  const runs = values.length;
  const mean = runs === 0 ? null : jStat.mean(values);
  if (mean === null || runs === 1) return { runs, mean, low: null, high: null };
  const margin = (jStat.studentt.inv(UPPER_QUANTILE, runs - 1) * jStat.stdev(values, true)) / Math.sqrt(runs);
  return { runs, mean, low: mean - margin, high: mean + margin };
}
