/** `npm run fuzz`, which docs/testing.md describes. */
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { InputError, count } from '../../../tools/input-error.js';
import { readWhole } from '../../../tools/device/keys/limits.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { EXIT_FAILURE, runProgram } from '../../../tools/cli/terminal/exit.js';
import { NATIVE_TARGETS, nativeFuzzer, nodeFuzzer } from './fuzzers.js';
import { TARGETS } from './targets/index.js';

const NAMES = [...Object.keys(TARGETS), ...Object.keys(NATIVE_TARGETS)];
const USAGE = `Usage: npm run fuzz -- [TARGET...] [--seconds N] [--runs N] [--seed N] [--replay FILE]
A target is the start of any of: ${NAMES.join(' ')}`;
const DEFAULT_SECONDS = 30;
/** libFuzzer's flags are signed 32-bit integers, and it takes 0 for "none". */
const FLAG_RANGE = { least: 1, most: 2 ** 31 - 1 };
/** The slowest input takes under a second, so this is a hang. */
const HANG_SECONDS = 20;
const SHOWN_LOG_LINES = 25;

function readArguments() {
  const text = { type: 'string' } as const;
  try {
    return parseArgs({ allowPositionals: true, options: { seconds: text, runs: text, seed: text, replay: text } });
  } catch (error) {
    throw new InputError(`${(error as Error).message}\n${USAGE}`);
  }
}

function folderOf(name: string, ...below: string[]) {
  const folder = join(PACKAGE_ROOT, '.fuzz', name, ...below);
  mkdirSync(folder, { recursive: true });
  return folder;
}

async function fuzz(name: string, flags: string[]) {
  const [folder, corpus] = [folderOf(name), folderOf(name, 'corpus')];
  const fuzzer = name in NATIVE_TARGETS ? nativeFuzzer(name, folder) : await nodeFuzzer(name, folder, corpus);
  const [program, ...own] = fuzzer.command;
  const common = [`-artifact_prefix=${folder}/`, `-timeout=${HANG_SECONDS}`, '-entropic_scale_per_exec_time=1'];
  const output = openSync(join(folder, 'log'), 'w');
  const { status } = spawnSync(program, [...own, ...common, ...flags, corpus], { stdio: ['ignore', output, output] });
  closeSync(output);
  const log = readFileSync(join(folder, 'log'), 'utf8');
  const inputs = /^#(\d+)\s+DONE/m.exec(log)?.[1];
  if (status === 0 && inputs)
    return console.log(`${name}: ${count(+inputs)} inputs, ${fuzzer.coverage(log)}, no fault`);
  process.exitCode = EXIT_FAILURE;
  const report = log.split('\n').filter((line) => !/^(#\d|INFO:|Dictionary:|$)/.test(line));
  console.log(`${name}: FAILED\n${report.slice(0, SHOWN_LOG_LINES).join('\n')}`);
  const find = /Test unit written to (.*)/.exec(log)?.[1];
  if (find) console.log(`To see it again: npm run fuzz -- ${name} --replay ${find}`);
}

/** With no fuzzer between, so that a stack trace and a debugger show the source. */
async function replay(name: string, file: string) {
  process.env.LEVEE_DEBUG = '1';
  if (name in NATIVE_TARGETS) {
    const [program, ...flags] = nativeFuzzer(name, folderOf(name)).command;
    if (spawnSync(program, [...flags, file], { stdio: 'inherit' }).status !== 0) throw new Error(`${name} failed.`);
  } else {
    const target = await TARGETS[name]();
    await target.prepare?.();
    await target.run(readFileSync(file));
  }
  console.log(`${name}: no fault`);
}

await runProgram(async () => {
  const { positionals, values } = readArguments();
  const unknown = positionals.find((start) => !NAMES.some((name) => name.startsWith(start)));
  if (unknown !== undefined) throw new InputError(`there is no target "${unknown}".\n${USAGE}`);
  const names = NAMES.filter((name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)));
  if (values.replay !== undefined) {
    if (names.length > 1) throw new InputError(`--replay needs one target.\n${USAGE}`);
    return replay(names[0], resolve(process.env.INIT_CWD ?? '.', values.replay));
  }
  const { runs, seed, seconds = runs === undefined ? String(DEFAULT_SECONDS) : undefined } = values;
  const flag = (name: string, option: string, typed?: string) =>
    typed === undefined ? [] : [`-${name}=${readWhole(option, typed, FLAG_RANGE)}`];
  const flags = [...flag('max_total_time', '--seconds', seconds), ...flag('runs', '--runs', runs)];
  for (const name of names) await fuzz(name, [...flags, ...flag('seed', '--seed', seed)]);
});
