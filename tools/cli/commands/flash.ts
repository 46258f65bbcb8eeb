import { Option } from 'commander';
import type { Command } from 'commander';
import type { FlashOptions } from '../../device/flash/flash.js';
import { ledOption } from './build.js';
import { storeOption } from './keys.js';

const MORE_HELP = `
"levee build --help" lists the boards. A native board runs a sketch of yours, which gets only its id and keys
from here. Its --stack, --rogue and --outsider must be those that its library was built with.

Examples:
  levee flash --board esp32-espruino --radio udp --wifi "My network"
  levee flash --port /dev/ttyUSB1 --board esp32-nodemcu --app sensor.ts
  levee flash --board esp32c3-native --image relay.ino.merged.bin`;

export function addFlash(program: Command): void {
  const wipeOption = new Option('--wipe', 'remove Levee and its keys from the board');
  program
    .command('flash')
    .description('put Levee, an id and its keys on a board')
    .option('--port <port>', "the board's serial port (default: the only USB one)")
    .requiredOption('--board <name>', 'the chip, and its interpreter or "native"')
    .option('--node <id>', "the id to give it (default: the board's own, or the next free one)")
    .addOption(storeOption())
    .option('--image <file>', "first write this image of the interpreter, or of a native board's sketch")
    .option('--stack <name>', 'the stack to run (default: levee)')
    .option('--radio <name>', 'espnow, or udp for stock Espruino (default: espnow)')
    .option('--wifi <ssid>', 'the network for udp; its password is asked for, or is LEVEE_WIFI_PASSWORD')
    .option('--app <file>', 'a TypeScript application to run on the board')
    .addOption(ledOption())
    .option('--rogue <attack>', 'add one attack, to test your own mesh with')
    .option('--outsider', 'give the rogue throwaway keys and, by default, the highest id')
    .addOption(wipeOption.conflicts(['node', 'image', 'stack', 'radio', 'wifi', 'app', 'led', 'rogue', 'outsider']))
    .addHelpText('after', MORE_HELP)
    .action(async (options: FlashOptions & { wipe?: true }): Promise<void> => {
      if (options.wipe) await (await import('../../device/flash/wipe.js')).wipe(options);
      else await (await import('../../device/flash/flash.js')).flash(options);
    });
}
