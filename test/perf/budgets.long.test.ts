import { expect, test } from 'vitest';
import { BLOCKS, BUNDLE_BYTES, LUA_FORWARD_INSTRUCTIONS, staleWorks } from './budgets.js';
import { overBudget } from './compiled.js';
import { blocksOf } from './espruino.js';
import { bundleHub } from './hub.js';
import { countOnLua } from './lua.js';
import { countOnRv32 } from './rv32.js';
import { Star } from './star.js';
import { COMPILED_MOST_IDS } from '../../boards/compiled.js';
import { INSTRUCTIONS } from '../../boards/costs.js';
import { requireEspruino } from '../compiler/runtimes/espruino.js';
import { PROFILE } from '../compiler/runtimes/mesh.js';
import { requireProgram } from '../support/programs.js';

test.for([32, COMPILED_MOST_IDS])('the compiled core for %i ids keeps its budgets on RV32', (capacity, context) => {
  const [gcc, qemu] = ['riscv64-unknown-elf-gcc', 'qemu-system-riscv32'].map((name) => requireProgram(name, context));
  const costs = countOnRv32(gcc, qemu, capacity);
  expect(overBudget(costs, capacity)).toEqual([]);
  expect(overBudget({ ...costs, stackBytes: 4000 }, capacity)).toEqual(['Bytes of stack']);
  if (capacity === 32) expect(staleWorks(costs.instructions, INSTRUCTIONS.compiled)).toEqual([]);
});

test('Lua forwards a full frame within its budget of instructions, and the simulator charges what Lua counts', () => {
  const costs = countOnLua(bundleHub('nodemcu', PROFILE), new Star(PROFILE).calls, PROFILE.capacity);
  expect(costs.forward).toBeLessThan(LUA_FORWARD_INSTRUCTIONS);
  expect(costs.forward).toBeGreaterThan(costs.forged);
  expect(staleWorks(costs, INSTRUCTIONS.nodemcu)).toEqual([]);
  expect(staleWorks({ ...costs, hello: 2 * costs.hello }, INSTRUCTIONS.nodemcu)).toEqual(['hello']);
});

test.for(['espruino', 'native'] as const)('the %s bundle fits its bytes and its blocks', (platform, context) => {
  const hub = bundleHub(platform, PROFILE);
  expect(hub.code.length).toBeLessThan(BUNDLE_BYTES);
  expect(blocksOf(requireEspruino('fixed', context), hub, PROFILE.capacity)).toBeLessThan(BLOCKS);
});
