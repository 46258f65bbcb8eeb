import { describe, expect, test } from 'vitest';
import { Hardening } from '../../src/baselines/dsr/hardenings.js';
import { BODY_AT, Packet, writeBreak, writeHead } from '../../src/baselines/dsr/packet.js';
import { dsrWith } from '../../src/baselines/index.js';
import { BaselineType } from '../../src/baselines/wire.js';
import { Format, MessageType, SENDER_AT } from '../../src/core/wire/frame.js';
import { write16 } from '../../src/platform/memory.js';
import { stationAddress } from '../../src/sim/radio/address.js';
import { runScenario } from '../../src/sim/run.js';
import type { Layout } from '../../src/sim/scenario.js';
import type { AirFrame, Simulation } from '../../src/sim/simulation.js';
import { composeScenario, loadScenario } from '../../tools/simulate/scenario/load.js';
import { BESIDE, SHORT_CUT, fight } from '../attacks/arena.js';
import type { Settings } from '../sim/puppet.js';
import { chain, flow, paths } from '../support/mesh.js';
import { run } from './support.js';

const { DsrRequest, DsrReply, DsrError } = BaselineType;
const GHOST = 20;

const dsr = (layout: Layout, settings: Settings, seconds: number, hardening = Hardening.None) =>
  run(layout, settings, seconds, { baseline: dsrWith(hardening) });

function routeOf({ bytes }: AirFrame) {
  const packet = new Packet(1024);
  packet.read(bytes, bytes.length);
  return Array.from({ length: packet.route.count }, (_, i) => packet.route.ids[i]).join(' ');
}

/** Hands `node` a message from `sender`. A number in the body takes two bytes. */
function forge(
  sim: Simulation,
  sender: number,
  node: number,
  type: number,
  ends: number[],
  route: number[],
  body: number[] = [],
) {
  const frame = new Uint8Array(250);
  const packet = new Packet(1024);
  writeHead(frame, type, ends[0], ends[1]);
  frame[0] = Format.OpenUnicast;
  write16(frame, SENDER_AT, sender);
  body.forEach((value, i) => write16(frame, BODY_AT + 2 * i, value));
  packet.begin(frame, BODY_AT + 2 * body.length, 77, route[0]);
  for (const id of route) packet.route.add(id);
  packet.position = Math.max(0, route.indexOf(node));
  sim.inject(node, stationAddress(sender), frame.slice(0, packet.write(frame)));
}

/** A line of four, whose last node stands within reach of the second from 5 s to `backSeconds`. */
const wanderer = (backSeconds: number): Layout => ({
  kind: 'movements',
  points: [0, 200, 400, 600].map((x) => [x, 0]),
  moves: [
    { atSeconds: 5, node: 3, to: [420, 0], metresPerSecond: Infinity },
    { atSeconds: backSeconds, node: 3, to: [600, 0], metresPerSecond: Infinity },
  ],
});
const steady = (from: number, to: number) => ({ flows: [flow(from, to, { perSecond: 5, stopSeconds: 14 })] });

