/** What the core of a native board costs on the ESP32-C3's instruction set: instructions under QEMU, and memory. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BOARDS } from '../../boards/index.js';
import type { Costs } from '../../boards/costs.js';
import { dropNames } from '../../firmware/shared/protocol.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';
import { identityFile } from '../../tools/device/flash/board-files.js';
import { compiledCore } from '../../tools/image/compiled.js';
import { planOf } from '../../tools/image/request.js';
import { QEMU_FLAGS, RV32_FLAGS, RV32_LINK_FLAGS } from '../compiler/runtimes/c.js';
import { inTemporaryFolder } from '../compiler/runtimes/folder.js';
import { MASTER } from '../compiler/runtimes/mesh.js';
import { deepestStackBytes } from './call-graph.js';
import { costsOf } from './hub.js';
import { HUB, Star } from './star.js';
import type { Call } from './star.js';

const BOARD = 'esp32c3-native';
/** In the order of the enum in c/port.c. A revocation and a listing come as console input. */
const NAMES = ['receive', 'sendResult', 'tick', 'send', 'input'];
const CORE_FILES = ['levee_core', 'levee_sha256'];
/** As Arduino and PlatformIO compile a library. */
const FLAGS = ['-Os', ...RV32_FLAGS, ...RV32_LINK_FLAGS];

export interface CompiledCosts {
  readonly instructions: Costs;
  readonly outsideHashing: Costs;
  readonly codeBytes: number;
  readonly ramBytes: number;
  readonly stackBytes: number;
}

function typed(line: string, nowMs: number): number[] {
  return [NAMES.indexOf('input'), 0, nowMs, line.length + 1, ...Buffer.from(`${line}\n`), 0];
}

/** The numbers that c/port.c takes for a call. After a measured one, the console is asked for the drop counters. */
function tapeOf({ name, values, frame, source, atMs, work }: Call): number[] {
  if (name === 'revoke')
    return typed(`revoke ${values[0]} ${Buffer.from(frame).toString('hex').replace(/../g, '%$&')}`, atMs);
  const call = [NAMES.indexOf(name), Number(values[0]), atMs, frame.length, ...frame, source.length, ...source];
  return work === undefined ? call : [...call, ...typed('counters', atMs)];
}

function readCounts(calls: readonly Call[], output: string): Pick<CompiledCosts, 'instructions' | 'outsideHashing'> {
  // Each call's text ends with its line of numbers.
  const texts = output.match(/[^#]*#.*/g) ?? [];
  const [totals, rests, outcomes]: number[][] = [[], [], []];
  for (const { work } of calls) {
    const [total, hashing, ...sent] = texts.shift()!.split('# ')[1].split(' ').map(Number);
    if (work === undefined) continue;
    const listing = texts.shift()!;
    const dropsOf = (name: string): number => Number(new RegExp(`=${name} count=(\\d+)`).exec(listing)?.[1] ?? 0);
    totals.push(total);
    rests.push(total - hashing);
    outcomes.push(...sent, ...dropNames().split(' ').map(dropsOf));
  }
  return { instructions: costsOf(calls, totals, outcomes), outsideHashing: costsOf(calls, rests, outcomes) };
}

export function countOnRv32(gcc: string, qemu: string, capacity: number): CompiledCosts {
  const { calls } = new Star({ ...BOARDS[BOARD].tables, ...RADIO_PRESETS.espnow, capacity });
  const identity = identityFile({ master: MASTER, capacity, channel: 1, members: [] }, HUB);
  return inTemporaryFolder((cwd: string): CompiledCosts => {
    const run = (program: string, ...words: string[]): string =>
      execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
    const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
    for (const { name, bytes } of compiledCore(planOf({ board: BOARD, capacity }), 'esp-idf'))
      writeFileSync(join(cwd, name), bytes);
    writeFileSync(join(cwd, identity.name), identity.content);
    writeFileSync(join(cwd, 'calls'), Int32Array.from(calls.flatMap(tapeOf)));

    const objects = CORE_FILES.map((name: string): string => `${name}.o`);
    run(gcc, ...FLAGS, '-fcallgraph-info=su', '-c', ...CORE_FILES.map((name: string): string => `${name}.c`));
    const wraps = '-Wl,--wrap=leveePortSha256Begin,--wrap=leveePortSha256Finish';
    run(gcc, ...FLAGS, wraps, '-I.', join(import.meta.dirname, 'c', 'port.c'), ...objects, '-o', 'program');
    run(qemu, '-icount', 'shift=0', ...QEMU_FLAGS, 'program');

    const sizes = run(gcc.replace(/gcc$/, 'size'), '--totals', ...objects);
    const [text, data, bss] = /(\d+)\s+(\d+)\s+(\d+).*TOTALS/.exec(sizes)!.slice(1).map(Number);
    return {
      ...readCounts(calls, read('output')),
      codeBytes: text + data,
      ramBytes: data + bss,
      stackBytes: deepestStackBytes(CORE_FILES.map((name: string): string => read(`${name}.ci`)).join('')),
    };
  });
}
