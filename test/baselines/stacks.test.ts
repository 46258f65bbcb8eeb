import { describe, expect, test } from 'vitest';
import { ATTACKS } from '../../src/attacks/index.js';
import { BASELINES } from '../../src/baselines/index.js';
import { STACK_NAMES } from '../../src/sim/board/fleet.js';
import { runScenario } from '../../src/sim/run.js';
import { composeScenario } from '../../tools/simulate/scenario/load.js';
import { BESIDE, BRIDGE, fight } from '../attacks/arena.js';
import { flow, paths } from '../support/mesh.js';
import { run } from './support.js';

test.each(STACK_NAMES)('%s delivers on the calm yard with the papers’ radio', (stack) => {
  const yard = composeScenario('yard', { stack, seconds: 40, attackers: [], radio: { preset: 'wifi-2m' } });
  const result = runScenario(yard);
  expect(result.deliveryRatio).toBeGreaterThanOrEqual(0.9);
  expect(result).toMatchObject({ loops: 0, honestBlocked: 0, forgedAccepted: 0 });
});

describe.each(Object.keys(BASELINES))('%s', (stack) => {
  test('carries long reliable messages over ESP-NOW, across a reboot', () => {
    const flows = [flow(0, 3, { bytes: 1024, perSecond: 0.5, reliable: true, stopSeconds: 30 })];
    const { sim } = run(
      paths([0, 1, 2, 3], [0, 4, 5, 6, 3]),
      { stack, flows, events: [{ atSeconds: 5, node: 1, action: 'reboot' }] },
      60,
    );
    expect(sim.result()).toMatchObject({ deliveryRatio: 1, duplicates: 0 });
  });

  test.each(Object.keys(ATTACKS))('meets %s', (attack) => {
    const isRelay = ['grey-hole', 'selfish', 'misdirect', 'tamper', 'late-release', 'false-witness'].includes(attack);
    const result = fight(attack, { layout: isRelay ? BRIDGE : BESIDE, stack, seconds: 8, rogue: { perSecond: 30 } });
    if (isRelay) expect(result.delivered).toBe(0);
    else expect(result.attackFrames).toBeGreaterThan(0);
  });

  test('gives the same air twice', () => {
    const bout = () => fight('tamper', { layout: BESIDE, stack, seconds: 8 }).air;
    expect(bout()).toEqual(bout());
  });
});
