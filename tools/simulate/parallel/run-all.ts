import type { Result } from '../../../src/sim/result.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { runJobs } from './jobs.js';

/** Runs scenarios on every core, and gives their results in the same order. */
export async function runAll(
  scenarios: readonly Scenario[],
  onProgress: (fraction: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  await runJobs(new URL('worker.js', import.meta.url), scenarios, onProgress, (result: Result, index: number): void => {
    results[index] = result;
  });
  return results;
}
