/** Child processes that cannot outlive this one, however it ends. */
import { spawn } from 'node:child_process';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Runtime } from './contract.js';

/**
 * A shell beside the program waits on a pipe that only we hold open, and then ends their process group. A signal to the
 * program alone would not do: Espruino ignores SIGTERM and the end of its input, and nobody is left to send one after
 * a SIGKILL. A group of their own also keeps Ctrl-C from the boards, so that a command can still tidy them up.
 */
const WATCHED = '(read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';

export interface Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Its exit code, or null after a signal, once it and all that it started have gone. */
  readonly ended: Promise<number | null>;
  end(): Promise<void>;
}

export function startChild(program: string, parameters: readonly string[], cwd?: string): Child {
  const child = spawn('/bin/sh', ['-c', WATCHED, 'levee', program, ...parameters], {
    cwd,
    detached: true,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  const cut = (): void => void child.stdio[3]?.destroy();
  const ended = new Promise((resolve: (code: number | null) => void): void => {
    child.on('exit', cut).on('close', resolve);
    child.on('error', (): void => resolve(null));
  });
  // What is written to a program as it ends is lost, as on a cable.
  child.stdin.on('error', (): void => undefined);
  return {
    process: child,
    ended,
    async end(): Promise<void> {
      cut();
      await ended;
    },
  };
}

/** Runs the module `name`, which has no ending and lies beside `importer`, from dist/ or from source as that does. */
export function nodeCommand(name: string, importer: string): Pick<Runtime, 'program' | 'arguments'> {
  const isSource = importer.endsWith('.ts');
  const file = fileURLToPath(new URL(`${name}${isSource ? '.ts' : '.js'}`, importer));
  return { program: process.execPath, arguments: isSource ? ['--import', import.meta.resolve('tsx'), file] : [file] };
}
