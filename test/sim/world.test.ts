import { describe, expect, test } from 'vitest';
import { BROADCAST } from '../../src/core/node-id.js';
import { EventLoop, Timer } from '../../src/sim/event-loop.js';
import { CPUS } from '../../src/sim/presets.js';
import { Mobility } from '../../src/sim/radio/mobility.js';
import { createTopology } from '../../src/sim/radio/topology.js';
import { Random } from '../../src/sim/random.js';
import { runScenario } from '../../src/sim/run.js';
import type { Layout } from '../../src/sim/scenario.js';
import { along, attacker, flow, line, mesh, scenario } from './puppet.js';

const WANDER = {
  kind: 'waypoint',
  nodes: 30,
  widthMetres: 900,
  heightMetres: 700,
  maxSpeed: 20,
  pauseSeconds: 2,
} as const;

function hearers({ sim, node }: ReturnType<typeof mesh>, from: number) {
  const heard: number[] = [];
  for (let id = 0; id < sim.nodes; id++) node(id).onReceive = () => void heard.push(id);
  node(from).transmit(BROADCAST, new Uint8Array(10));
  sim.advanceBy(0.01);
  return heard.sort();
}

test('timers fire in order of time, then of setting, however they are moved and cancelled', () => {
  const loop = new EventLoop();
  const random = new Random(1, 'test');
  const fired: number[] = [];
  const timers = Array.from({ length: 200 }, (_, id) => new Timer(() => fired.push(id)));
  const expected = new Map<number, number>();
  for (let step = 0; step < 2000; step++) {
    const id = random.below(200);
    expected.delete(id);
    if (random.chance(0.2)) loop.cancel(timers[id]);
    else loop.set(timers[id], expected.set(id, random.below(50)).get(id)!);
  }
  loop.runUntil(50);
  expect(fired).toEqual([...expected].sort((a, b) => a[1] - b[1]).map(([id]) => id));
});

describe('layouts', () => {
  const links: Layout = { kind: 'links', nodes: 3, links: [[0, 1]], oneWay: [[0, 2]] };
  test.each<[Layout, number, number[]]>([
    [along(0, 250, -251), 0, [1]],
    [line(5, 120), 0, [1, 2]],
    [{ kind: 'grid', columns: 4, rows: 2, spacingMetres: 200 }, 5, [1, 4, 6]],
    [links, 0, [1, 2]],
    [links, 1, [0]],
    [links, 2, []],
  ])('%j: node %d is heard by %j', (layout, from, expected) => {
    expect(hearers(mesh(layout), from)).toEqual(expected);
  });

  test('moves: a node walks out of range, stops, and jumps back', () => {
    const world = mesh({
      kind: 'movements',
      points: [
        [0, 0],
        [100, 0],
      ],
      moves: [
        { atSeconds: 1, node: 1, to: [900, 0], metresPerSecond: 10 },
        { atSeconds: 100, node: 1, to: [0, 50], metresPerSecond: Infinity },
        { atSeconds: 101, node: 1, to: [900, 0], metresPerSecond: 0 },
      ],
    });
    const heardAt = (seconds: number) => (world.sim.advanceTo(seconds), hearers(world, 0).length);
    expect([15.98, 16.02, 99.98, 100.01, 300].map(heardAt)).toEqual([1, 0, 0, 1, 1]);
  });

  test('waypoints keep to their area and speed, and the cached lists miss no neighbour', () => {
    const loop = new EventLoop();
    const topology = createTopology(loop, WANDER, scenario(WANDER).radio, 3);
    const truth = new Mobility(loop, WANDER, 3);
    const at = (id: number, micros: number) => [truth.x(id, micros), truth.y(id, micros)];
    let last = at(0, 0);
    let travelled = 0;
    for (let micros = 0; micros < 200e6; micros += 1e5) {
      loop.runUntil(micros);
      const [x, y] = at(0, micros);
      const step = Math.hypot(x - last[0], y - last[1]);
      expect(step <= 2.0001 && x >= 0 && x <= 900 && y >= 0 && y <= 700).toBe(true);
      travelled += step;
      last = [x, y];
      const near = [...Array(30).keys()].filter(
        (id) => id > 0 && Math.hypot(at(id, micros)[0] - x, at(id, micros)[1] - y) <= 550,
      );
      const { nodes, pathLoss } = topology.reach(0, micros);
      expect(nodes.filter((_, i) => pathLoss[i] <= topology.senseLoss)).toEqual(near);
    }
    expect(travelled).toBeGreaterThan(100);
  });
});

