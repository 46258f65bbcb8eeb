import { Option } from 'commander';
import type { Command } from 'commander';
import { BOARDS } from '../../../boards/index.js';
import type { BuildOptions } from '../../image/write.js';

const MORE_HELP = `
Boards:
  ${Object.keys(BOARDS).join('\n  ')}

Examples:
  levee build --board esp32-espruino --out build
  levee build --board esp32c3-espruino --radio udp --app sensor.ts --out build
  levee build --board esp32-native --out build`;

export function ledOption(): Option {
  return new Option('--led <pin>', "the status LED's GPIO, or none (default: 2 on an ESP32, none on a C3 or S3)");
}

export function addBuild(program: Command): void {
  program
    .command('build')
    .description("build a board's firmware, with no key in it")
    .requiredOption('--board <name>', 'the chip, and its interpreter or "native"')
    .option('--stack <name>', 'the stack to run', 'levee')
    .option('--radio <name>', 'espnow, or udp for stock Espruino', 'espnow')
    .option('--capacity <n>', "how many ids the mesh has, if not the board's usual number")
    .option('--app <file>', 'a TypeScript application to run on the board')
    .addOption(ledOption())
    .option('--rogue <attack>', 'add one attack, to test your own mesh with')
    .option('--outsider', "the rogue acts as one without the mesh's keys")
    .requiredOption('--out <folder>', "where to write levee.js, levee.lua or a native board's library")
    .addHelpText('after', MORE_HELP)
    .action(async (options: BuildOptions): Promise<void> => {
      const { writeBuild } = await import('../../image/write.js');
      await writeBuild(options);
    });
}
