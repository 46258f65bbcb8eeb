import { expect, test } from 'vitest';
import { DATA_HOP_LIMIT } from '../../../src/core/limits.js';
import { runScenario } from '../../../src/sim/run.js';
import { withAttack } from '../../../tools/simulate/matrix/matrix.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { BESIDE, fight } from '../../attacks/arena.js';

test('pinned-loop sends no frame round in a circle', () => {
  const result = runScenario({
    ...withAttack(loadScenario('yard', { stack: 'levee' }), 'pinned-loop', true),
    seconds: 30,
  });
  expect(result.attackFrames).toBeGreaterThan(1000);
  expect(result.frameLoops).toBe(0);
  expect(result.mostRelaysPerAttackFrame).toBeLessThanOrEqual(DATA_HOP_LIMIT);
  expect(result.worstFlowRatio).toBeGreaterThan(0.9);
});

test("bucket-drain cannot spend a flow's share", () => {
  const result = fight('bucket-drain', { layout: BESIDE, stack: 'levee', seconds: 40, rogue: { perSecond: 40 } });
  expect(result.attackFrames).toBeGreaterThan(1000);
  expect(result.deliveryRatio).toBeGreaterThan(0.95);
});
