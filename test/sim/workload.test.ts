/** A board's processor is charged by the kind of work that its node is seen to do. */
import { expect, test } from 'vitest';
import { WORKS } from '../../boards/costs.js';
import type { Costs, Work } from '../../boards/costs.js';
import { COUNTER_AT, MessageType, TYPE_AT } from '../../src/core/wire/frame.js';
import { CPUS } from '../../src/sim/presets.js';
import { Simulation } from '../../src/sim/simulation.js';
import { composeScenario } from '../../tools/simulate/scenario/load.js';
import type { AirFrame } from '../../src/sim/simulation.js';
import { flow, line, scenario } from './puppet.js';

const SLOW_MICROS = 30_000;

/** A line of three nodes with a route from end to end, on processors that are slow at one kind of work alone. */
function slowAt(slow: Work) {
  const micros = Object.fromEntries(WORKS.map((work) => [work, work === slow ? SLOW_MICROS : 0])) as Costs;
  const data: AirFrame[] = [];
  const sim = new Simulation(scenario(line(3), { stack: 'levee' }), {
    cpu: { ...CPUS.ideal, micros },
    onFrame: (frame) => void (frame.bytes[TYPE_AT] === MessageType.SealedData && data.push(frame)),
  });
  sim.advanceTo(3);
  sim.send(0, 2, Uint8Array.of(1));
  sim.advanceTo(5.5);
  /** How many times the slow work stood between a `send` and the relay's passing it on. */
  const turns = () => {
    const startMicros = sim.nowSeconds * 1e6;
    sim.send(0, 2, Uint8Array.of(2));
    sim.advanceBy(1);
    return Math.floor((data.findLast(({ transmitter }) => transmitter === 1)!.atMicros - startMicros) / SLOW_MICROS);
  };
  return { sim, first: data[0], turns };
}

test.each([
  ['originate', 1],
  ['forward', 1],
  ['deliver', 0],
  ['forged', 0],
] as const)('slowness at %s holds a relayed message up %i times', (work, expected) => {
  expect(slowAt(work).turns()).toBe(expected);
});

test.each([
  ['replayed', 3],
  ['forged', 2],
] as const)('of three replays and two forgeries, %s is charged %i times', (work, expected) => {
  const { sim, first, turns } = slowAt(work);
  const forged = first.bytes.with(COUNTER_AT, 1);
  for (const bytes of [first.bytes, first.bytes, first.bytes, forged, forged]) sim.inject(1, first.source, bytes);
  expect(turns()).toBe(expected);
});

test('a slow processor cannot carry all that the radio could, and a compiled core can', () => {
  const delivery = (cpu: string) => {
    const flows = [flow(0, 1, { startSeconds: 3, stopSeconds: 8, perSecond: 150 })];
    const sim = new Simulation(scenario(line(2), { stack: 'levee', cpu, flows }));
    sim.advanceTo(10);
    return sim.result().deliveryRatio;
  };
  expect(delivery('ideal')).toBeGreaterThan(0.95);
  expect(delivery('esp32-espruino')).toBeGreaterThan(0.95);
  expect(delivery('slow')).toBeLessThan(0.5);
});

test('a compiled core makes the next message while the radio sends the last, and so keeps up with the radio', () => {
  const flows = [flow(0, 1, { startSeconds: 3, stopSeconds: 8, perSecond: 295, bytes: 209 })];
  const sim = new Simulation(scenario(line(2), { stack: 'levee', cpu: 'esp32c3-native', flows }));
  sim.advanceTo(10);
  expect(sim.result().deliveryRatio).toBeGreaterThan(0.97);
});

test('a native board has no more than 250 ids, and any other as many as the mesh needs', () => {
  const load = (cpu: string, nodes: number) =>
    composeScenario({ layout: { kind: 'line', nodes, spacingMetres: 200 }, cpu }, {});
  expect(new Simulation(load('esp32c3-native', 250)).profile.capacity).toBe(250);
  expect(() => load('esp32c3-native', 251)).toThrow('has 251 nodes, but esp32c3-native holds 250 ids. Use fewer');
  for (const cpu of ['esp32c3-espruino', 'esp32-nodemcu', 'slow'])
    expect(CPUS[load(cpu, 300).cpu].tables(300).capacity).toBeGreaterThan(300);
});
