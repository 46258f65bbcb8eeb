import { expect, test } from 'vitest';
import { BLOCKS, BUNDLE_BYTES, LUA_FORWARD_INSTRUCTIONS } from '../../bench/budgets.js';
import { blocksOf } from '../../bench/espruino.js';
import { bundleHub } from '../../bench/hub.js';
import { countOnLua } from '../../bench/lua.js';
import { Star } from '../../bench/star.js';
import { requireEspruino } from './espruino.js';
import { PROFILE } from './mesh.js';

test('Lua forwards a full frame within its budget of instructions', () => {
  const { forward, forged } = countOnLua(bundleHub('nodemcu', PROFILE), new Star(PROFILE).calls, PROFILE.capacity);
  expect(forward).toBeLessThan(LUA_FORWARD_INSTRUCTIONS);
  expect(forward).toBeGreaterThan(forged);
});

test.for(['espruino', 'native'] as const)('the %s bundle fits its bytes and its blocks', (platform, context) => {
  const hub = bundleHub(platform, PROFILE);
  expect(hub.code.length).toBeLessThan(BUNDLE_BYTES);
  expect(blocksOf(requireEspruino('fixed', context), hub, PROFILE.capacity)).toBeLessThan(BLOCKS);
});
