/** How much faster a sweep is on two cores than on one. It needs Linux's taskset, and an idle machine. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../tools/package-root.js';

const LEAST_RATIO = 1.7;
/** About a minute on one core, so that starting up and the last run count for little. */
const SWEEP = 'compare yard --stacks aodv,ptv,levee --vary attackers=0,1,2 --seeds 4'.split(' ');

/** The first two that this process may use, which in a container need not be 0 and 1. */
function twoCores(): number[] {
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '';
  const cores = list.split(',').flatMap((range: string): number[] => {
    const [first, last = first] = range.split('-').map(Number);
    return last > first ? [first, first + 1] : [first];
  });
  return cores.slice(0, 2);
}

function secondsOn(cores: readonly number[]): number {
  const folder = mkdtempSync(join(tmpdir(), 'levee-'));
  const levee = [process.execPath, join(PACKAGE_ROOT, 'dist/tools/cli/levee.js'), ...SWEEP, '--out', folder];
  const startMs = performance.now();
  try {
    execFileSync('taskset', ['--cpu-list', cores.join(), ...levee], { stdio: ['ignore', 'ignore', 'inherit'] });
    return (performance.now() - startMs) / 1000;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.platform !== 'linux' || availableParallelism() < 2) {
  console.error('This benchmark needs Linux and two cores.');
  process.exit(1);
}
const cores = twoCores();
const [one, two] = [secondsOn(cores.slice(0, 1)), secondsOn(cores)];
console.log(
  `One core: ${one.toFixed(1)} s. Two: ${two.toFixed(1)} s. Ratio: ${(one / two).toFixed(2)}, to be at least ${LEAST_RATIO}.`,
);
if (one / two < LEAST_RATIO) process.exitCode = 1;