describe('boards', () => {
  test.each([2 ** 31 - 5, 2 ** 32 - 5])('clocks from %d wrap, and ticks come on time across it', (clockStartMs) => {
    const { sim, node } = mesh(line(8), { clockStartMs });
    const first = [...Array(8).keys()].map((id) => sim.clockMs(id));
    expect(new Set(first).size).toBeGreaterThan(4);
    sim.advanceBy(1000);
    const drifts = first.map((ms, id) => ((sim.clockMs(id) - ms) | 0) - 1e6);
    expect(Math.max(...drifts.map(Math.abs))).toBeLessThanOrEqual(51);
    expect(new Set(drifts).size).toBeGreaterThan(4);
    expect(Math.sign(first[0])).toBe(-Math.sign(sim.clockMs(0)));
    const { ticksMs } = node(0);
    expect(new Set(ticksMs.slice(1).map((ms, i) => (ms - ticksMs[i]) | 0))).toEqual(new Set([1000]));
  });

  test('a node that is off hears nothing, and a reboot is a second of silence and a new node on the same flash', () => {
    const events = [
      { atSeconds: 0, node: 1, action: 'off' },
      { atSeconds: 2, node: 1, action: 'on' },
      { atSeconds: 4, node: 1, action: 'reboot' },
    ] as const;
    const { sim, node } = mesh(line(2), { events });
    node(0).transmit(1, new Uint8Array(1));
    sim.advanceTo(3);
    expect(node(0).results).toEqual([false]);
    const before = node(1);
    const record = new Uint8Array(2);
    expect(before.host.storage.read(0, record)).toBe(0);
    before.host.storage.write(0, Uint8Array.of(7, 8), 2);
    expect([4.001, 4.999, 5.001].map((seconds) => (sim.advanceTo(seconds), sim.isOn(1)))).toEqual([false, false, true]);
    expect(node(1)).not.toBe(before);
    expect([node(1).host.storage.read(0, record), ...record, sim.flashWrites(1)]).toEqual([2, 7, 8, 1]);
  });

  test('a frame dies with its sender’s power', () => {
    const { sim, node, air } = mesh(line(2));
    node(0).transmit(1, new Uint8Array(250));
    sim.advanceBy(0.001);
    sim.switchOff(0);
    sim.advanceBy(1);
    expect([air.length, node(1).received.length]).toEqual([1, 0]);
  });

  test.each(['short', 'garbled', 'missing'] as const)(
    'a power cut leaves a record %s, and nothing after it',
    (damage) => {
      const { sim, node, air } = mesh(line(2));
      const dying = node(0);
      const whole = new Uint8Array(64).fill(9);
      sim.cutPowerInNextWrite(0, damage);
      dying.host.storage.write(0, whole, 64);
      dying.host.storage.write(1, whole, 64);
      dying.transmit(1, whole);
      expect(sim.isOn(0)).toBe(false);
      sim.advanceBy(2);
      const left = new Uint8Array(64);
      const length = node(0).host.storage.read(0, left);
      expect(length === 0 ? 'missing' : length < 64 ? 'short' : 'garbled').toBe(damage);
      expect(left).not.toEqual(whole);
      expect([node(0).host.storage.read(1, left), air.length]).toEqual([0, 0]);
    },
  );

  test('the true secret is released at the lowest honest node that is on', () => {
    const { sim, node } = mesh(line(5), { attackers: [attacker(0)] });
    sim.switchOff(1);
    expect(sim.revoke(4)).toBe(true);
    expect([node(2).calls, node(3).calls]).toEqual([['revoke 4'], []]);
  });

  test('a slow processor answers late, and loses what its inbox cannot hold', () => {
    const micros = { ...CPUS.slow.micros!, repeat: 50_000, request: 50_000 };
    const { sim, node, air } = mesh(line(2), {}, { cpu: { ...CPUS.ideal, micros, inboxFrames: 4 } });
    node(1).onReceive = () => void node(1).transmit(0, new Uint8Array(1));
    node(0).transmit(1, new Uint8Array(1));
    sim.advanceBy(1);
    expect(air[1].atMicros - air[0].atMicros).toBe(192 + 44 * 8 + 50_000);
    node(1).onReceive = () => {};
    node(0).saturate(() => node(0).transmit(BROADCAST, new Uint8Array(1)));
    sim.advanceBy(10);
    expect(node(1).received).toHaveLength(1 + 200 + 3);
  });

  test('a wrapper stands between each node and its host', () => {
    const booted: number[] = [];
    const { sim } = mesh(line(2), {}, { wrap: (id, host, boot) => (booted.push(id), boot(host)) });
    sim.reboot(1);
    sim.advanceBy(2);
    expect(booted.sort()).toEqual([0, 1, 1]);
  });

  test('a mistake names its cause', () => {
    const { sim } = mesh(line(2));
    expect(() => sim.reboot(2)).toThrow('There is no node 2');
    expect(() => sim.inject(0, 1, new Uint8Array(251))).toThrow('250 bytes');
    expect(() => runScenario(scenario(line(2), { stack: 'toString' }))).toThrow('There is no stack "toString"');
  });
});

test('a seed gives the same air and result however time is stepped, and another seed does not', () => {
  const run = (seed: number, steps: number) => {
    const { sim, air } = mesh(WANDER, { stack: 'aodv', seed, flows: [flow(0, 1), flow(2, 3)], radio: { loss: 0.1 } });
    for (let step = 1; step <= steps; step++) sim.advanceTo((20 * step) / steps);
    return JSON.stringify([air.map(({ atMicros, bytes }) => [atMicros, bytes.join()]), sim.result()]);
  };
  expect(run(1, 1) === run(1, 37)).toBe(true);
  expect(run(1, 1) === run(2, 1)).toBe(false);
});
