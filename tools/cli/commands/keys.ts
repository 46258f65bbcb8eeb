import { Option } from 'commander';
import type { Command } from 'commander';
import type { InitOptions, StoreOptions } from '../../device/keys/actions.js';
import { DEFAULT_CAPACITY, DEFAULT_CHANNEL } from '../../device/keys/limits.js';

export function storeOption(): Option {
  return new Option('--store <file>', 'the key store (default: LEVEE_STORE, or one in your configuration folder)');
}

export function addKeys(program: Command): void {
  const keys = program
    .command('keys')
    .description("make and manage a mesh's keys")
    .addOption(storeOption())
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', '\nExamples:\n  levee keys init --channel 6\n  levee keys revoke 3');
  keys
    .command('init')
    .description('make the key store of a new mesh')
    .option('--channel <n>', 'the Wi-Fi channel of all its boards', String(DEFAULT_CHANNEL))
    .option('--capacity <n>', 'how many ids it can ever give out', String(DEFAULT_CAPACITY))
    .addHelpText('after', '\nExample:\n  levee keys init --channel 6 --capacity 16')
    .action(async (_options: unknown, command: Command): Promise<void> => {
      const { initKeys } = await import('../../device/keys/actions.js');
      await initKeys(command.optsWithGlobals<InitOptions>());
    });
  keys
    .command('list')
    .description('show which board has which id')
    .addHelpText('after', '\nExample:\n  levee keys list --store orchard.json')
    .action(async (): Promise<void> => {
      const { listKeys } = await import('../../device/keys/actions.js');
      listKeys(keys.opts<StoreOptions>());
    });
  keys
    .command('revoke')
    .description('retire an id for good, and print the token that tells the mesh')
    .argument('<id>', 'the id of the board that is lost or hostile')
    .addHelpText('after', '\nExample:\n  levee keys revoke 3 | levee send --revoke -')
    .action(async (id: string): Promise<void> => {
      const { revokeKeys } = await import('../../device/keys/actions.js');
      await revokeKeys(id, keys.opts<StoreOptions>());
    });
}
