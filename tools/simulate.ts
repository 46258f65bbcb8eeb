/** The work of `levee sim`, apart from its arguments so that other commands need not load the simulator. */
import type { Result } from '../src/sim/result.js';
import { runScenario } from '../src/sim/run.js';
import type { Scenario } from '../src/sim/scenario.js';
import { PcapFile } from './capture/pcap-file.js';
import { loadScenario } from './scenario/load.js';
import { readOverrides } from './scenario/overrides.js';
import { Progress } from './terminal/progress.js';
import { formatResult, loopNotice } from './terminal/results.js';

export interface SimOptions {
  readonly stack?: string;
  readonly seed?: string;
  readonly json?: boolean;
  readonly pcap?: string;
}

export function simulate(name: string, options: SimOptions): void {
  const scenario = loadScenario(name, readOverrides(options.stack, options.seed));
  const result = run(scenario, options.pcap === undefined ? undefined : new PcapFile(options.pcap));
  process.stdout.write(options.json ? `${JSON.stringify(result, null, 2)}\n` : formatResult(name, scenario, result));
  process.stderr.write(loopNotice(name, result));
}

function run(scenario: Scenario, capture: PcapFile | undefined): Result {
  const progress = new Progress(`Simulating ${scenario.stack}`);
  try {
    return runScenario(scenario, { onProgress: progress.update.bind(progress), onFrame: capture?.add.bind(capture) });
  } finally {
    progress.clear();
    capture?.close();
  }
}
