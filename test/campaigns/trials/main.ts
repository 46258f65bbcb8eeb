/** `npm run trials [-- DRAWS [TEXT]]`: every trial whose name holds TEXT, on that many layouts or seeds. */
import type { Result } from '../../../src/sim/result.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { InputError } from '../../../tools/input-error.js';
import { breaches } from '../../../tools/simulate/matrix/matrix.js';
import { runAll } from '../../../dist/tools/simulate/parallel/run-all.js';
import { runProgram } from '../../../tools/cli/terminal/exit.js';
import { Progress } from '../../../tools/cli/terminal/progress.js';
import { formatTable } from '../../../tools/cli/terminal/table.js';
import type { Row } from '../../../tools/cli/terminal/table.js';
import { ATTACK_TRIALS, CALM_TRIALS, liveDelivery } from './trials.js';
import type { Trial } from './trials.js';

const DEFAULT_DRAWS = 6;

await runProgram(async (): Promise<void> => {
  const draws = Number(process.argv.at(2) ?? DEFAULT_DRAWS);
  if (!Number.isInteger(draws) || draws < 1)
    throw new InputError('The number of draws must be a whole number, such as 6.');
  const trials = [...CALM_TRIALS, ...ATTACK_TRIALS].filter((trial: Trial): boolean =>
    trial.name.includes(process.argv.at(3) ?? ''),
  );
  const runs = trials.flatMap((trial: Trial): Scenario[] =>
    Array.from({ length: draws }, (_: unknown, draw: number): Scenario => trial.scenario(draw)),
  );
  const progress = new Progress(`Simulating ${runs.length} runs`);
  const results = await runAll(runs, progress.update.bind(progress)).finally(progress.clear.bind(progress));

  const rows = trials.map((trial: Trial, index: number): Row => {
    const own = results.slice(index * draws, (index + 1) * draws);
    const shares = own.map((result: Result, draw: number): number => liveDelivery(runs[index * draws + draw], result));
    const least = Math.min(...shares);
    const mean = shares.reduce((sum: number, share: number): number => sum + share) / draws;
    const faults = own.flatMap((result: Result, draw: number): string[] =>
      breaches(result).map((name: string): string => `${name} in draw ${draw}`),
    );
    if (least < trial.leastDelivery) faults.push(`too little in draw ${shares.indexOf(least)}`);
    if (faults.length > 0) process.exitCode = 1;
    return [trial.name, trial.leastDelivery.toFixed(2), least.toFixed(3), mean.toFixed(3), faults.join(', ') || 'ok'];
  });
  process.stdout.write(formatTable([[`levee, ${draws} draws`, 'required', 'least', 'mean', ''], ...rows], 1));
});
