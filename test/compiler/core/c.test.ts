import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compileToC } from '../../../tools/compiler/core/c/compile.js';
import type { CompiledC } from '../../../tools/compiler/core/c/compile.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { MACHINES, runC } from '../runtimes/c.js';
import { inTemporaryFolder } from '../runtimes/folder.js';
import { NUMBERS, fixture, runSource } from './fixtures.js';

const TEXT_BYTES = 1200;
const PRELUDE = `import { allocateBytes, allocateInts, allocateSlots, copy, divide, load, store } from '~/src/platform/memory.js';
  import { atMost, bytesOfText, faultCount, faultLine } from '~/firmware/compiled/builtins.js';
  declare function take(): number; declare function put(value: number): void;`;

/** The first line of `source` is the file's fourth. */
function compileText(source: string) {
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), `${PRELUDE}\n${source}`.replaceAll('~/', `${PACKAGE_ROOT}/`));
    return compileToC(join(folder, 'entry.ts'), TEXT_BYTES);
  });
}

afterEach(() => vi.unstubAllGlobals());

describe.each(['parts', 'integers', 'c-order', 'c-text'])('the fixture %s', (name) => {
  let compiled: CompiledC | undefined;

  test.for(MACHINES)('does in C on $name what its source does on Node', async (machine, context) => {
    const expected = await runSource(name);
    expect(expected.length).toBeGreaterThan(5);
    expect(runC(machine, (compiled ??= compileToC(fixture(name), TEXT_BYTES)), [NUMBERS], context)).toEqual([expected]);
  });
});

test('a check that fails is counted and survived, and touches no memory', (context) => {
  const compiled = compileText(`const bytes = allocateBytes(4), other = allocateBytes(8);
    const ints = allocateInts(atMost(take() & 0xff, 9), 7), slots = allocateSlots(2, 4);
    const at = take();
    bytes[at] = 9; put(bytes[at]); put(faultCount());
    put(ints[at]); put(faultCount());
    copy(bytes, at, other, 0, 1); put(faultCount());
    store(slots, 0, other, at + 1); put(load(slots, 1, other)); put(faultCount());
    put(divide(8, 3 - at) + (8 % (3 - at))); put(faultCount());
    let text = 'x';
    for (let i = 0; i < at * 3; i++) text = \`\${text}\${text}\`;
    put(faultLine() > 0 ? 1 : 0);`);
  const [inside, past, below] = runC(
    MACHINES[0],
    compiled,
    [
      [4, 2],
      [4, 4],
      [4, -1],
    ],
    context,
  );
  expect(inside).toEqual([9, 0, 7, 0, 0, 0, 0, 8, 0, 0]);
  expect(past).toEqual([0, 2, 0, 3, 4, 0, 5, 0, 7, 1]);
  expect(below).toEqual([0, 2, 0, 3, 4, 0, 4, 2, 4, 1]);
});

test('only what is proved goes unchecked, and the names are those of the source', () => {
  const { source, header } = compileText(`const row = allocateBytes(16);
    export enum Colour { DeepRed = 3 }
    /** Adds them up. */
    export function total(at: number): number {
      let sum = row[at & 15] + row[at & 31];
      for (let i = 0; i < 16; i++) sum += row[i] + row[i + 1];
      return sum;
    }`);
  expect(source).toContain('row.at[at & 15] + BYTE(row, at & 31)');
  expect(source).toContain('sum = ADD(sum, row.at[i] + BYTE(row, i + 1))');
  expect(header).toContain('/* Adds them up. */\nint32_t total(int32_t at);');
  expect(header).toContain('#define LEVEE_COLOUR_DEEP_RED 3');
});

test.each([
  ['export function f(n: number): number { return n < 1 ? 0 : f(n - 1); }', /stack would have no bound: f calls f/],
  ['export function f(n: number) { return allocateBytes(4)[n]; }', /column is made more than once/],
  ['const all = allocateBytes(take()); export function f() { return all[0]; }', /greatest length/],
  ['export function f(n: number) { return n / 2; }', /operator \/ is not/],
  ['export function f(n: number) { return n + 0.5; }', /0.5 is not a signed 32-bit/],
  ['export function f(n: number) { return [n, 1][n]; }', /no closures, arrays/],
  ['export function f(n: number) { if (n) put(1); }', /only a boolean can be a condition/],
  ['export function f(n: number) { try { put(n); } catch { put(0); } }', /the only statements are/],
  ['let s = ""; export function f(t: string) { s = `${s}${t}`; return s.length; }', /how long the string in s gets/],
  ['let b = allocateBytes(1); export function f(t: string) { put(b[0]); b = bytesOfText(t); }', /last only for a call/],
])('%s is refused with its file and line', (source, cause) => {
  expect(() => compileText(source)).toThrow(
    new RegExp(`entry.ts:4: this cannot be compiled to C, because .*${cause.source}`),
  );
});
