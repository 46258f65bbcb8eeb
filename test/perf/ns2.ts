/** Delivery and wall time on the `rwp` scenarios, beside ns-2's AODV on the same files. One process runs at a time. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../../src/sim/result.js';
import { inTemporaryFolder } from '../compiler/runtimes/folder.js';
import { PACKAGE_ROOT } from '../../tools/package-root.js';
import { loadScenario } from '../../tools/simulate/scenario/load.js';
import type { Row } from '../../tools/cli/terminal/table.js';
import { findProgram } from '../../tools/device/virtual/programs.js';
import { need, timed } from './outside.js';

const FILES = join(PACKAGE_ROOT, 'scenarios/rwp');
const REFERENCE = join(PACKAGE_ROOT, 'test/sim/reference');
const MOVEMENTS = '.ns_movements';
const STACKS = ['aodv', 'levee'];

interface Run {
  readonly delivery: number;
  readonly seconds: number;
}

/** The time that awk takes over the trace is not counted. */
function runNs2(ns: string, name: string): Run {
  const files = [join(FILES, name + MOVEMENTS), join(FILES, `flows-${name.split('-').at(-1)}.csv`)];
  const { bytes } = loadScenario(name).flows[0];
  return inTemporaryFolder((folder: string): Run => {
    const trace = join(folder, 'trace');
    const { seconds } = timed(ns, [join(REFERENCE, 'aodv-ns2.tcl'), ...files, String(bytes), 'espnow-like', trace]);
    const { output } = timed('awk', ['-f', join(REFERENCE, 'metrics.awk'), trace]);
    return { delivery: Number(/pdr=(\S+)/.exec(output)?.[1]), seconds };
  });
}

function runOurs(stack: string, name: string): Run {
  const words = [join(PACKAGE_ROOT, 'dist/tools/cli/levee.js'), 'sim', name, '--stack', stack, '--json'];
  const { seconds, output } = timed(process.execPath, words);
  const { delivered, sent } = JSON.parse(output) as Result;
  return { delivery: delivered / sent, seconds };
}

function meanOf(runs: readonly Run[]): Run {
  const mean = (key: keyof Run): number =>
    runs.reduce((sum: number, run: Run): number => sum + run[key], 0) / runs.length;
  return { delivery: mean('delivery'), seconds: mean('seconds') };
}

function rowOf(label: string, runs: readonly Run[]): Row {
  return [
    label,
    ...runs.map(({ delivery }: Run): string => delivery.toFixed(4)),
    ...runs.slice(1).map(({ seconds }: Run): string => (seconds / runs[0].seconds).toFixed(2)),
  ];
}

export function ns2Table(): Row[] {
  const ns = need(findProgram('ns'), "ns-2. Install Debian's ns2.");
  if (ns === undefined) return [];
  const names = readdirSync(FILES).flatMap((file: string): string[] =>
    file.endsWith(MOVEMENTS) ? [file.slice(0, -MOVEMENTS.length)] : [],
  );
  const runs = names.map((name: string): Run[] => [
    runNs2(ns, name),
    ...STACKS.map((stack: string): Run => runOurs(stack, name)),
  ]);
  const means = runs[0].map((_: Run, column: number): Run => meanOf(runs.map((row: Run[]): Run => row[column])));
  return [
    ['', 'ns-2 delivers', ...STACKS, ...STACKS.map((stack: string): string => `${stack}'s time / ns-2's`)],
    ...names.map((name: string, index: number): Row => rowOf(name, runs[index])),
    rowOf('Mean', means),
  ];
}
