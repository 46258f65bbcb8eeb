/** How every command ends. */
import { InputError, fileFault } from '../../input-error.js';
import { guardOutput } from './output.js';

export const EXIT_FAILURE = 1;
export const EXIT_BAD_INPUT = 2;

function report(error: unknown): void {
  process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  const detail = error instanceof Error ? (process.env.LEVEE_DEBUG ? error.stack : error.message) : String(error);
  process.stderr.write(`levee: ${detail}\n`);
}

/** Runs a program so that any failure is one message and an exit code. */
export async function runProgram(main: () => Promise<void> | void): Promise<void> {
  guardOutput();
  let isCutShort = false;
  // A reader that has seen enough, as in `levee sim | head -1`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
    if (error.code === 'EPIPE' || isCutShort) return;
    isCutShort = true;
    report(new Error(`standard output is incomplete: ${fileFault(error)}.`));
  });
  // With standard error gone there is nobody left to tell.
  process.stderr.on('error', (): void => undefined);
  await Promise.resolve().then(main).catch(report);
}
