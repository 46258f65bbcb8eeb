/** Both ends of a pool of threads, by default one for each core. */
import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker, parentPort } from 'node:worker_threads';

type WorkerMessage<Outcome> = { readonly fraction: number } | { readonly outcome: Outcome };

/** In a thread: does each job that `runJobs` sends. */
export function serveJobs<Job, Outcome>(work: (job: Job, onProgress: (fraction: number) => void) => Outcome): void {
  const post = (message: WorkerMessage<Outcome>): void => parentPort?.postMessage(message);
  parentPort?.on('message', (job: Job): void => {
    post({ outcome: work(job, (fraction: number): void => post({ fraction })) });
  });
}

/** Hands `jobs` to threads that run `script`, and each outcome to `onOutcome` as soon as it is there. */
export async function runJobs<Job, Outcome>(
  script: URL,
  jobs: readonly Job[],
  onProgress: (fraction: number) => void,
  onOutcome: (outcome: Outcome, index: number) => void,
  threads: number = availableParallelism(),
): Promise<void> {
  const waiting = jobs.entries();
  let progress = 0;

  async function run(worker: Worker, job: Job): Promise<Outcome> {
    let reached = 0;
    worker.postMessage(job);
    for await (const [message] of on(worker, 'message') as AsyncIterable<[WorkerMessage<Outcome>]>) {
      const fraction = 'outcome' in message ? 1 : message.fraction;
      progress += fraction - reached;
      reached = fraction;
      onProgress(progress / jobs.length);
      if ('outcome' in message) return message.outcome;
    }
    throw new Error('A simulation ended without a result.');
  }

  const workers = Array.from({ length: Math.min(jobs.length, threads) }, (): Worker => new Worker(script));
  try {
    await Promise.all(
      workers.map(async (worker: Worker): Promise<void> => {
        for (const [index, job] of waiting) onOutcome(await run(worker, job), index);
      }),
    );
  } finally {
    await Promise.all(workers.map((worker: Worker): Promise<number> => worker.terminate()));
  }
}
