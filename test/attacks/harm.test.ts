/** Each attack does its harm to the stack that it aims at. Without that, no defence against it would mean anything. */
import { describe, expect, test } from 'vitest';
import { runScenario } from '../../src/sim/run.js';
import { loadScenario } from '../../tools/simulate/scenario/load.js';
import { BESIDE, BRIDGE, FORK, SHORT_CUT, fight } from './arena.js';

/** The first 30 s of the yard. A flood needs a mesh this dense to fill the air. */
function yard(stack: string, attack?: string, insider = true) {
  const whole = loadScenario('yard', { stack });
  const attackers = attack === undefined ? [] : whole.attackers.map((attacker) => ({ ...attacker, attack, insider }));
  return runScenario({ ...whole, seconds: 30, attackers });
}

test.each([BESIDE, SHORT_CUT, BRIDGE, FORK])('with no attack, aodv delivers everything on layout %#', (layout) => {
  expect(fight(undefined, { layout })).toMatchObject({ deliveryRatio: 1, forgedAccepted: 0, duplicates: 0 });
});

describe('floods', () => {
  test('rreq-flood cuts delivery under aodv, and not under ptv', () => {
    expect(yard('aodv').deliveryRatio).toBeGreaterThan(0.97);
    expect(yard('aodv', 'rreq-flood').deliveryRatio).toBeLessThan(0.7);
    expect(yard('ptv', 'rreq-flood').deliveryRatio).toBeGreaterThan(0.9);
  });

  test.each(['rreq-flood-spoofed', 'relay-forge'])('%s gets past ptv', (attack) => {
    expect(yard('ptv', attack).deliveryRatio).toBeLessThan(0.7);
  });

  test('rreq-slow is never downgraded by ptv, and the whole mesh relays it', () => {
    const result = yard('ptv', 'rreq-slow');
    expect(result.detectionMs).toBeNull();
    expect(result.attackFrames / 2 / 25).toBeCloseTo(9, 0);
    expect(result.attackFramesRelayed).toBeGreaterThan(20 * result.attackFrames);
  });

  test.each(['data-flood', 'data-flood-spoofed', 'data-flood-colluding', 'pinned-loop', 'bucket-drain'])(
    '%s congests a line',
    (attack) => {
      const result = fight(attack, { layout: BESIDE, rogue: { perSecond: 160 } });
      expect(result.deliveryRatio).toBeLessThan(0.9);
      expect(result.air.some((frame) => frame.attack && frame.bytes.length === 250)).toBe(true);
    },
  );

  test('control-flood breaks routes', () => {
    expect(fight('control-flood', { layout: BESIDE }).deliveryRatio).toBeLessThan(0.5);
  });
});

describe('forgery', () => {
  test.each(['black-hole', 'impersonate'])('%s takes a route that it is not on', (attack) => {
    const result = fight(attack, { layout: BESIDE });
    expect(result.deliveryRatio).toBeLessThan(0.3);
    expect(result.forgedAccepted).toBeGreaterThan(0);
  });

  test('black-hole fails against hmac', () => {
    const result = fight('black-hole', { layout: BESIDE, stack: 'hmac' });
    expect(result).toMatchObject({ deliveryRatio: 1, forgedAccepted: 0 });
    expect(result.attackFrames).toBeGreaterThan(0);
  });

  test('tamper has altered payloads delivered', () => {
    const result = fight('tamper', { layout: BRIDGE });
    expect(result.delivered).toBe(0);
    expect(result.forgedAccepted).toBeGreaterThan(result.sent / 2);
  });

  test('false-error breaks routes under hmac', () => {
    expect(fight('false-error', { layout: BESIDE, stack: 'hmac' }).deliveryRatio).toBeLessThan(0.7);
  });

  test('replay has messages delivered twice', () => {
    expect(fight('replay', { layout: BESIDE }).duplicates).toBeGreaterThan(20);
  });

  test('framing gets honest nodes blocked under ptv', () => {
    expect(fight('framing', { layout: BESIDE, stack: 'ptv' }).honestBlocked).toBeGreaterThan(0);
  });

  test('garbage is taken for routes and messages', () => {
    expect(fight('garbage', { layout: BESIDE }).forgedAccepted).toBeGreaterThan(20);
  });
});

describe('those that know the defence', () => {
  test.each(['late-release', 'false-witness', 'link-smear'])('%s does levee harm that rushing does not', (attack) => {
    expect(yard('levee', attack).deliveryRatio).toBeLessThan(yard('levee', 'rushing').deliveryRatio! - 0.05);
  });

  test("false-witness has answers taken in its partner's name, and no other attack has", () => {
    expect(yard('levee', 'false-witness').forgedReceipts).toBeGreaterThan(5);
    expect(yard('levee', 'rushing').forgedReceipts).toBe(0);
  });

  test('silent-wormhole stops a flow with no keys', () => {
    expect(yard('levee', 'silent-wormhole', false).worstFlowRatio).toBe(0);
  });
});

describe('relays', () => {
  test.each(['grey-hole', 'misdirect'])('%s loses the data of a route that it joined honestly', (attack) => {
    const result = fight(attack, { layout: SHORT_CUT });
    expect(result.deliveryRatio).toBeLessThan(0.2);
    expect(result.forgedAccepted).toBe(0);
  });

  test('selfish cuts a mesh that has no other way', () => {
    expect(fight('selfish', { layout: BRIDGE }).delivered).toBe(0);
    expect(fight('selfish', { layout: SHORT_CUT }).deliveryRatio).toBe(1);
  });

  test('rushing wins routes that grey-hole does not', () => {
    const wins = (attack: string) =>
      [1, 2, 3, 4, 5, 6, 7, 8].filter((seed) => fight(attack, { layout: FORK, seed, seconds: 9 }).delivered === 0)
        .length;
    expect(wins('rushing')).toBeGreaterThan(wins('grey-hole'));
  });

  test.each([true, false])('wormhole takes a route that neither end is on, with insider %s', (insider) => {
    const result = fight('wormhole', { layout: BESIDE, rogue: { insider } });
    expect(result.deliveryRatio).toBeLessThan(0.3);
    expect(result.forgedAccepted).toBe(0);
  });
});
