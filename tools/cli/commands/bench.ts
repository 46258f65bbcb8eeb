import type { Command } from 'commander';
import type { BenchOptions } from '../../device/bench/bench.js';
import { storeOption } from './keys.js';

const MORE_HELP = `
It flashes the boards, and makes each attacker a rogue. Use it on your own mesh only.
On native boards, each attacker's sketch must have a library from "levee build --rogue".
Scenarios for five boards: bench-flood, bench-black-hole, bench-framing.

Examples:
  levee bench bench-black-hole --virtual --stack aodv
  levee bench my-desk.json --ports /dev/ttyUSB0,/dev/ttyUSB1,/dev/ttyUSB2 --board esp32-nodemcu`;

export function addBench(program: Command): void {
  program
    .command('bench')
    .description('run a scenario on boards, beside what the simulator predicts')
    .argument('<scenario>', 'a scenario file, or the name of a built-in one')
    .option('--ports <list>', "the boards' serial ports, in the order of the nodes, with commas between")
    .option('--virtual', 'use virtual boards and a throwaway key store')
    .option('--stack <name>', "run this stack, such as levee or aodv, not the scenario's")
    .option('--board <name>', "the boards' chip and interpreter", 'esp32-espruino')
    .addOption(storeOption().conflicts('virtual'))
    .option('--json', 'print the result as one JSON object')
    .option('--pcap <file>', 'write the frames that the boards report to a capture for Wireshark')
    .option('--report <file>', 'write an HTML report, with plots and a replay on a map')
    .addHelpText('after', MORE_HELP)
    .action(async (scenario: string, options: BenchOptions): Promise<void> => {
      await (await import('../../device/bench/bench.js')).bench(scenario, options);
    });
}
