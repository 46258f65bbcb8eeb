/** Runs a bundle on each interpreter, with the globals of io.d.ts, and collects the numbers that it puts. */
import { createHash } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import type { TestContext } from 'vitest';
import type { Bundle } from '../../../tools/compiler/core/bundle.js';
import { requireProgram } from '../../support/programs.js';
import { quoted, requireEspruino, runScript } from './espruino.js';
import { runOnFengari } from './fengari.js';
import type { Input } from './input.js';
import type { Platform } from './node-bundle.js';

export interface Interpreter {
  readonly name: string;
  readonly platform: Platform;
  run(bundle: Bundle, input: Input, context: TestContext): number[];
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

function runOnEspruino(espruino: string, { code }: Bundle, { numbers = [], keys, hashes }: Input) {
  const pages: string[] = [];
  for (let at = 0; at < numbers.length; at += NUMBERS_PER_PAGE)
    pages.push(quoted(new Uint8Array(Int32Array.from(numbers.slice(at, at + NUMBERS_PER_PAGE)).buffer)));
  const script = `
    var keys = ${quoted(keys)}, hashes = ${quoted(hashes)}, pages = [${pages.join(',')}], page = [], taken = 0;
    function take() {
      if (taken === page.length) { page = new Int32Array(E.toArrayBuffer(pages.shift())); taken = 0; }
      return page[taken++];
    }
    ${code}`;
  return runScript([espruino], script);
}

export const INTERPRETERS: readonly Interpreter[] = [
  { name: 'node:vm with stand-in modules', platform: 'espruino', run: runUnderNode },
  {
    name: 'Espruino',
    platform: 'espruino',
    run: (bundle, input, context) => runOnEspruino(requireProgram('espruino', context), bundle, input),
  },
  { name: 'fengari with a stand-in crypto module', platform: 'nodemcu', run: runOnFengari },
  {
    name: 'Espruino with the native library',
    platform: 'native',
    run: (bundle, input, context) => runOnEspruino(requireEspruino('native', context), bundle, input),
  },
];
