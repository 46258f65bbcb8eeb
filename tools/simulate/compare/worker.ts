/** A thread that does a sweep's runs. */
import { runScenario } from '../../../src/sim/run.js';
import { serveJobs } from '../parallel/jobs.js';
import type { Outcome } from './measures.js';
import type { Run } from './plan.js';
import { runProbed } from './probes.js';

serveJobs(({ scenario, probed }: Run, onProgress: (fraction: number) => void): Outcome =>
  probed ? runProbed(scenario, onProgress) : { result: runScenario(scenario, { onProgress }) },
);
