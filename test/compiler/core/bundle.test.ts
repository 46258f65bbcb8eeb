import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bundle } from '../../../tools/compiler/core/bundle.js';
import type { Bundle } from '../../../tools/compiler/core/bundle.js';
import type { Target } from '../../../tools/compiler/core/sources.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { inTemporaryFolder } from '../runtimes/folder.js';
import { INTERPRETERS } from '../runtimes/interpreters.js';
import { bundleFor } from '../runtimes/node-bundle.js';
import type { Platform } from '../runtimes/node-bundle.js';
import { NUMBERS, fixture, runSource } from './fixtures.js';

function bundleText(source: string, target: Target = 'espruino') {
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), source.replaceAll('~/', `${PACKAGE_ROOT}/`));
    return bundle(join(folder, 'entry.ts'), target);
  });
}

afterEach(() => vi.unstubAllGlobals());

describe.each(['parts', 'order', 'rare', 'integers', 'memory', 'app'])('the fixture %s', (name) => {
  const built: Partial<Record<Platform, Bundle>> = {};

  test.for(INTERPRETERS)('does on $name what its source does on Node', async (interpreter, context) => {
    const expected = await runSource(name);
    expect(expected.length).toBeGreaterThan(5);
    const program = (built[interpreter.platform] ??= bundleFor(fixture(name), interpreter.platform));
    expect(interpreter.run(program, { numbers: NUMBERS }, context)).toEqual(expected);
  });
});

test.each(['espruino', 'nodemcu'] as const)('no class, enum or absent part is left for %s', (target) => {
  const { code } = bundle(fixture('parts'), target);
  expect(code).toContain('424242');
  expect(code).not.toMatch(/515151|this|self|__TS__|Small|offset|\(function/);
});

test('rare functions share one on stock Espruino', () => {
  const functionsWith = (native: boolean) => bundle(fixture('rare'), 'espruino', { native }).functions;
  expect(functionsWith(false)).toBeLessThan(functionsWith(true));
});

test('a part that a branch of the start makes is folded, and the test for it stays', () => {
  const { code, variables } = bundleText(`
    import { HmacKeyring } from '~/src/platform/hmac-keyring.js';
    declare const wanted: boolean;
    class Keys extends HmacKeyring { size = 7; revokes() { return false; } protected setMessage() {} protected macFor() { return {}; } }
    let keys: Keys | undefined;
    if (wanted) keys = new Keys(1);
    export function size() { return keys === undefined ? -1 : keys.size; }`);
  expect(variables).toBe(1);
  expect([true, false].map((wanted) => runInNewContext(`${code}; size()`, { wanted }) as number)).toEqual([7, -1]);
});

test('exports keep their names, and what is looked up most is declared first', () => {
  const { code } = bundleText(`
    let seldom = 1, busy = 2;
    export function step(n: number) { busy += n; if (n > 5) return ++seldom; return busy; }`);
  expect(runInNewContext(`${code}; [step(1), step(6), ${/var (\w+)/.exec(code)![1]}].join()`)).toBe('3,2,9');
});

test('a function from a native library is called with nothing in between', () => {
  const { code, functions } = bundleText(`
    declare const native: { sign: (peer: number, label: number) => void };
    const sign = native.sign;
    class Keys { sign(peer: number, label: number) { sign(peer, label); } }
    const keys = new Keys();
    export function first(peer: number) { keys.sign(peer, 1); }
    export function second(peer: number) { keys.sign(peer, 2); }`);
  expect(functions).toBe(2);
  expect(code).toMatch(/function second\((\w)\)\{\w\(\1,2\)\}/);
});

test('more than 200 top-level names load in Lua', (context) => {
  const names = Array.from({ length: 300 }, (_, i) => `f${i}`);
  const functions = names.map((name, i) => `let ${name}n = ${i}; export function ${name}() { return ${name}n++; }`);
  const built = bundleText(
    `declare function put(value: number): void; ${functions.join('\n')} put(f7()); put(f299());`,
    'nodemcu',
  );
  expect(INTERPRETERS[2].run(built, {}, context)).toEqual([7, 299]);
});

describe('a program that cannot be bundled is refused with the place and the cause', () => {
  const part = `
    import { HmacKeyring } from '~/src/platform/hmac-keyring.js';
    class Keys extends HmacKeyring { revokes() { return false; } protected setMessage() {} protected macFor() { return {}; } }`;
  test.each([
    [`${part}\nexport function make() { new Keys(1); }`, /entry.ts:4: the part Keys may be made more than once/],
    [`${part}\nfor (let i = 0; i < 2; i++) new Keys(i);`, /entry.ts:4: the part Keys may be made more than once/],
    [
      `${part}\nconst a = new Keys(1), b = new Keys(2);\nexport const f = (c: boolean) => (c ? a : b).revokes();`,
      /entry.ts:5: .*told apart/,
    ],
    [`${part}\nexport const all = [new Keys(1)];`, /entry.ts:4: .*such as an array/],
    ['export const n: number = "one";', /entry.ts\(1,14\).*not assignable/],
    ['export function f() { out: for (;;) break out; }', /entry.ts:1: Espruino has no labels/],
    ['export function f(n: number) { switch (n) { default: f(1); case 1: } }', /no case after default/],
    ['import "./missing.js";', /missing.js/],
  ])('case %#', (source, message) => {
    expect(() => bundleText(source)).toThrow(message);
  });

  test('on Lua', () => {
    expect(() => bundleText('export function f(n: number) { return n >> 1; }', 'nodemcu')).toThrow(
      /Cannot turn "\w >> 1" into Lua/,
    );
  });
});
