import type { Command } from 'commander';
import { DEFAULT_BOARD, DEFAULT_NODES } from '../../device/virtual/defaults.js';
import type { VirtualOptions } from '../../device/virtual/virtual.js';

const MORE_HELP = `
The boards run the files that "levee flash" would put on real ones, until Ctrl-C. Their ports are for
"levee monitor", "send", "ping", "doctor" and a gateway. Give "flash" and "doctor" the boards' key store with
--store. "levee build --help" lists the boards.

Examples:
  levee virtual --app sensor.ts
  levee virtual --board esp32-nodemcu --nodes 5 --line --json
  levee virtual --board esp32-native --app sensor.ino`;

export function addVirtual(program: Command): void {
  program
    .command('virtual')
    .description('start a mesh of flashed virtual boards, each with a serial port')
    .option('--board <name>', "the boards' chip and interpreter", DEFAULT_BOARD)
    .option('--radio <name>', 'espnow, or udp for stock Espruino (default: espnow)')
    .option('--nodes <n>', 'how many boards, with ids from 0', String(DEFAULT_NODES))
    .option('--line', 'let each board hear only the ids next to its own')
    .option('--app <file>', 'a TypeScript application, or a sketch on native boards, for every board but node 0')
    .option('--store <file>', 'record the boards in this key store (default: a throwaway one, never your own)')
    .option('--json', 'print one line with the ports once the boards run')
    .addHelpText('after', MORE_HELP)
    .action(async (options: VirtualOptions): Promise<void> =>
      (await import('../../device/virtual/virtual.js')).virtual(options),
    );
}