describe('dsr', () => {
  test('finds a route once, carries it on each packet, and is otherwise silent', () => {
    const { sim, air, frames } = dsr(chain(5), steady(0, 4), 60);
    expect(new Set(frames(MessageType.Data).map(routeOf))).toEqual(new Set(['0 1 2 3 4']));
    expect(air.length - frames(MessageType.Data).length).toBe(1 + 4 + 4);
    expect(sim.result().deliveryRatio).toBe(1);
  });

  test('answers from a cache, even one filled by overhearing', () => {
    const flows = [flow(0, 3), flow(5, 3, { startSeconds: 3 })];
    const { sim, frames } = dsr(paths([0, 1, 2, 3], [1, 4, 5]), { flows }, 5.5);
    expect(frames(DsrRequest, 3).map((frame) => frame.transmitter)).toEqual([5]);
    expect(routeOf(frames(MessageType.Data).findLast((frame) => frame.transmitter === 5)!)).toBe('5 4 1 2 3');
    expect(sim.result().deliveryRatio).toBe(1);
  });

  test('reports a broken link to the source, and salvages the packet', () => {
    const layout = paths([0, 1, 2, 3], [1, 4, 5, 3]);
    const { sim, frames } = dsr(layout, { ...steady(0, 3), events: [{ atSeconds: 5.1, node: 2, action: 'off' }] }, 15);
    expect(frames(DsrError).map(routeOf)).toEqual(['1 0']);
    expect([...new Set(frames(MessageType.Data).map(routeOf))]).toEqual(['0 1 2 3', '1 4 5 3', '0 1 4 5 3']);
    expect(sim.result().deliveryRatio).toBe(1);
  });

  test('shortens a route when a later node overhears an earlier one', () => {
    expect(routeOf(dsr(wanderer(99), steady(0, 3), 5.5).frames(MessageType.Data).at(-1)!)).toBe('0 1 3');
  });

  test('backs off, and gives up on a node that is not there', () => {
    const { frames } = dsr(
      { ...chain(2), nodes: 3 },
      { flows: [flow(0, 2, { startSeconds: 0.1, stopSeconds: 0.5 })] },
      60,
    );
    const times = frames(DsrRequest)
      .filter((frame) => frame.transmitter === 0)
      .map((frame) => frame.atMicros / 1e6);
    expect(times.map(Math.floor)).toEqual([0, 0, 0, 1, 3, 7, 15]);
  });

  test('takes a black hole’s route, which the judge sees', () => {
    const result = fight('black-hole', { layout: BESIDE, stack: 'dsr' });
    expect(result.deliveryRatio).toBeLessThan(0.1);
    expect(result.forgedAccepted).toBeGreaterThan(0);
  });
});

/** Plain DSR first, then with the one technique, then with all. */
function against<T>(hardening: Hardening, trial: (hardening: Hardening) => T) {
  return [Hardening.None, hardening, Hardening.All].map(trial);
}

