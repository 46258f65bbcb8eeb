import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../tools/package-root.js';

const eslint = new ESLint({
  cwd: PACKAGE_ROOT,
  // Otherwise, where CI is set, types come from the file on disk and not from the text given here.
  overrideConfig: { languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } } },
});

const CORE = 'src/core/node-id.ts';
const ATTACK = 'src/attacks/contract.ts';

/** Lints `text` as if it were the content of `filePath`. */
async function complaints(text: string, filePath: string) {
  const [{ messages }] = await eslint.lintText(text, { filePath });
  return messages.map(({ ruleId, message }) => `${ruleId}: ${message}`).join('\n');
}

const inFunction = (body: string) => `export function f(a: number, nowMs: number): unknown { ${body} }`;

test.each([
  ['return a >> 1;', 'signed shift'],
  ['return a >>> 0;', 'unsigned'],
  ['return (a / 2) | 0;', '24-bit float'],
  ['a /= 2;', '24-bit float'],
  ['return a ** 2;', '24-bit float'],
  ['return -7 % a;', 'negative'],
  ['return (a - 1) % 3;', 'negative'],
  ['return ((a + 1) | 0) % 3;', 'negative'],
  ['return nowMs % 3;', 'negative'],
  ['return a & 0x80000000;', 'above 0x7fffffff'],
  ['return a * 0.5;', 'Only integers'],
  ['return a * 1e3;', 'Only integers'],
  ['return 1n;', 'BigInt'],
  ['return a < nowMs;', 'clock wraps'],
  ['return a == 1;', 'Use ==='],
  ['return !a;', 'strict-boolean'],
  ['return a || 5;', 'strict-boolean'],
  ['if (a & 1) return 1;', 'strict-boolean'],
  ['return Math.imul(a, a);', 'Not on every board'],
  ['return new Uint8Array(a);', 'Not on every board'],
  ['return new Array(a);', 'Not on every board'],
  ['return new Map();', 'Not on every board'],
  ['return (): number => a;', 'No closures'],
  ['function g(): void {}', 'No closures'],
  ['return [a];', 'No arrays'],
  ['return { a };', 'object literals'],
  ['return "a";', 'No strings'],
  ['return null;', 'null'],
  ['const { length } = f;', 'destructuring'],
  ['function g(b: number = 1): void {}', 'default parameters'],
  ['f(...arguments);', 'spread'],
  ['return f?.(1, 2);', '?.'],
  ['out: for (;;) break out;', 'labels'],
  ['switch (a) { default: break; case 1: }', 'after default'],
  ['for (const i in f) return i;', 'Count with an index'],
  ['throw a;', 'returns its outcome'],
  ['class A { get b(): number { return 1; } }', 'plain fields'],
  ['class A { static b = 1; }', 'plain fields'],
])('the core may not say %s', async (body, complaint) => {
  expect(await complaints(inFunction(body), CORE)).toContain(complaint);
});

test('attacks keep to the subset too, and the simulator need not', async () => {
  const text = inFunction('return a >> nowMs;');
  expect(await complaints(text, ATTACK)).toContain('signed shift');
  expect(await complaints(text, 'src/sim/scenario.ts')).toBe('');
});

test('the subset has room for parts, rings, wrapping times and enums', async () => {
  const text = `
    import type { Bytes } from '../platform/contract.js';
    import { Trust } from './outcomes.js';
    export class Ring {
      private head = 0xe;
      constructor(private readonly next: Ring | undefined) {}
      step(frame: Bytes, size: number, nowMs: number): boolean {
        this.head = (this.head + size - 1) % size;
        return this.next !== undefined && frame[0] === Trust.Low && ((nowMs - 0x7fffffff) | 0) > size >>> 1;
      }
    }`;
  expect(await complaints(text, CORE)).toBe('');
});

test.each([
  [CORE, '../platform/keyring.js', false],
  [CORE, '../attacks/contract.js', false],
  [CORE, 'node:fs', false],
  [CORE, '../platform/memory.js', true],
  [ATTACK, '../sim/scenario.js', false],
  [ATTACK, '../core/outcomes.js', true],
  ['src/platform/memory.ts', '../core/outcomes.js', false],
  ['src/sim/scenario.ts', '../../tools/cli/levee.js', false],
  ['src/sim/scenario.ts', '../../firmware/espruino/memory.js', false],
  ['src/sim/scenario.ts', '../keys/derive.js', true],
  ['firmware/nodemcu/memory.ts', '../../src/sim/scenario.js', false],
])('%s importing %s is allowed: %s', async (file, name, allowed) => {
  for (const text of [`import '${name}';`, `export * from '${name}';`])
    expect((await complaints(text, file)).includes('levee/inward')).toBe(!allowed);
});

test('an import that leads back to its file is refused, and the way is named', async () => {
  const text = "import type { BoardProfile } from './profile.js';\nexport type Named = BoardProfile;";
  expect(await complaints(text, 'boards/costs.ts')).toContain('levee/cycles');
  expect(await complaints(text, 'boards/index.ts')).toBe('');
});

test('source states its parameter and return types, and tests need not', async () => {
  const text = 'export const doubled = [1].map((n) => n * 2);';
  expect(await complaints(text, 'tools/cli/levee.ts')).toMatch(/typedef[^]*explicit-function-return-type/);
  expect(await complaints(text, 'test/dev/lint.test.ts')).toBe('');
});
