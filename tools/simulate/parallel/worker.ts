/** A thread that runs each scenario that it is sent. */
import type { Result } from '../../../src/sim/result.js';
import { runScenario } from '../../../src/sim/run.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { serveJobs } from './jobs.js';

serveJobs((scenario: Scenario, onProgress: (fraction: number) => void): Result =>
  runScenario(scenario, { onProgress }),
);
