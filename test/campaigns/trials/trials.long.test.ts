import { describe, expect, test } from 'vitest';
import { runScenario } from '../../../src/sim/run.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { breaches, withAttack } from '../../../tools/simulate/matrix/matrix.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { ATTACK_TRIALS, CALM_TRIALS, liveDelivery } from './trials.js';
import type { Trial } from './trials.js';

/** The same traffic, started sooner and ended sooner. `npm run trials` runs the whole length, on more layouts. */
function shortened(scenario: Scenario, seconds: number) {
  const flows = scenario.flows.map((flow) => ({
    ...flow,
    startSeconds: 5 + flow.startSeconds / 5,
    stopSeconds: seconds - 5,
  }));
  return { ...scenario, seconds, flows };
}

function check(trial: Trial, scenario: Scenario) {
  const result = runScenario(scenario);
  expect(breaches(result)).toEqual([]);
  expect(liveDelivery(scenario, result)).toBeGreaterThanOrEqual(trial.leastDelivery);
}

describe('levee delivers', { timeout: 60_000 }, () => {
  test.each(CALM_TRIALS)('with $name', (trial) => check(trial, trial.scenario(0)));
  test.each(ATTACK_TRIALS)('under $name', (trial) => check(trial, shortened(trial.scenario(1), 70)));
});

test('a flooder at 80 requests a second is downgraded within 2 s', () => {
  const yard = withAttack(loadScenario('yard'), 'rreq-flood', true);
  const { detectionMs } = runScenario({ ...yard, seconds: 10, attackers: yard.attackers.slice(0, 1) });
  expect(detectionMs).toBeGreaterThan(0);
  expect(detectionMs).toBeLessThan(2000);
});
