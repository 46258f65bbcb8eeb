/** The work of `levee compare` and `levee study`. */
import { basename, join } from 'node:path';
import { InputError, count, quote } from '../../input-error.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { runJobs } from '../parallel/jobs.js';
import { renderReport } from '../report/page.js';
import { readNames } from '../scenario/overrides.js';
import { stackSchema } from '../scenario/schema.js';
import { recognise, suggest } from '../../suggest.js';
import { Progress } from '../../cli/terminal/progress.js';
import { shellWord } from '../../cli/terminal/results.js';
import { runsCsv, summaryCsv } from './csv.js';
import { findingsOf } from './findings.js';
import { OUTPUTS, SweepFolder, manifestOf } from './folder.js';
import { allAttacks } from '../matrix/matrix.js';
import { USUAL_MEASURES } from './measures.js';
import type { Outcome } from './measures.js';
import { hashSimulator, planOf } from './plan.js';
import type { Run, Sweep } from './plan.js';
import { formatSection, sectionsOf } from './sections.js';
import { STUDIES } from './studies.js';
import { readAxis } from './vary.js';
import type { Axis } from './vary.js';

export interface StudyOptions {
  readonly stacks?: string;
  readonly seeds: string;
  readonly shard?: string;
  readonly out: string;
}

export interface CompareOptions extends StudyOptions {
  readonly vary?: readonly string[];
}

type Shard = readonly [part: number, parts: number];

function readSeeds(text: string): number {
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new InputError(`--seeds is ${quote(text)}, but it must be how many to run: a whole number, 1 or more.`);
}

function readShard(text: string = '1/1'): Shard {
  const [, part, parts] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (part >= 1 && part <= parts) return [part, parts];
  throw new InputError(`--shard is ${quote(text)}, but it must be I/N with I from 1 to N, like 2/3.`);
}

async function runMissing(runs: readonly Run[], folder: SweepFolder): Promise<void> {
  const missing = runs.filter((run: Run): boolean => folder.load(run) === undefined);
  const saved = runs.length - missing.length;
  if (saved > 0) process.stderr.write(`${count(saved)} of ${count(runs.length)} runs are saved already.\n`);
  const progress = new Progress(`Simulating ${count(missing.length)} runs`);
  const save = (outcome: Outcome, index: number): void => folder.save(missing[index], outcome);
  await runJobs(new URL('worker.js', import.meta.url), missing, progress.update.bind(progress), save).finally(
    progress.clear.bind(progress),
  );
}

/** `words` are those of the command that come before the options that all sweeps have. */
async function carryOut(
  title: string,
  sweeps: readonly Sweep[],
  words: string[],
  options: StudyOptions,
): Promise<void> {
  const seeds = readSeeds(options.seeds);
  const [part, parts] = readShard(options.shard);
  if (options.out === '') throw new InputError('--out is empty. Name a folder.');
  const command = ['levee', ...words, '--seeds', String(seeds), '--out', options.out].map(shellWord).join(' ');
  const ownSimulator = hashSimulator();
  const plan = planOf(sweeps, seeds, manifestOf(options.out)?.simulatorId ?? ownSimulator);
  const folder = new SweepFolder(options.out, plan, command);
  const isForeign = plan.simulatorId !== ownSimulator;
  if (isForeign) folder.mustHaveAll(plan.runs);
  await runMissing(
    plan.runs.filter((_: Run, index: number): boolean => index % parts === part - 1),
    folder,
  );

  const outcomes = new Map<string, Outcome>();
  for (const run of plan.runs) {
    const outcome = folder.load(run);
    if (outcome !== undefined) outcomes.set(run.id, outcome);
  }
  if (outcomes.size < plan.runs.length) {
    const state = `the folder has ${count(outcomes.size)} of ${count(plan.runs.length)} runs`;
    process.stderr.write(
      `Shard ${part}/${parts} is done, and ${state}. Gather the rest in it, and run:\n  ${command}\n`,
    );
    return;
  }

  const findings = findingsOf(plan, outcomes);
  const sections = sectionsOf(findings);
  const means =
    seeds === 1 ? 'One seed, so there are no intervals.' : `Means of ${count(seeds)} seeds, with 95% intervals.`;
  const method = isForeign ? `${means} The runs were saved by a different version of Levee's simulator.` : means;
  const report = await renderReport({ title, method: `Simulated. ${method}`, command, sections });
  folder.writeOutputs([runsCsv(findings), summaryCsv(findings), report]);
  process.stdout.write(`${sections.map(formatSection).join('\n')}\n${method}\n`);
  process.stderr.write(`Wrote ${OUTPUTS.join(', ')} in ${quote(options.out)}.\n`);
}

/** `attack=all` stood for fewer attacks in an earlier release, and still does for a folder that it made. */
function asSaved(sweep: Sweep, vary: readonly string[], out: string): Sweep {
  const saved = manifestOf(out);
  const hasAll = vary.some((text: string): boolean => /\ball\b/.test(text));
  if (!hasAll || saved === undefined || saved.simulatorId === hashSimulator()) return sweep;
  for (const attacks = allAttacks(); attacks.length > 0; attacks.pop()) {
    const earlier = { ...sweep, axes: vary.map((text: string): Axis => readAxis(text, attacks)) };
    if (planOf([earlier], 1, saved.simulatorId).sweepId === saved.sweepId) return earlier;
  }
  return sweep;
}

export async function compare(scenario: string, options: CompareOptions): Promise<void> {
  const { vary = [] } = options;
  const stacks = readNames('--stacks', options.stacks, stackSchema.options);
  const axes = vary.map((text: string): Axis => readAxis(text));
  const keys = axes.map(({ key }: Axis): string => key);
  const repeated = keys.find((key: string, index: number): boolean => keys.indexOf(key) < index);
  if (repeated !== undefined) throw new InputError(`--vary has ${repeated} twice. Put its values in one list.`);
  const name = basename(scenario, '.json');
  const words = [
    'compare',
    scenario,
    '--stacks',
    stacks.join(','),
    ...vary.flatMap((text: string): string[] => ['--vary', text]),
  ];
  const sweep = asSaved({ name, about: '', scenario, axes, stacks, measures: USUAL_MEASURES }, vary, options.out);
  await carryOut(`${stacks.join(', ')} on ${name}`, [sweep], words, options);
}

export async function study(typed: string, options: StudyOptions): Promise<void> {
  const names = Object.keys(STUDIES);
  const name = recognise(typed, names);
  if (name === undefined) throw new InputError(`there is no study ${quote(typed)}. ${suggest(typed, names)}`);
  const { title, stacks: usual, sweeps } = STUDIES[name];
  const stacks = readNames('--stacks', options.stacks ?? usual.join(','), stackSchema.options);
  const complete = (sweep: Omit<Sweep, 'stacks'>): Sweep => ({
    ...sweep,
    stacks,
    scenario: join(PACKAGE_ROOT, 'scenarios', `${sweep.scenario}.json`),
  });
  const words = ['study', name, ...(options.stacks === undefined ? [] : ['--stacks', stacks.join(',')])];
  await carryOut(title, sweeps.map(complete), words, options);
}
