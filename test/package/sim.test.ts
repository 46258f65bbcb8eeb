import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { App } from 'levee-mesh';
import { simulate } from 'levee-mesh/sim';
import type { Scenario } from 'levee-mesh/sim';
import { expect, test } from 'vitest';
import { runScenario } from '../../src/sim/run.js';
import { loadScenario } from '../../tools/simulate/scenario/load.js';
import { scratchFolder } from '../support/scratch.js';

const LINE: Scenario = { layout: { kind: 'line', nodes: 3, spacingMetres: 200 } };
const greet: App = (mesh) => mesh.after(2000, () => mesh.send(2, `hello from ${mesh.id}`, { reliable: true }));

test('a node receives with or without an application, and a broadcast is marked', () => {
  const sim = simulate(LINE);
  sim.run(0, greet);
  sim.run(1, (mesh) => mesh.after(8000, () => mesh.broadcast([0, 65])));
  sim.advance(10);
  expect(sim.received(2)).toMatchObject([
    { from: 0, claimed: false, broadcast: false, text: 'hello from 0' },
    { from: 1, claimed: true, broadcast: true, bytes: Uint8Array.of(0, 65) },
  ]);
  expect([sim.nodes, sim.nowSeconds]).toEqual([3, 10]);
});

test('an application starts again at each boot, and a revoked node is not heard', () => {
  const sim = simulate(LINE);
  const countAfter = (action: () => void) => (action(), sim.advance(15), sim.received(2).length);
  expect(countAfter(() => sim.run(0, greet))).toBe(1);
  expect(countAfter(() => sim.reboot(0))).toBe(2);
  expect(countAfter(() => sim.switchOff(0))).toBe(2);
  expect(countAfter(() => sim.switchOn(0))).toBe(3);
  expect(countAfter(() => sim.revoke(0))).toBe(3);
  expect(countAfter(() => sim.reboot(0))).toBe(3);
});

test('a built-in scenario gives the result of levee sim, and takes changes', () => {
  const sim = simulate('bench-black-hole', { stack: 'aodv' });
  sim.advance(30);
  expect(sim.result()).toEqual(runScenario(loadScenario('bench-black-hole', { stack: 'aodv' })));
});

test('a file needs no flows, and a fault is placed in the file or in the changes', () => {
  const file = join(scratchFolder(), 'mine.json');
  writeFileSync(file, '{\n"layout": { "kind": "line", "nodes": 2, "spacingMetres": 9 },\n"seed": -1 }');
  expect(() => simulate(file)).toThrow(/mine.json, line 3: seed is -1/);
  expect(() => simulate(file, { seed: -2 })).toThrow(/^seed is -2/);
  expect(simulate(file, { seed: 2 }).nodes).toBe(2);
});

test.for<[unknown, string]>([
  [{ ...LINE, atackers: [] }, 'atackers is not a known key. Did you mean "attackers"?'],
  [{ ...LINE, attackers: [{ node: 3, attack: 'replay' }] }, 'attackers[0].node is 3, but'],
  [{ ...LINE, seed: () => 1 }, 'seed is function, but it must be a number'],
  [{ layout: { kind: 'line', nodes: 1e9, spacingMetres: 1 } }, 'the limit is 2,000'],
  [undefined, 'the scenario is missing'],
  ['yrad', 'neither a file nor a built-in scenario'],
])('a bad scenario is refused: %j', ([scenario, message]) => {
  expect(() => simulate(scenario as Scenario)).toThrow(message);
});

test("a slip in a call is named, and an application's fault fails the test", () => {
  const sim = simulate(LINE, { stack: 'aodv' });
  for (const seconds of [-1, NaN, Infinity]) expect(() => sim.advance(seconds)).toThrow('Cannot advance');
  expect(() => sim.received(3)).toThrow('There is no node 3');
  expect(() => sim.revoke(1)).toThrow('takes the stack levee');
  sim.run(0, (mesh) => mesh.after(10, () => mesh.output(99)));
  expect(() => sim.advance(1)).toThrow('There is no pin 99');
});
