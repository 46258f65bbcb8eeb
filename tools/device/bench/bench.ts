/** `levee bench`: from the arguments to the printed result. */
import { withRevoked } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { runScenario } from '../../../src/sim/run.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker, Scenario, ScenarioEvent } from '../../../src/sim/scenario.js';
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';
import { PcapFile } from '../../simulate/capture/pcap-file.js';
import { InputError, count } from '../../input-error.js';
import { buildLoads } from '../flash/load.js';
import type { Load } from '../flash/load.js';
import { revocationCommand } from '../keys/actions.js';
import { KeyStore } from '../keys/store.js';
import type { Recorder } from '../../simulate/report/recorder.js';
import { RunReport } from '../../simulate/report/run-report.js';
import { loadScenario } from '../../simulate/scenario/load.js';
import { readOverrides } from '../../simulate/scenario/overrides.js';
import { Lines } from '../serial/lines.js';
import { openPort } from '../serial/port.js';
import { Progress } from '../../cli/terminal/progress.js';
import { dismiss, prepareBoards } from './prepare.js';
import type { Seat } from './prepare.js';
import { formatJson, formatOutcome } from './print.js';
import { checkScenario, readPorts } from './refusals.js';
import { BenchRun } from './run.js';
import type { Outcome } from './run.js';
import { withVirtualDesk } from './virtual-desk.js';

export interface BenchOptions {
  readonly ports?: string;
  readonly virtual?: boolean;
  readonly stack?: string;
  readonly board: string;
  readonly store?: string;
  readonly json?: boolean;
  readonly pcap?: string;
  readonly report?: string;
}

interface Job {
  readonly scenario: Scenario;
  /** For each node. */
  readonly requests: readonly ImageRequest[];
  readonly capture: PcapFile | undefined;
  readonly recorder: Recorder | undefined;
  readonly signal: AbortSignal;
}

const BENCH_LIMITS = 'Boards report deliveries and trust levels. They do not report routes, or why a message was lost.';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Throws for a board or an attack that cannot be built. */
function requestsFor({ layout, stack, attackers }: Scenario, board: string): ImageRequest[] {
  return Array.from({ length: nodeCount(layout) }, (_: unknown, node: number): ImageRequest => {
    const attacker = attackers.find((one: Attacker): boolean => one.node === node);
    const request = { board, stack, bench: true, rogue: attacker?.attack, outsider: attacker?.insider === false };
    planOf(request);
    return request;
  });
}

function buildImages(requests: readonly ImageRequest[], capacity: number): Promise<Load[]> {
  if (requests.length > capacity) {
    throw new InputError(
      `the scenario has ${requests.length} nodes, and this mesh has ${capacity} ids. Make a larger one with ` +
        '"levee keys init --store FILE".',
    );
  }
  if (planOf(requests[0]).board.interpreter !== 'native') process.stderr.write('Building the bundles.\n');
  return buildLoads(requests, capacity);
}

function openStore({ events, seconds }: Scenario, path: string | undefined): KeyStore {
  if (
    path === undefined &&
    events.some(({ action, atSeconds }: ScenarioEvent): boolean => action === 'revoke' && atSeconds < seconds)
  ) {
    throw new InputError(
      'the scenario revokes a node, and a revoked id is spent for good. Name the key store with --store, best one ' +
        'made for the bench with "levee keys init --store FILE".',
    );
  }
  return new KeyStore(path);
}

async function runOnPorts(job: Job, paths: readonly string[], store: KeyStore): Promise<Outcome> {
  const { scenario, capture, recorder, signal } = job;
  const { capacity } = store.read();
  const revoke = async (id: number): Promise<string> => {
    const { mesh } = await store.update((before: Mesh): { mesh: Mesh } => ({ mesh: withRevoked(before, id) }));
    return revocationCommand(mesh, id);
  };
  const progress = new Progress(`Running ${scenario.stack}`);
  const ports: Lines[] = [];
  const seated: Seat[] = [];
  try {
    for (const path of paths) ports.push(new Lines(await openPort(path)));
    const stations = await prepareBoards(ports, await buildImages(job.requests, capacity), store, signal, seated);
    signal.throwIfAborted();
    const hooks = { signal, revoke, onProgress: progress.update.bind(progress), onFrame: capture?.add.bind(capture) };
    return await new BenchRun(scenario, stations, { ...hooks, onStep: recorder?.onStep.bind(recorder) }).play();
  } finally {
    progress.clear();
    await Promise.all(seated.map(dismiss));
    await Promise.all(ports.map(({ port }: Lines): Promise<void> => port.close()));
  }
}

/** The first Ctrl-C lets the task tidy up. A second ends the process, and the boards recover by themselves. */
async function untilStopped<T>(task: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error('interrupted.'));
  for (const name of STOP_SIGNALS) process.once(name, stop);
  try {
    return await task(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

export async function bench(name: string, options: BenchOptions): Promise<void> {
  const scenario = loadScenario(name, readOverrides({ stack: options.stack }));
  checkScenario(scenario);
  const paths = readPorts(options.ports, options.virtual === true, scenario);
  const requests = requestsFor(scenario, options.board);
  const desk = paths && { paths, store: openStore(scenario, options.store) };
  if (scenario.radio.loss > 0)
    process.stderr.write('levee: radio.loss is in the prediction only. A bench adds none.\n');
  const report = options.report === undefined ? undefined : new RunReport(options.report, name, scenario);
  const [recorder, predicted] = [report?.recorder(), report?.recorder()];
  const prediction = runScenario(scenario, {
    onFrame: predicted?.onFrame.bind(predicted),
    onStep: predicted?.onStep.bind(predicted),
  });
  const capture = options.pcap === undefined ? undefined : new PcapFile(options.pcap);
  try {
    const outcome = await untilStopped((signal: AbortSignal): Promise<Outcome> => {
      const run = runOnPorts.bind(undefined, { scenario, requests, capture, recorder, signal });
      return desk ? run(desk.paths, desk.store) : withVirtualDesk(requests, run);
    });
    process.stdout.write(
      options.json ? formatJson(outcome, prediction) : formatOutcome(name, scenario, outcome, prediction),
    );
    if (outcome.skippedFrames > 0)
      process.stderr.write(
        `levee: the capture lacks ${count(outcome.skippedFrames)} frames that the serial ports had no room for.\n`,
      );
    if (report && recorder && predicted) {
      const title = `Measured on ${desk ? '' : 'virtual '}boards${outcome.fault ? ', and cut short' : ''}`;
      report.add(title, BENCH_LIMITS, outcome.measurement, recorder);
      report.add('Predicted by the simulator', '', prediction, predicted);
      await report.write();
    }
    if (outcome.fault) throw new Error(`the result is partial: ${outcome.fault.message}`, { cause: outcome.fault });
  } finally {
    capture?.close();
  }
}
