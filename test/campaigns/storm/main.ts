/** `npm run storm`: a storm for each seed of a range. One seed alone is told in full. */
import { availableParallelism } from 'node:os';
import { Command, Option } from 'commander';
import { STACK_NAMES } from '../../../src/sim/board/fleet.js';
import { InputError, count, quote } from '../../../tools/input-error.js';
import { runJobs } from '../../../tools/simulate/parallel/jobs.js';
import { EXIT_BAD_INPUT, EXIT_FAILURE, runProgram } from '../../../tools/cli/terminal/exit.js';
import { Progress } from '../../../tools/cli/terminal/progress.js';
import { formatTable } from '../../../tools/cli/terminal/table.js';
import { FORMS } from './limits.js';
import type { FormName } from './limits.js';
import { failureLines, storyLines } from './print.js';
import { runStorm } from './storm.js';
import type { Job, Report } from './storm.js';

interface Options {
  readonly seeds: string;
  readonly jobs: string;
  readonly form: FormName;
  readonly stack: string;
}

function readOptions(): Options {
  return new Command('npm run storm --')
    .option('--seeds <range>', 'one seed, or the first and the last', '1-100')
    .option('--jobs <n>', 'storms at once', String(availableParallelism()))
    .addOption(new Option('--form <name>', 'how large and long').choices(Object.keys(FORMS)).default('long'))
    .addOption(new Option('--stack <name>', 'what the nodes run').choices(STACK_NAMES).default('levee'))
    .exitOverride(({ exitCode }: { exitCode: number }): never => process.exit(exitCode === 0 ? 0 : EXIT_BAD_INPUT))
    .parse()
    .opts<Options>();
}

function seedsOf(range: string): number[] {
  const [, first, last = first] = /^(\d{1,6})(?:-(\d{1,6}))?$/.exec(range) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (!(length > 0)) throw new InputError(`--seeds takes a seed or a range, such as 7 or 1-1000, not ${quote(range)}.`);
  return Array.from({ length }, (_: unknown, index: number): number => Number(first) + index);
}

function print(lines: readonly string[]): void {
  for (const line of lines) process.stdout.write(`${line}\n`);
}

function summary(reports: readonly Report[]): string {
  const row = (label: string, term: (report: Report) => number): string[] => [
    label,
    count(Math.round(reports.reduce((sum: number, report: Report): number => sum + term(report), 0))),
  ];
  const rows = [
    row('Storms', (): number => 1),
    row('Simulated hours', ({ result }: Report): number => result.seconds / 3600),
    row('Attack frames', ({ result }: Report): number => result.attackFrames),
    row('Flows', ({ result }: Report): number => result.flows.length / 2),
    row('Flows that jamming cut off', ({ jammedFlows }: Report): number => jammedFlows),
    row('Messages of the roll calls', ({ calls }: Report): number => calls),
    row('Storms that failed', ({ breaches }: Report): number => Math.min(breaches.length, 1)),
  ];
  return formatTable(rows, 0);
}

await runProgram(async (): Promise<void> => {
  const { seeds, jobs: threads, form, stack } = readOptions();
  if (!/^[1-9]\d?$/.test(threads)) throw new InputError(`--jobs takes a number from 1 to 99, not ${quote(threads)}.`);
  const jobs = seedsOf(seeds).map((seed: number): Job => ({ seed, form, stack }));
  const progress = new Progress(`Running ${jobs.length} storms`);
  const reports: Report[] = [];
  const take = (report: Report, index: number): void => {
    reports.push(report);
    if (report.breaches.length === 0) return;
    process.exitCode = EXIT_FAILURE;
    progress.clear();
    print(failureLines(jobs[index], report));
  };
  if (jobs.length === 1) {
    print(storyLines(jobs[0]));
    // In this thread, where a debugger can follow it.
    take(runStorm(jobs[0]), 0);
  } else {
    const worker = new URL('thread.js', import.meta.url);
    await runJobs(worker, jobs, progress.update.bind(progress), take, Number(threads)).finally(
      progress.clear.bind(progress),
    );
  }
  process.stdout.write(summary(reports));
});
