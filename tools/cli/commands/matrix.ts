import type { Command } from 'commander';
import type { MatrixOptions } from '../../simulate/matrix/print.js';
import { DEFAULT_SCENARIO } from '../../simulate/scenario/built-in.js';

export function addMatrix(program: Command): void {
  program
    .command('matrix')
    .description('simulate every attack against every stack')
    .argument('[scenario]', 'a scenario with attackers, whose places and rates are kept', DEFAULT_SCENARIO)
    .option('--stacks <names>', 'only these stacks, separated by commas')
    .option('--attacks <names>', 'only these attacks, separated by commas')
    .option('--outsiders', 'give the attackers no keys')
    .option('--seed <n>', "use this seed, not the scenario's")
    .option('--cpu <board>', "give the nodes this board's tables and speed, such as esp32-native or slow")
    .option('--json', 'print every result in one JSON object')
    .addHelpText('after', '\nExample:\n  levee matrix yard --stacks aodv,levee --attacks black-hole,wormhole')
    .action(async (scenario: string, options: MatrixOptions): Promise<void> => {
      const { printMatrix } = await import('../../simulate/matrix/print.js');
      await printMatrix(scenario, options);
    });
}
