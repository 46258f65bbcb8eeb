/** Tidy CSV: a row for each observation and a column for each variable. A missing figure is an empty cell. */
import { stringify } from 'csv-stringify/sync';
import type { Options } from 'csv-stringify/sync';
import { DROP_REASONS } from '../../../src/sim/result.js';
import type { Finding } from './findings.js';
import { PROBE_MEASURES, RESULT_MEASURES, needsProbes } from './measures.js';
import type { Run } from './plan.js';
import { labelOf } from './vary.js';

/** Text that a spreadsheet would run gets an apostrophe before it. A negative number is no such text. */
const FORMULA_SAFE = {
  escape_formulas: true,
  cast: { number: (value: number): object => ({ value: String(value), escape_formulas: false }) },
} as Options;

function measuresOf(findings: readonly Finding[]): string[] {
  const probed = findings.some(({ sweep }: Finding): boolean => needsProbes(sweep.measures));
  const drops = DROP_REASONS.map((reason: string): string => `drops.${reason}`);
  return [...RESULT_MEASURES, ...(probed ? PROBE_MEASURES : []), ...drops, 'worstFlowRatio'];
}

function toCsv(findings: readonly Finding[], columns: string[], rowsOf: (finding: Finding) => object[]): string {
  const keys = findings.flatMap(({ values }: Finding): string[] => Object.keys(values));
  const rows = findings.flatMap((finding: Finding): object[] => {
    const shared: Record<string, unknown> = { sweep: finding.sweep.name, stack: finding.stack, note: finding.noFigure };
    for (const [key, value] of Object.entries(finding.values)) shared[key] = labelOf(value);
    return rowsOf(finding).map((row: object): object => ({ ...shared, ...row }));
  });
  const header = [...new Set(['sweep', ...keys, 'stack', ...columns, 'note'])];
  // As lists, since the library would take a dot in a column's name for a path.
  const cells = rows.map((row: object): unknown[] =>
    header.map((column: string): unknown => (row as Record<string, unknown>)[column]),
  );
  return stringify([header, ...cells], FORMULA_SAFE);
}

export function runsCsv(findings: readonly Finding[]): string {
  return toCsv(findings, ['seed', ...measuresOf(findings)], ({ runs, figures }: Finding): object[] =>
    runs.map(({ scenario }: Run, index: number): object => ({ seed: scenario.seed, ...figures[index] })),
  );
}

export function summaryCsv(findings: readonly Finding[]): string {
  const measures = measuresOf(findings);
  return toCsv(findings, ['measure', 'runs', 'mean', 'low', 'high'], ({ estimates }: Finding): object[] =>
    measures.map((measure: string): object => ({ measure, runs: 0, ...estimates[measure] })),
  );
}
