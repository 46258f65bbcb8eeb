/** The board applications of examples/, tested as a user would test their own. */
import { simulate } from 'levee-mesh/sim';
import type { Scenario } from 'levee-mesh/sim';
import { expect, test } from 'vitest';
import sensors from '../../examples/sensors.js';
import remoteSwitch from '../../examples/switch.js';

const [CONTACT, LIGHT] = [4, 5];

/** Nodes 0 to 3 stand in a line, and a black hole hears them all. */
const ATTACKED: Scenario = {
  cpu: 'esp32-espruino',
  layout: {
    kind: 'links',
    nodes: 5,
    links: [
      [0, 1],
      [1, 2],
      [2, 3],
      [4, 0],
      [4, 1],
      [4, 2],
      [4, 3],
    ],
  },
  attackers: [{ node: 4, attack: 'black-hole' }],
};

test.for([
  ['levee', true],
  ['aodv', false],
] as const)('past a black hole, under %s, a far door raises the alarm: %s', ([stack, isRaised]) => {
  const sim = simulate(ATTACKED, { stack });
  for (const node of [1, 2, 3]) sim.setInput(node, CONTACT, false);
  sim.run([0, 1, 2, 3], sensors);
  sim.advance(30);
  expect(sim.output(0, LIGHT)).toBe(false);
  sim.setInput(3, CONTACT, true);
  sim.advance(30);
  expect(sim.output(0, LIGHT)).toBe(isRaised);
  sim.setInput(3, CONTACT, false);
  sim.advance(30);
  expect(sim.output(0, LIGHT)).toBe(false);
});

test('the lamp follows the switch past a black hole, and the switch shows when it does not', () => {
  const sim = simulate(ATTACKED);
  const after = (seconds: number) => (sim.advance(seconds), { lamp: sim.output(3, LIGHT), ok: sim.output(0, LIGHT) });
  sim.run([0, 1, 2, 3], remoteSwitch);
  expect(after(30)).toEqual({ lamp: false, ok: true });
  sim.setInput(0, CONTACT, false);
  expect(after(10)).toEqual({ lamp: true, ok: true });
  sim.reboot(3);
  expect(after(2).lamp).toBe(false);
  expect(after(60)).toEqual({ lamp: true, ok: true });
  sim.switchOff(3);
  sim.setInput(0, CONTACT, true);
  expect(after(60)).toEqual({ lamp: undefined, ok: false });
  sim.switchOn(3);
  expect(after(90)).toEqual({ lamp: false, ok: true });
});

test('the lamp obeys no other node', () => {
  const sim = simulate(ATTACKED, { attackers: [] });
  sim.run(3, remoteSwitch);
  sim.run(2, (mesh) => mesh.every(1000, () => mesh.send(3, 'on')));
  sim.advance(10);
  expect(sim.received(3).length).toBeGreaterThan(0);
  expect(sim.output(3, LIGHT)).toBe(false);
});
