/** Each share binds by itself, where no other would. */
import { describe, expect, test } from 'vitest';
import { dataThreshold } from '../../../../src/core/guard/data-threshold.js';
import { ProvenFlows } from '../../../../src/core/guard/proven-flows.js';
import * as limits from '../../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../../src/core/node-id.js';
import { Drop, SendOption, Trust } from '../../../../src/core/outcomes.js';
import { REQUEST_ID_AT } from '../../../../src/core/wire/aodv.js';
import { BROADCAST_ORIGIN_AT } from '../../../../src/core/wire/broadcast.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../../../src/core/wire/frame.js';
import { read32 } from '../../../../src/platform/memory.js';
import { Mesh, chain, range, star, untagged } from '../../../support/mesh.js';
import { request } from '../forge.js';

test('nothing is relayed for a blocked neighbour', () => {
  const mesh = new Mesh(chain(3)).until(3);
  expect(mesh.reaches(0, 2, 0.5)).toBe(true);
  mesh.stacks[1].guard.requests.setLevel(0, Trust.Blocked);
  expect(mesh.reaches(0, 2, 0.5)).toBe(false);
});

test('neighbours that each keep to their share get a bounded number of requests relayed together', () => {
  const mesh = new Mesh(star(8)).until(3);
  for (const id of range(160)) {
    const leaf = 1 + (id % 8);
    mesh.speak(leaf, 0, request(mesh, leaf, 40, id, [50, leaf]));
    mesh.advanceBy(5 / 160);
  }
  const relayed = new Set(mesh.frames(MessageType.Request, 0).map(({ bytes }) => read32(bytes, REQUEST_ID_AT)));
  expect(relayed.size).toBeGreaterThan(40);
  expect(relayed.size).toBeLessThanOrEqual((limits.RELAY_BURST_MS + 5000) / limits.RELAY_COST_MS + 1);
});

describe('the data that a neighbour may have relayed at once', () => {
  function admitted(isCongested: boolean, isProven: boolean) {
    const mesh = new Mesh(chain(3)).until(3);
    const { guard, node } = mesh.stacks[1];
    for (let i = 0; isCongested && i < 20; i++) {
      guard.pressure.heard(limits.PRESSURE_HOPS);
      mesh.advanceBy(1);
    }
    if (isProven) guard.shares.prove(0, 0);
    node.sender = 0;
    return range(2000).filter(() => guard.shares.admitData(0)).length;
  }

  test('is set by the DATA threshold on a calm channel', () => {
    const costMs = Math.floor(limits.SECOND_MS / dataThreshold(1_000_000, 250, 2));
    expect(admitted(false, false)).toBe(Math.floor(limits.DATA_BURST_MS / costMs));
  });

  test('is less for each flow near congestion, and less still for those with no receipt', () => {
    expect(admitted(true, true)).toBe(limits.FLOW_BURST_MS / limits.FLOW_COST_MAX_MS);
    expect(admitted(true, false)).toBe(limits.PROVEN_MS / limits.UNPROVEN_FACTOR / limits.FLOW_COST_MAX_MS);
  });
});

test('a neighbour that proves many flows leaves rows for the others, and cannot spend theirs', () => {
  const { node } = new Mesh(chain(3)).until(3).stacks[1];
  const proven = new ProvenFlows(node);
  for (const origin of range(1000)) proven.add(origin, 2);
  proven.add(0, 0);
  const rows = range(1000).map((origin) => proven.rowOf(origin, 2));
  expect(rows.filter((row) => row !== NONE)).toHaveLength(node.profile.recentRequests / 2);
  expect([NONE, ...rows]).not.toContain(proven.rowOf(0, 0));
});

test.each([
  [[1, 1, 1, 1], 1],
  [[1, 2, 2, 2], 1],
  [[1, 2, 1, 2], 1],
  [[1, 2, 3], 0],
])('a first request that comes from the neighbours %j is relayed %i times', (senders, expected) => {
  const mesh = new Mesh(star(8)).until(3);
  const copy = request(mesh, 1, 40, 7, [50, 1]);
  for (const sender of senders) {
    mesh.speak(sender, 0, copy.with(copy.length - 3, sender));
    mesh.advanceBy(0.003);
  }
  expect(mesh.until(4).frames(MessageType.Request, 0)).toHaveLength(expected);
});

test('a sender keeps its space for a long message against another, until its lease ends', () => {
  const mesh = new Mesh(star(2), { tables: { reassemblies: 1 } }).until(3);
  for (const leaf of [1, 2]) expect(mesh.reaches(leaf, 0, 1, SendOption.Reliable)).toBe(true);
  let fragments = 0;
  mesh.intercept(1, (message) => message[TYPE_AT] !== MessageType.SealedData || fragments++ === 0);
  for (const leaf of [1, 2]) {
    mesh.send(leaf, 0, new Uint8Array(1000), SendOption.Reliable);
    mesh.advanceBy(0.3);
  }
  expect([mesh.arrivals.length, mesh.dropped(0, Drop.QueueFull) > 0]).toEqual([2, true]);
  expect(mesh.until(40).arrivals.map(({ origin }) => origin)).toEqual([1, 2, 2]);
});

test.each<[string, (message: Uint8Array) => Uint8Array, number]>([
  ['another origin', (message) => message.with(BROADCAST_ORIGIN_AT + 1, 9), 1],
  ['a revoked origin', (message) => message.with(BROADCAST_ORIGIN_AT + 1, 2), 0],
  ['too high a hop limit', (message) => message.with(BROADCAST_ORIGIN_AT + 1, 9).with(HOP_LIMIT_AT, 17), 0],
])('a broadcast with %s', (_, edit, expected) => {
  const mesh = new Mesh(chain(3)).until(3);
  mesh.revoke(2);
  mesh.send(0, BROADCAST, Uint8Array.of(1));
  const before = mesh.until(4).arrivals.length;
  mesh.speak(0, BROADCAST, edit(untagged(mesh.frames(MessageType.Broadcast, 0)[0].bytes)));
  expect(mesh.until(5).arrivals.filter(({ node }) => node === 1)).toHaveLength(before + expected);
});
