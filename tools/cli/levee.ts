#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { addBench } from './commands/bench.js';
import { addBuild } from './commands/build.js';
import { addCompare } from './commands/compare.js';
import { addConsole } from './commands/console.js';
import { addFlash } from './commands/flash.js';
import { addInspect } from './commands/inspect.js';
import { addKeys } from './commands/keys.js';
import { addMatrix } from './commands/matrix.js';
import { addSim } from './commands/sim.js';
import { addVirtual } from './commands/virtual.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { EXIT_BAD_INPUT, runProgram } from './terminal/exit.js';

interface Manifest {
  readonly version: string;
  readonly description: string;
}

/** Each declares its arguments, and imports what it needs only when it runs. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addSim,
  addMatrix,
  addCompare,
  addKeys,
  addBuild,
  addFlash,
  addInspect,
  addVirtual,
  addBench,
  addConsole,
];

await runProgram(async (): Promise<void> => {
  const manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as Manifest;
  const program = new Command('levee')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', '\nExample:\n  levee sim yard --stack aodv')
    .configureOutput({
      outputError: (text: string, write: (text: string) => void): void => write(text.replace(/^error:/, 'levee:')),
    })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync();
  } catch (error) {
    // Commander has already printed its message, or the help that was asked for.
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) process.exitCode = EXIT_BAD_INPUT;
  }
});
