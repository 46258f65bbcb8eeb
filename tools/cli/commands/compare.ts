import type { Command } from 'commander';
import type { CompareOptions, StudyOptions } from '../../simulate/compare/compare.js';
import { DEFAULT_SEEDS } from '../../simulate/compare/limits.js';
import { STUDIES } from '../../simulate/compare/studies.js';

const COMPARE_HELP = `
KEY is a key of the scenario, such as radio.loss or layout.pauseSeconds. In a list, flows.bytes is
that of every entry and flows.0.bytes that of the first. "attackers" takes their number, and
"attack" takes names, "none" and "all".

Run it again to resume a stopped sweep, or without --shard to merge shards.

Examples:
  levee compare yard --stacks aodv,levee --vary attackers=0,1,2,4 --out floods
  parallel levee compare yard --stacks aodv,levee --vary attack=all --shard {}/3 --out matrix ::: 1 2 3`;

function studyHelp(): string {
  const lines = Object.keys(STUDIES).map((name: string): string => `  ${name.padEnd(11)}${STUDIES[name].title}`);
  return `\nStudies:\n${lines.join('\n')}\n\nExample:\n  levee study ptv --out ptv`;
}

function withSweepOptions(command: Command): Command {
  return command
    .option('--seeds <n>', 'runs of each case, with seeds counted up from that of the scenario', String(DEFAULT_SEEDS))
    .option('--shard <i/n>', 'run only part i of n, counted from 1')
    .requiredOption('--out <folder>', 'where the runs, the CSV files and the report go');
}

export function addCompare(program: Command): void {
  const compare = program
    .command('compare')
    .description('simulate stacks over values and seeds, and write CSV and a report')
    .argument('<scenario>', 'a scenario file, or the name of a built-in one')
    .requiredOption('--stacks <names>', 'the stacks, separated by commas')
    .option(
      '--vary <key=values>',
      'a key and its values, separated by commas. Repeat it for every combination',
      (text: string, earlier: string[] = []): string[] => [...earlier, text],
    );
  withSweepOptions(compare)
    .addHelpText('after', COMPARE_HELP)
    .action(async (scenario: string, options: CompareOptions): Promise<void> => {
      await (await import('../../simulate/compare/compare.js')).compare(scenario, options);
    });

  const study = program
    .command('study')
    .description("run the comparisons that test a paper's claims")
    .argument('<name>', 'one of the studies below')
    .option('--stacks <names>', "these stacks, not the study's");
  withSweepOptions(study)
    .addHelpText('after', studyHelp)
    .action(async (name: string, options: StudyOptions): Promise<void> => {
      await (await import('../../simulate/compare/compare.js')).study(name, options);
    });
}
