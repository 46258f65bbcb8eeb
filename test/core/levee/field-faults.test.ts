/** Faults that users of other meshes have reported, each tried as a kind. */
import { describe, expect, test } from 'vitest';
import { SEND_TIMEOUT_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { Drop, NodeEvent } from '../../../src/core/outcomes.js';
import { REQUEST_ID_AT } from '../../../src/core/wire/aodv.js';
import { MessageType } from '../../../src/core/wire/frame.js';
import { read32 } from '../../../src/platform/memory.js';
import { accessPointAddress } from '../../../src/sim/radio/address.js';
import type { RadioFaults } from '../../../src/sim/radio/driver.js';
import { Random } from '../../../src/sim/random.js';
import { BenchNode } from '../../support/bench-node.js';
import { Mesh, NO_HARM, attacker, chain, flow, paths, range, star } from '../../support/mesh.js';
import { benchLine, request, run } from './forge.js';

const ROLES = [
  ['source', 0],
  ['relay', 1],
  ['destination', 2],
] as const;
const steady = (from: number, to: number, stopSeconds = 24) =>
  flow(from, to, { startSeconds: 3, stopSeconds, perSecond: 4 });
const trustChanges = (mesh: Mesh) => mesh.events.filter(({ event }) => event === NodeEvent.TrustChanged);

/** A flow along 0-1-2, with a fault at one node from the fifth second. */
function faulty(node: number, faults: Partial<RadioFaults>) {
  const mesh = new Mesh(chain(3), { flows: [steady(0, 2)] }).until(5);
  mesh.setRadioFaults(node, faults);
  return mesh;
}

test.each([20, 3])('fault 1: 25 neighbours are reached, twice over, through %i peer slots', (radioPeers) => {
  const mesh = new Mesh(star(25), {
    onBoot: ({ node }) => Object.assign(node, { profile: { ...node.profile, radioPeers } }),
  }).until(15);
  for (const leaf of [...range(25, 1), ...range(25, 1)]) mesh.reaches(0, leaf, 0.3);
  expect(mesh.until(40).arrivals).toHaveLength(50);
});

test.each(ROLES)('fault 2: a %s whose radio stays out of memory restarts it and goes on', (_, node) => {
  const mesh = faulty(node, { busyUntilRestart: true }).until(25);
  expect(mesh.notified(node, NodeEvent.RadioRestarted)).toHaveLength(1);
  expect(mesh.result()).toMatchObject({ ...NO_HARM, deliveryRatio: 1 });
});

test.each([0.3, 1])('fault 3: the queue drains when sends are refused at once, with chance %f', (refuseChance) => {
  const mesh = faulty(1, { refuseChance }).until(10);
  mesh.setRadioFaults(1, {});
  expect(mesh.until(30).stacks[1].transmitter['queue'].count).toBe(0);
  expect(mesh.result().deliveryRatio).toBeGreaterThan(refuseChance < 1 ? 0.97 : 0.7);
});

describe('fault 4', () => {
  test.each([{ loseResultChance: 1 }, { lateResultChance: 1, lateResultMs: SEND_TIMEOUT_MS + 1500 }])(
    'a result that is lost or late times out: %j',
    (faults) => {
      const mesh = faulty(1, faults).until(5.3);
      mesh.setRadioFaults(1, {});
      expect(mesh.until(30).dropped(1, Drop.RadioFault)).toBe(1);
      expect(mesh.result()).toMatchObject(NO_HARM);
      // What comes during the wait may be lost, and nothing after it.
      expect(mesh.result().sent - mesh.result().delivered).toBeLessThanOrEqual((4 * SEND_TIMEOUT_MS) / 1000);
    },
  );

  test('a failure that comes after its timeout is not charged to the next frame', () => {
    const line = benchLine(2);
    const [node] = line;
    node.send(1, 1);
    run(line, 500);
    node.stall(() => {
      node.send(1, 2);
      while (node.notified(NodeEvent.RadioRestarted).length === 0) node.advance(10);
      node.send(1, 3);
      node.sent = [];
      for (let i = 0; i < 3; i++) node.endpoint.sendResult(false, node.clockMs);
      expect(node.sent).toEqual([]);
    });
    expect(node.notified(NodeEvent.RouteLost)).toEqual([]);
  });
});

describe('fault 6: a board that sends from its access-point address is reached', () => {
  test.each([0, 5])('when it starts to at second %i', (atSeconds) => {
    const mesh = new Mesh(chain(3)).until(atSeconds);
    mesh.setRadioFaults(1, { accessPointAddress: true });
    mesh.advanceBy(6);
    expect([mesh.reaches(0, 2), mesh.reaches(2, 1)]).toEqual([true, true]);
    expect(mesh.air.findLast((frame) => frame.transmitter === 1)!.source).toBe(accessPointAddress(1));
  });
});

test.each(ROLES)('fault 7: a %s that misses half its frames is never branded hostile', (_, node) => {
  const mesh = faulty(node, { missChance: 0.5 }).until(40);
  expect(trustChanges(mesh)).toEqual([]);
  expect(mesh.result().deliveryRatio).toBeGreaterThan(0.9);
});

describe("fault 8: frames from a neighbour's forged address leave its trust and address standing", () => {
  test.each(
    ['framing', 'impersonate', 'replay'].flatMap((attack) => [true, false].map((insider) => ({ attack, insider }))),
  )('$attack, insider $insider', ({ attack, insider }) => {
    const attackers = [attacker(3, { attack, insider, target: 1, perSecond: 80, startSeconds: 4 })];
    const mesh = new Mesh(paths([0, 1, 2], [0, 3, 1]), { attackers, flows: [steady(0, 2, 9)] }).until(10);
    expect(mesh.result().attackFrames).toBeGreaterThan(20);
    expect(mesh.levels(0, 1)).toEqual([]);
    expect(new Set(mesh.frames(MessageType.SealedData, 0).map(({ receiver }) => receiver))).toEqual(new Set([1]));
  });
});

test('fault 10: a neighbour that dies with frames queued for it costs other flows nothing', () => {
  const flows = [steady(1, 2), { ...steady(0, 3), perSecond: 50 }, { ...steady(1, 3), perSecond: 20 }];
  const mesh = new Mesh(star(3), { flows, events: [{ atSeconds: 8, node: 3, action: 'off' }] }).until(25);
  const [spared, cut] = mesh.result().flows;
  expect(spared.delivered).toBe(spared.sent);
  expect(cut.delivered).toBeLessThan(cut.sent / 2);
});

describe('fault 11', () => {
  test.each([2 ** 31, 2 ** 32])('nothing stalls as the clock passes %i', (wrapMs) => {
    for (const leadMs of [2500, 9000]) {
      const mesh = new Mesh(chain(4), { clockStartMs: wrapMs - leadMs, flows: [steady(0, 3, 14)] }).until(15);
      expect(mesh.result()).toMatchObject({ ...NO_HARM, deliveryRatio: 1 });
      expect(mesh.events.filter(({ event }) => event === NodeEvent.NeighbourLost)).toEqual([]);
    }
  });

  test.each([25, 49])('after %i idle days no bucket is full, and no refusal or search comes back', (days) => {
    const line = benchLine(3, { profile: { capacity: 8, recentRequests: 8, flows: 4 } });
    line[2].wanted = false;
    line[0].send(2, 1);
    line[0].send(7, 1);
    run(line, 45_000);
    line[2].wanted = true;
    for (let hour = 0; hour < 24 * days; hour += 2) {
      for (const node of line) node.nowMs += 7_200_000;
      run(line, 10);
    }
    run(line, 5000);
    line[0].advance(1000);
    expect(line[0].sent.filter(({ kind }) => kind === 'rreq')).toEqual([]);
    for (const node of line.slice(1)) node.advance(1000);
    line[0].send(2, 2);
    line[2].send(0, 3);
    run(line, 2000);
    expect([...line[2].delivered, ...line[0].delivered].map(({ payload }) => payload[0])).toEqual([1, 2, 3]);
  });
});

describe('fault 12: after a reboot, fresh frames pass and recordings do not', () => {
  const damages = [undefined, 'short', 'garbled', 'missing'] as const;
  test.each(damages.flatMap((damage) => [0, 1].map((node) => ({ node, damage }))))(
    'node $node, $damage',
    ({ node, damage }) => {
      const mesh = new Mesh(chain(2)).until(3);
      mesh.reaches(0, 1);
      const recording = mesh.air.filter(({ transmitter }) => transmitter === 0);
      if (damage !== undefined) mesh.cutPowerInNextWrite(node, damage);
      mesh.reboot(node);
      for (let i = 0; i < 20; i++) {
        mesh.advanceBy(0.25);
        for (const { source, bytes } of recording) mesh.inject(1, source, bytes);
      }
      expect(mesh.reaches(0, 1)).toBe(true);
      expect(mesh.arrivals).toHaveLength(2);
    },
  );
});

test.each([
  [0, 3],
  [3, 0],
])('fault 13: the detour is used when only %i to %i works of the shortest link', (from, to) => {
  const mesh = new Mesh({ ...chain(4), oneWay: [[from, to]] }, { flows: [steady(0, 3, 9), steady(3, 0, 9)] }).until(10);
  expect(mesh.result()).toMatchObject({ ...NO_HARM, deliveryRatio: 1 });
  expect([mesh.hop(0, 3), mesh.hop(3, 0)]).toEqual([1, 2]);
});

test.each([2, 4])('fault 15: requests die out in a dense mesh that remembers only %i', (recentRequests) => {
  const mesh = new Mesh(
    { kind: 'grid', columns: 4, rows: 3, spacingMetres: 110 },
    { tables: { recentRequests } },
  ).until(5);
  for (const node of range(12)) {
    mesh.speak(node, BROADCAST, request(mesh, node, 40, 1));
    mesh.advanceBy(0.005);
  }
  expect(mesh.until(15).frames(MessageType.Request).length).toBeGreaterThan(24);
  expect(mesh.frames(MessageType.Request, undefined, 10)).toEqual([]);
});

test('fault 16: all that was ever on the air is refused much later, at every node', () => {
  const mesh = new Mesh(paths([0, 1, 2, 3, 0]), { flows: [steady(0, 2, 6)] }).until(7);
  const recording = [...mesh.air];
  mesh.reboot(2);
  const [events, arrivals] = [mesh.until(120).events.length, mesh.arrivals.length];
  let accepted = 0;
  for (const node of range(4)) {
    mesh.listen(node, () => accepted++);
    for (const { source, bytes } of recording) mesh.inject(node, source, bytes);
  }
  expect([accepted, mesh.events.length, mesh.arrivals.length]).toEqual([0, events, arrivals]);
  expect(arrivals).toBe(12);
});

test.each(['rreq-flood-spoofed', 'relay-forge', 'data-flood-spoofed'])(
  'fault 17: a flow that starts under %s keeps its share',
  (attack) => {
    const attackers = [attacker(4, { attack, perSecond: 80, startSeconds: 2 })];
    const mesh = new Mesh(paths([0, 1, 2, 3], [4, 1]), {
      attackers,
      flows: [{ ...steady(0, 3, 14), startSeconds: 6 }],
    });
    expect(mesh.until(16).result().attackFrames).toBeGreaterThan(100);
    expect(mesh.result().deliveryRatio).toBeGreaterThan(0.95);
  },
);

test('fault 18: with every table full and strangers still coming, a node holds not a byte more', () => {
  const size = (part: unknown, seen = new Set<unknown>()): number => {
    if (typeof part !== 'object' || part === null || seen.has(part)) return 1;
    if (ArrayBuffer.isView(part)) return part.byteLength;
    seen.add(part);
    const fields = part instanceof Map || part instanceof Set ? [...part.entries()] : Object.entries(part);
    return fields.reduce((sum, [name, value]) => sum + (name === 'keys' ? 0 : size(value, seen)), 0);
  };
  const line = benchLine(2, { profile: { parkedFrames: 4, flows: 2 }, entropy: new Random(1, 'bench') });
  const before = size(line[0].endpoint);
  for (const id of range(60, 2)) {
    line[0].send(id, 1);
    line[0].receive(id, new BenchNode('levee', { id }).sent[0].bytes);
    run(line, 50);
  }
  expect(line[0].drops().QueueFull).toBeGreaterThan(0);
  expect(size(line[0].endpoint)).toBe(before);
  line[1].send(0, 9);
  run(line, 1000);
  expect(line[0].delivered).toHaveLength(1);
});

test.each([
  [3, 3],
  [3, 5],
])('fault 19: two nodes with the same request id find %i and %i', (first, second) => {
  const mesh = new Mesh(paths([0, 1, 2, 3], [4, 1], [2, 5])).until(3);
  mesh.send(0, first, Uint8Array.of(1));
  mesh.advanceBy(0.01);
  mesh.send(4, second, Uint8Array.of(2));
  expect(mesh.until(5).arrivals).toHaveLength(2);
  const ids = [0, 4].map((node) => read32(mesh.frames(MessageType.Request, node)[0].bytes, REQUEST_ID_AT));
  expect(ids[0]).toBe(ids[1]);
});

test('fault 20: a relay with a route forwards a request and does not answer it', () => {
  const mesh = new Mesh(chain(4)).until(3);
  expect(mesh.reaches(1, 3)).toBe(true);
  mesh.switchOff(3);
  mesh.reaches(0, 3, 0.3);
  expect(mesh.hop(1, 3)).toBe(2);
  expect(mesh.frames(MessageType.Request, 1, 5)).not.toEqual([]);
  expect(mesh.frames(MessageType.Reply, 1, 5).filter(({ receiver }) => receiver === 0)).toEqual([]);
  expect(mesh.hop(0, 3)).toBe(NONE);
});
