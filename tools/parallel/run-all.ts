import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Result } from '../../src/sim/result.js';
import type { Scenario } from '../../src/sim/scenario.js';

export type WorkerMessage = { readonly fraction: number } | { readonly result: Result };

/** Runs scenarios on every core, and gives their results in the same order. */
export async function runAll(
  scenarios: readonly Scenario[],
  onProgress: (fraction: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = scenarios.entries();
  let progress = 0;

  async function run(worker: Worker, scenario: Scenario): Promise<Result> {
    let reached = 0;
    worker.postMessage(scenario);
    for await (const [message] of on(worker, 'message') as AsyncIterable<[WorkerMessage]>) {
      const fraction = 'result' in message ? 1 : message.fraction;
      progress += fraction - reached;
      reached = fraction;
      onProgress(progress / scenarios.length);
      if ('result' in message) return message.result;
    }
    throw new Error('A simulation ended without a result.');
  }

  const workers = Array.from(
    { length: Math.min(scenarios.length, availableParallelism()) },
    (): Worker => new Worker(new URL('worker.js', import.meta.url)),
  );
  try {
    await Promise.all(
      workers.map(async (worker: Worker): Promise<void> => {
        for (const [index, scenario] of waiting) results[index] = await run(worker, scenario);
      }),
    );
  } finally {
    await Promise.all(workers.map((worker: Worker): Promise<number> => worker.terminate()));
  }
  return results;
}
