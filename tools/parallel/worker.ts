/** A thread that runs each scenario that it is sent. */
import { parentPort } from 'node:worker_threads';
import { runScenario } from '../../src/sim/run.js';
import type { Scenario } from '../../src/sim/scenario.js';
import type { WorkerMessage } from './run-all.js';

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', (scenario: Scenario): void => {
  post({ result: runScenario(scenario, { onProgress: (fraction: number): void => post({ fraction }) }) });
});
