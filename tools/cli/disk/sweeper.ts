/** Tidies up after this process, however it ends. A signal handler cannot, while a run never yields or after SIGKILL. */
import { spawn } from 'node:child_process';

/** It waits on a pipe that only we hold open. A board that is dying with us may yet write a file, so it looks twice. */
const SWEEPER = 'read -r _; [ -e "$1" ] || exit; command -p rm -rf "$1"; command -p sleep 1; command -p rm -rf "$1"';

export interface Sweeper {
  end(): Promise<void>;
}

/** Removes `path` once this process has gone, or at `end`. Where there is no shell, as on Windows, it does nothing. */
export function startSweeper(path: string): Sweeper {
  const child = spawn('/bin/sh', ['-c', SWEEPER, 'levee', path], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = new Promise((resolve: (value: unknown) => void): unknown =>
    child.on('close', resolve).on('error', resolve),
  );
  child.unref();
  return {
    async end(): Promise<void> {
      child.ref();
      child.stdin.destroy();
      await ended;
    },
  };
}
