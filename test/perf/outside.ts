/** The benchmark's other processes. */
import { execFileSync } from 'node:child_process';

export function need(program: string | undefined, what: string): string | undefined {
  if (program === undefined) console.error(`Left out: ${what}`);
  return program;
}

/** Wall time from the start of a process to its end. */
export function timed(program: string, words: readonly string[]): { seconds: number; output: string } {
  const startMs = performance.now();
  const output = execFileSync(program, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  return { seconds: (performance.now() - startMs) / 1000, output };
}
