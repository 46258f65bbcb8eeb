import type { Command, Option } from 'commander';
import type { ConsoleOptions } from '../../web/server/console.js';

const MORE_HELP = `
"levee build --help" lists the boards.

Examples:
  levee console
  levee console --listen 8080 --board esp32-espruino --app sensor.ts`;

/** Those of `levee build` that say what goes into a bundle. */
function bundleOptions(program: Command): Option[] {
  const build = program.commands.find((command: Command): boolean => command.name() === 'build');
  return (build?.options ?? []).filter((option: Option): boolean => !option.mandatory);
}

export function addConsole(program: Command): void {
  const command = program
    .command('console')
    .description('serve a page that shows a board and its mesh in a browser')
    .option('--listen <port>', 'the TCP port on 127.0.0.1 (default: any free one)')
    .option('--board <name>', 'build a bundle for this board, which the page can upload');
  for (const option of bundleOptions(program)) command.addOption(option);
  command.addHelpText('after', MORE_HELP).action(async (options: ConsoleOptions): Promise<void> => {
    const typed = Object.entries(options).filter(
      ([name]: [string, unknown]): boolean => command.getOptionValueSource(name) === 'cli',
    );
    await (await import('../../web/server/console.js')).serveConsole(Object.fromEntries(typed));
  });
}
