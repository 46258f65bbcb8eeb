/** Records a run of one stack on Node, and replays it through its bundle on each interpreter, and through its C. */
import { beforeAll, expect, test } from 'vitest';
import { BUNDLE_BYTES } from '../../perf/budgets.js';
import { Drop } from '../../../src/core/outcomes.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import type { Bundle } from '../../../tools/compiler/core/bundle.js';
import type { CompiledC } from '../../../tools/compiler/core/c/compile.js';
import { MACHINES, runC } from './c.js';
import { INTERPRETERS } from './interpreters.js';
import { BREAK_MS, Mesh } from './mesh.js';
import { bundleNode, compileNode, inputFor, keysOf } from './node-bundle.js';
import type { Platform } from './node-bundle.js';

/** Numbers shown on each side of the first difference. marks.ts says what they mean. */
const EXCERPT = 40;

function expectSame(id: number, replayed: number[], output: number[]) {
  const at = output.findIndex((value, i) => value !== replayed[i]);
  const excerpt = (values: number[]) => values.slice(Math.max(0, at - EXCERPT), at + EXCERPT).join(' ');
  expect(excerpt(replayed), `node ${id}, from number ${at}`).toBe(excerpt(output));
  expect(replayed.length).toBe(output.length);
}

export function testTrace(stack: string) {
  let mesh: Mesh;
  let compiled: CompiledC | undefined;
  let bundles: Record<Platform, Bundle>;

  beforeAll(() => {
    mesh = new Mesh(STACKS[stack]);
    bundles = {
      espruino: bundleNode(stack, 'espruino'),
      native: bundleNode(stack, 'native'),
      nodemcu: bundleNode(stack, 'nodemcu'),
    };
  });

  test('the recorded run delivers both ways, mends a broken link and meets garbage', () => {
    expect(mesh.deliveries.some(({ at, timeMs }) => at === 3 && timeMs < BREAK_MS)).toBe(true);
    expect(mesh.deliveries.some(({ at, timeMs }) => at === 3 && timeMs > BREAK_MS + 1000)).toBe(true);
    expect(mesh.deliveries.some(({ at }) => at === 0)).toBe(true);
    expect(mesh.lives[1].node.drops[Drop.Malformed]).toBeGreaterThan(0);
  });

  test('the bundles fit, and hold no class and no run-time library', () => {
    expect(bundles.espruino.code.length).toBeLessThan(BUNDLE_BYTES);
    expect(bundles.espruino.code).not.toMatch(/\bthis\b|function ?\(/);
    expect(bundles.nodemcu.code).not.toMatch(/\bself\b|__TS__/);
  });

  test.for(INTERPRETERS)('every frame, delivery and deadline is the same on $name', (interpreter, context) => {
    for (const { id, input, output } of mesh.lives) {
      const replayed = interpreter.run(bundles[interpreter.platform], { numbers: input, ...keysOf(id) }, context);
      expectSame(id, replayed, output);
    }
  });

  test.for(MACHINES)('they are the same in C on $name, and no check fails', (machine, context) => {
    const inputs = mesh.lives.map(({ input }) => inputFor(input));
    const replays = runC(machine, (compiled ??= compileNode(stack)), inputs, context);
    for (const [i, { id, output }] of mesh.lives.entries()) expectSame(id, replays[i], [...output, 0]);
  });
}
