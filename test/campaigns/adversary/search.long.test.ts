import { expect, test } from 'vitest';
import { mayStand, play, scenarioOf, search } from './search.js';
import { KINDS, firstStrategy } from './strategy.js';
import type { Strategy } from './strategy.js';

const yard = scenarioOf({ layout: 0, traffic: 'plain', cpu: 'ideal', loss: 0 });
const dropper = firstStrategy(true, [10, 15]);

test('a strategy that passes everything does no harm', () => {
  const actions = Object.fromEntries(KINDS.map((kind) => [kind, 'pass'])) as Strategy['actions'];
  expect(play(yard, { ...dropper, actions }).worstFlowRatio).toBeGreaterThan(0.95);
});

test.each([true, false])('the search halves what a plain dropper leaves the worst flow, with insider %s', (insider) => {
  const finds = search(yard, insider, 2, 1);
  let worst = finds.next().value;
  const first = worst.result.worstFlowRatio!;
  for (let runs = 0; runs < 150 && worst.result.worstFlowRatio! > first / 2; runs++) worst = finds.next().value;
  expect(first).toBeGreaterThan(0.5);
  expect(worst.result.worstFlowRatio).toBeLessThanOrEqual(first / 2);
  expect(mayStand(yard, worst.strategy.places)).toBe(true);
  expect(play(yard, worst.strategy)).toEqual(worst.result);
});
