/** Runs a bundle on each interpreter, with the globals of io.d.ts, and collects the numbers that it puts. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import type { TestContext } from 'vitest';
import type { Bundle } from '../../tools/bundle/bundle.js';
import type { Target } from '../../tools/bundle/sources.js';
import { requireProgram } from '../support/programs.js';
import { runOnFengari } from './fengari.js';

export interface Input {
  readonly numbers?: readonly number[];
  readonly keys?: Uint8Array;
  readonly hashes?: Uint8Array;
}

export interface Interpreter {
  readonly name: string;
  readonly target: Target;
  run(bundle: Bundle, input: Input, context: TestContext): number[];
}

export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'levee-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function runUnderNode({ code }: Bundle, { numbers = [], keys = new Uint8Array(), hashes = new Uint8Array() }: Input) {
  const output: number[] = [];
  let at = 0;
  runInNewContext(code, {
    take: () => numbers[at++],
    put: (value: number) => output.push(value),
    keys: Buffer.from(keys).toString('latin1'),
    hashes: Buffer.from(hashes).toString('latin1'),
    require: () => ({
      SHA256: (bytes: Uint8Array) => Uint8Array.from(createHash('sha256').update(bytes).digest()).buffer,
    }),
    E: { toArrayBuffer: (text: string) => Uint8Array.from(Buffer.from(text, 'latin1')).buffer },
  });
  return output;
}

/** Espruino's typed arrays end at 64 KB, and an index into one of its arrays is a search. */
const NUMBERS_PER_PAGE = 1024;

function runOnEspruino({ code }: Bundle, { numbers = [], keys, hashes }: Input, context: TestContext) {
  const espruino = requireProgram('espruino', context);
  const text = (bytes: Uint8Array = new Uint8Array()) => `atob("${Buffer.from(bytes).toString('base64')}")`;
  const pages: string[] = [];
  for (let at = 0; at < numbers.length; at += NUMBERS_PER_PAGE)
    pages.push(text(new Uint8Array(Int32Array.from(numbers.slice(at, at + NUMBERS_PER_PAGE)).buffer)));
  const script = `
    var keys = ${text(keys)}, hashes = ${text(hashes)}, pages = [${pages.join(',')}], page = [], taken = 0;
    function take() {
      if (taken === page.length) { page = new Int32Array(E.toArrayBuffer(pages.shift())); taken = 0; }
      return page[taken++];
    }
    function put(value) { print('=' + value); }
    ${code}
    print('=end');`;
  const { stdout } = inTemporaryFolder((cwd) => {
    writeFileSync(join(cwd, 'program.js'), script);
    return spawnSync(espruino, ['program.js'], {
      cwd,
      encoding: 'utf8',
      input: '',
      maxBuffer: 2 ** 28,
      timeout: 100_000,
    });
  });
  const values = [...stdout.matchAll(/^=(\S+)/gm)].map(([, value]) => value);
  if (values.pop() !== 'end') throw new Error(`Espruino stopped early:\n${stdout.slice(-2000)}`);
  return values.map(Number);
}

export const INTERPRETERS: readonly Interpreter[] = [
  { name: 'node:vm with stand-in modules', target: 'espruino', run: runUnderNode },
  { name: 'Espruino', target: 'espruino', run: runOnEspruino },
  { name: 'fengari with a stand-in crypto module', target: 'nodemcu', run: runOnFengari },
];
