/** Findings as a reader gets them, in the terminal and in the report. */
import { DROP_REASONS } from '../../../src/sim/result.js';
import type { Estimate, Loss, SweepCase, SweepSection } from '../report/contract.js';
import { printable } from '../../device/serial/printable.js';
import { bold, formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import type { Finding } from './findings.js';
import { LABELS, withWorstFlow } from './measures.js';
import type { Measure } from './measures.js';
import type { Axis } from './vary.js';
import { labelOf } from './vary.js';

const NO_FIGURE = '-';

/** Three significant digits of the mean, and the margin to the same place. */
function formatEstimate(estimate: Estimate | undefined, runs: number): string {
  if (estimate === undefined || estimate.mean === null) return NO_FIGURE;
  const { mean, high } = estimate;
  const digits = mean >= 100 || high === 0 ? 0 : mean >= 10 ? 1 : mean > 1 ? 2 : 3;
  const show = (value: number): string =>
    value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  const margin = high === null ? '' : ` ± ${show(high - mean)}`;
  return `${show(mean)}${margin}${estimate.runs < runs ? ` (${estimate.runs} of ${runs})` : ''}`;
}

function lossesOf({ estimates }: Finding): Loss[] {
  const sent = estimates.sent?.mean;
  if (!sent) return [];
  return DROP_REASONS.map((reason: string): Loss => ({
    reason,
    share: (estimates[`drops.${reason}`]?.mean ?? 0) / sent,
  })).filter(({ share }: Loss): boolean => share > 0);
}

function sectionOf(title: string, findings: readonly Finding[]): SweepSection {
  const { about, axes, stacks } = findings[0].sweep;
  const measures = withWorstFlow(findings[0].sweep.measures);
  const key = axes.at(0)?.key;
  const cases = findings.map((finding: Finding): SweepCase => {
    const { stack, noFigure, estimates, runs, values } = finding;
    return {
      value: key === undefined ? '' : labelOf(values[key]),
      stack,
      noFigure,
      estimates: measures.map((measure: Measure): Estimate | null => estimates[measure] ?? null),
      texts: measures.map((measure: Measure): string => formatEstimate(estimates[measure], runs.length)),
      losses: lossesOf(finding),
    };
  });
  const labels = measures.map((measure: Measure): string => LABELS[measure]);
  return { kind: 'sweep', title, about, key, stacks, measures, labels, cases };
}

/** A sweep's first axis runs along its plots. Each combination of the others gets a section. */
export function sectionsOf(findings: readonly Finding[]): SweepSection[] {
  const byTitle = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { name, axes } = finding.sweep;
    const others = axes.slice(1).map(({ key }: Axis): string => `${key} = ${labelOf(finding.values[key])}`);
    const title = [name, ...others].join(', ');
    byTitle.set(title, [...(byTitle.get(title) ?? []), finding]);
  }
  return [...byTitle].map(([title, group]: [string, Finding[]]): SweepSection => sectionOf(title, group));
}

export function formatSection({ title, key, labels, cases }: SweepSection): string {
  const lead = (value: string | number): string[] => (key === undefined ? [] : [printable(String(value))]);
  const rows = cases.map(({ value, stack, texts }: SweepCase): Row => [...lead(value), stack, ...texts]);
  const notes = cases.flatMap(({ value, stack, noFigure }: SweepCase): string[] =>
    noFigure === undefined ? [] : [`No figure for ${[stack, ...lead(value)].join(' at ')}: ${noFigure}.\n`],
  );
  return `${bold(printable(title))}\n${formatTable([[...lead(key ?? ''), 'Stack', ...labels], ...rows], 1)}${notes.join('')}`;
}