describe('each hardening stops an attack that dsr falls to', () => {
  test('5.1: a misdirected packet is overheard, and its route given up', () => {
    const [plain, ...hardened] = against(
      Hardening.SourceRoutes,
      (hardening) =>
        fight('misdirect', { layout: SHORT_CUT, options: { baseline: dsrWith(hardening) } }).deliveryRatio!,
    );
    expect(plain).toBe(0);
    expect(Math.min(...hardened)).toBeGreaterThan(0.9);
  });

  test('5.2: a request with a spurious last address teaches nothing', () => {
    const forged = against(Hardening.Requests, (hardening) => {
      const { sim } = dsr(paths([0, 1, 2, 3, 4], [1, 5]), { flows: [flow(0, 4, { startSeconds: 2 })] }, 1, hardening);
      forge(sim, 5, 1, DsrRequest, [4, GHOST + 1], [4, GHOST]);
      sim.advanceTo(4.5);
      return [sim.result().forgedAccepted > 0, sim.result().deliveryRatio === 1];
    });
    expect(forged).toEqual([
      [true, false],
      [false, true],
      [false, true],
    ]);
  });

  test('5.3: an error that names no packet, or no link of its route, breaks nothing', () => {
    const searches = (link: number[], named: boolean) => (hardening: Hardening) => {
      const { sim, frames } = dsr(paths([0, 1, 2, 3], [0, 4]), steady(0, 3), 3.1, hardening);
      const { bytes } = frames(MessageType.Data).at(-1)!;
      const packet = new Packet(1024);
      packet.read(bytes, bytes.length);
      const body = new Uint8Array(8);
      writeBreak(body, 0, link[0], link[1], named ? packet.digest() : packet.digest() + 100);
      forge(
        sim,
        4,
        0,
        DsrError,
        [4, 0],
        [4, 0],
        [0, 2, 4, 6].map((at) => (body[at] << 8) | body[at + 1]),
      );
      sim.advanceTo(4);
      return frames(DsrRequest, 3).length > 0;
    };
    expect(against(Hardening.Errors, searches([1, 2], false))).toEqual([true, false, false]);
    expect(against(Hardening.Errors, searches([2, 1], true))).toEqual([true, false, false]);
    expect(against(Hardening.Errors, searches([1, 2], true))).toEqual([true, true, true]);
  });

  test('5.3: under false-error on the yard it delivers more, with less overhead', () => {
    const [plain, hardened] = ['dsr', 'dsr-hardened'].map((stack) => {
      const yard = loadScenario('yard', { stack });
      return runScenario({ ...yard, attackers: yard.attackers.map((rogue) => ({ ...rogue, attack: 'false-error' })) });
    });
    expect(hardened.delivered).toBeGreaterThan(plain.delivered);
    expect(hardened.routingBytes).toBeLessThan(plain.routingBytes * 0.7);
  });

  test('5.4: a fleeting short cut is passed over, and a lasting one taken', () => {
    const errors = against(
      Hardening.Shortening,
      (hardening) => dsr(wanderer(5.5), steady(0, 3), 15, hardening).frames(DsrError).length,
    );
    expect(errors).toEqual([1, 0, 0]);
    expect(routeOf(dsr(wanderer(99), steady(0, 3), 15, Hardening.Shortening).frames(MessageType.Data).at(-1)!)).toBe(
      '0 1 3',
    );
  });

  test('5.5: a packet for nobody is not salvaged along planted routes', () => {
    const tries = against(Hardening.Salvaging, (hardening) => {
      const { sim, frames } = dsr(chain(2), {}, 1, hardening);
      for (let hop = 2; hop < 12; hop++) forge(sim, 0, 1, DsrReply, [0, 1], [0, 1], [1, hop, GHOST]);
      forge(sim, 0, 1, MessageType.Data, [0, GHOST], [0, 1, GHOST]);
      sim.advanceTo(5);
      return frames(MessageType.Data).length;
    });
    expect(tries).toEqual([11, 1, 1]);
  });

  test('5.5: a route that has carried data is still used to salvage', () => {
    const flows = [flow(0, 3, { perSecond: 5, startSeconds: 8, stopSeconds: 12 }), flow(1, 3, { stopSeconds: 4 })];
    const events = [
      [0, 0, 'off'],
      [7.5, 0, 'on'],
      [0, 2, 'off'],
      [5, 2, 'on'],
      [10.1, 2, 'off'],
    ] as const;
    const { sim, frames } = dsr(
      paths([0, 1, 2, 3], [1, 4, 5, 3]),
      {
        flows: [...flows, flow(2, 3, { startSeconds: 6, stopSeconds: 7 })],
        events: events.map(([atSeconds, node, action]) => ({ atSeconds, node, action })),
      },
      13,
      Hardening.Salvaging,
    );
    expect(frames(MessageType.Data, 10).map(routeOf)).toContain('1 4 5 3');
    expect(sim.result().deliveryRatio).toBe(1);
  });

  test('5.6: a copy gets past a grey hole, and nothing arrives twice', () => {
    const outcome = (attack: string | undefined) => (hardening: Hardening) => {
      const result = fight(attack, { layout: SHORT_CUT, options: { baseline: dsrWith(hardening) } });
      return [Math.round(result.deliveryRatio! * 10), result.duplicates];
    };
    expect(against(Hardening.Copies, outcome('grey-hole'))).toEqual([
      [0, 0],
      [10, 0],
      [10, 0],
    ]);
    expect(outcome(undefined)(Hardening.Copies)).toEqual([10, 0]);
  });

  test('5.6: a black hole in another group draws nothing', () => {
    const delivery = against(
      Hardening.Groups,
      (hardening) =>
        fight('black-hole', { layout: BESIDE, groups: [[5, 6]], options: { baseline: dsrWith(hardening) } })
          .deliveryRatio,
    );
    expect(delivery).toEqual([0, 1, 1]);
  });

  test('5.6: between groups, only a route’s last address is external', () => {
    const { sim, frames } = dsr(chain(6), { ...steady(0, 5), groups: [[0, 1, 2]] }, 15, Hardening.All);
    expect([...new Set(frames(MessageType.Data).map(routeOf))]).toEqual(['0 1 2 3', '3 4 5']);
    expect(sim.result().deliveryRatio).toBe(1);
  });
});

test.each([
  [[[0], [1, 0]], /groups\[1\]\[1\].*listed already/],
  [[[30]], /groups\[0\]\[0\].*0 to 29/],
])('groups %j are refused', (groups, message) => {
  expect(() => composeScenario('yard', { groups })).toThrow(message);
});
