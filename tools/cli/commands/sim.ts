import type { Command } from 'commander';
import { DEFAULT_SCENARIO, builtInNames } from '../../simulate/scenario/built-in.js';
import type { SimOptions } from '../../simulate/simulate.js';

function moreHelp(): string {
  return `
Built-in scenarios:
${builtInNames()
  .join(', ')
  .replace(/(.{1,76})(?: |$)/g, '  $1\n')}
Examples:
  levee sim yard --stack aodv --pcap flood.pcap
  levee sim my-mesh.json --seed 7 --json
  levee sim yard --report yard.html`;
}

export function addSim(program: Command): void {
  program
    .command('sim')
    .description('simulate a mesh and report what it delivered')
    .argument('[scenario]', 'a scenario file, or the name of a built-in one', DEFAULT_SCENARIO)
    .option('--stack <name>', "run this stack, such as levee or aodv, not the scenario's")
    .option('--seed <n>', "use this seed, not the scenario's")
    .option('--cpu <board>', "give the nodes this board's tables and speed, such as esp32-native or slow")
    .option('--json', 'print the result as one JSON object')
    .option('--pcap <file>', 'write every frame to a capture for Wireshark')
    .option('--report <file>', 'write an HTML report, with plots and a replay on a map')
    .addHelpText('after', moreHelp)
    .action(async (scenario: string, options: SimOptions): Promise<void> => {
      const { simulate } = await import('../../simulate/simulate.js');
      await simulate(scenario, options);
    });
}
