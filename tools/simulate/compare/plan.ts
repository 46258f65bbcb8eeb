/** Turns sweeps into the runs that they need. Every input is checked here, before anything runs or is written. */
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Scenario } from '../../../src/sim/scenario.js';
import { InputError, count, quote } from '../../input-error.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { loadScenario } from '../scenario/load.js';
import { scenariosOf } from './cases.js';
import type { Changes } from './cases.js';
import { MOST_RUNS } from './limits.js';
import { whyNoFigure } from './meaning.js';
import { needsProbes } from './measures.js';
import type { Measure } from './measures.js';
import type { Axis } from './vary.js';

/** Stacks × values × seeds, on one scenario. */
export interface Sweep {
  readonly name: string;
  /** What a reader of the plots should know. */
  readonly about: string;
  /** A file, or a built-in name. */
  readonly scenario: string;
  /** Keys that differ from the file's in every run. */
  readonly changes?: Changes;
  readonly axes: readonly Axis[];
  readonly stacks: readonly string[];
  /** Those that are printed and plotted. The CSV files have all. */
  readonly measures: readonly Measure[];
}

export interface Run {
  /** A hash of all that decides the outcome, so that runs from any number of folders can be put in one. */
  readonly id: string;
  readonly scenario: Scenario;
  readonly probed: boolean;
}

/** One stack at one value of each axis. */
export interface Case {
  readonly sweep: Sweep;
  readonly values: Changes;
  readonly stack: string;
  /** One for each seed. */
  readonly runs: readonly Run[];
  /** Why they are not run. */
  readonly noFigure: string | undefined;
}

export interface Plan {
  readonly cases: readonly Case[];
  /** Each run once, in the order of the ids, which spreads slow stacks evenly over shards. */
  readonly runs: readonly Run[];
  /** The same for any number of seeds, so that a finished sweep can be given more. */
  readonly sweepId: string;
  readonly simulatorId: string;
}

const ID_DIGITS = 20;

function hash(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, ID_DIGITS);
}

/** Changes with the code that decides a result. A version number would miss a researcher's edit of a stack. */
export function hashSimulator(): string {
  const files = ['src', 'boards'].flatMap((folder: string): string[] =>
    readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((file: string): boolean => file.endsWith('.ts'))
      .map((file: string): string => `${folder}/${file.replaceAll(sep, '/')}`),
  );
  return hash(files.sort().map((file: string): string => readFileSync(join(PACKAGE_ROOT, file), 'utf8')));
}

/** The first axis changes fastest. */
function combinations(axes: readonly Axis[]): Changes[] {
  if (axes.length === 0) return [{}];
  const [{ key, values }, ...others] = axes;
  return combinations(others).flatMap((rest: Changes): Changes[] =>
    values.map((value: unknown): Changes => ({ [key]: value, ...rest })),
  );
}

function checkSize(sweeps: readonly Sweep[], seeds: number): void {
  let runs = 0;
  for (const { axes, stacks } of sweeps)
    runs += axes.reduce((product: number, { values }: Axis): number => product * values.length, stacks.length * seeds);
  if (runs > MOST_RUNS)
    throw new InputError(
      `that is ${count(runs)} runs, and the limit is ${count(MOST_RUNS)}. Use fewer seeds or values.`,
    );
}

function caseOf(sweep: Sweep, values: Changes, stack: string, seeds: number, simulatorId: string): Case {
  const probed = needsProbes(sweep.measures);
  try {
    const runs = scenariosOf(sweep.scenario, { ...sweep.changes, ...values }, stack, seeds).map(
      (scenario: Scenario): Run => ({ id: hash([simulatorId, scenario, probed]), scenario, probed }),
    );
    return { sweep, values, stack, runs, noFigure: whyNoFigure(runs[0].scenario) };
  } catch (error) {
    if (!(error instanceof InputError) || sweep.axes.length === 0) throw error;
    const where = Object.keys(values).map((key: string): string => `${key}=${quote(values[key])}`);
    throw new InputError(`--vary ${where.join(', ')}: ${error.message}`);
  }
}

export function planOf(sweeps: readonly Sweep[], seeds: number, simulatorId: string = hashSimulator()): Plan {
  checkSize(sweeps, seeds);
  const cases = sweeps.flatMap((sweep: Sweep): Case[] => {
    // A fault of the file's own is told with its line, and is not blamed on a value.
    loadScenario(sweep.scenario, { stack: sweep.stacks[0] });
    return combinations(sweep.axes).flatMap((values: Changes): Case[] =>
      sweep.stacks.map((stack: string): Case => caseOf(sweep, values, stack, seeds, simulatorId)),
    );
  });
  const byId = new Map<string, Run>();
  for (const { runs, noFigure } of cases) if (noFigure === undefined) for (const run of runs) byId.set(run.id, run);
  return {
    cases,
    runs: [...byId.values()].sort((a: Run, b: Run): number => (a.id < b.id ? -1 : 1)),
    sweepId: hash(cases.map(({ runs }: Case): string => hash(runs[0].scenario)).sort()),
    simulatorId,
  };
}
