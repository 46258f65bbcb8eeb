/** `npm start`: the yard under its request flood, on plain AODV and on Levee, each beside a run with no attack. */
import { nodeCount } from '../../src/sim/scenario.js';
import type { Scenario } from '../../src/sim/scenario.js';
import { runAll } from '../simulate/parallel/run-all.js';
import { DEFAULT_SCENARIO } from '../simulate/scenario/built-in.js';
import { loadScenario } from '../simulate/scenario/load.js';
import { runProgram } from './terminal/exit.js';
import { Progress } from './terminal/progress.js';
import { describeAttacks, measureRows } from './terminal/results.js';
import { bold, formatTable } from './terminal/table.js';

await runProgram(async (): Promise<void> => {
  const yard = loadScenario(DEFAULT_SCENARIO);
  const runs = ['aodv', 'levee'].flatMap((stack: string): Scenario[] => [
    { ...yard, stack, attackers: [] },
    { ...yard, stack },
  ]);
  process.stdout.write(
    `${bold(`The yard: ${nodeCount(yard.layout)} simulated boards, ${yard.flows.length} flows, ${yard.seconds} s`)}\n` +
      `The attack: ${describeAttacks(yard)}\n\n`,
  );

  const progress = new Progress(`Simulating ${runs.length} runs`);
  const results = await runAll(runs, progress.update.bind(progress)).finally(progress.clear.bind(progress));

  const header = [
    ['', ...runs.map((run: Scenario): string => run.stack)],
    ['', ...runs.map((run: Scenario): string => (run.attackers.length === 0 ? 'no attack' : 'flooded'))],
  ];
  process.stdout.write(formatTable([...header, ...measureRows(results)], header.length));
  process.stdout.write('\nTo run other stacks and your own scenarios: npx levee sim --help\n');
});
