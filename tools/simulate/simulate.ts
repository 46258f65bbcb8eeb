/** The work of `levee sim`, apart from its arguments so that other commands need not load the simulator. */
import type { Result } from '../../src/sim/result.js';
import { runScenario } from '../../src/sim/run.js';
import type { AirFrame } from '../../src/sim/run.js';
import type { Scenario } from '../../src/sim/scenario.js';
import { PcapFile } from './capture/pcap-file.js';
import type { Recorder } from './report/recorder.js';
import { loadScenario } from './scenario/load.js';
import { readOverrides } from './scenario/overrides.js';
import type { OverrideFlags } from './scenario/overrides.js';
import { Progress } from '../cli/terminal/progress.js';
import { formatResult, loopNotice } from '../cli/terminal/results.js';

export interface SimOptions extends OverrideFlags {
  readonly json?: boolean;
  readonly pcap?: string;
  readonly report?: string;
}

export async function simulate(name: string, options: SimOptions): Promise<void> {
  const scenario = loadScenario(name, readOverrides(options));
  const report =
    options.report === undefined
      ? undefined
      : new (await import('./report/run-report.js')).RunReport(options.report, name, scenario);
  const recorder = report?.recorder();
  const result = run(scenario, options.pcap === undefined ? undefined : new PcapFile(options.pcap), recorder);
  process.stdout.write(options.json ? `${JSON.stringify(result, null, 2)}\n` : formatResult(name, scenario, result));
  process.stderr.write(loopNotice(name, scenario, result.loops));
  if (recorder) report?.add('Simulated run', '', result, recorder);
  await report?.write();
}

function run(scenario: Scenario, capture: PcapFile | undefined, recorder: Recorder | undefined): Result {
  const progress = new Progress(`Simulating ${scenario.stack}`);
  const onFrame = (frame: AirFrame): void => {
    capture?.add(frame);
    recorder?.onFrame(frame);
  };
  try {
    return runScenario(scenario, {
      onProgress: progress.update.bind(progress),
      // Each frame is copied for its listener, so a run that has none is faster.
      onFrame: (capture ?? recorder) && onFrame,
      onStep: recorder?.onStep.bind(recorder),
    });
  } finally {
    progress.clear();
    capture?.close();
  }
}
