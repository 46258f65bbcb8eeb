/** Checks of data and of what follows its trail, each met by a message that is wrong in that one way. */
import { describe, expect, test, vi } from 'vitest';
import {
  DATA_HOP_LIMIT,
  MAX_PATH_HOPS,
  ERROR_BURST_MS,
  ERROR_COST_MS,
  RELAYED_REQUEST_COST_MS,
  REQUEST_BURST_MS,
} from '../../../../src/core/limits.js';
import { NodeEvent, SendOption } from '../../../../src/core/outcomes.js';
import { Pin } from '../../../../src/core/routing/attested/pins.js';
import { DATA_DESTINATION_AT, PINNED_COUNT_AT } from '../../../../src/core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../../../src/core/wire/frame.js';
import { Verdict } from '../../../../src/core/wire/trail.js';
import { Mesh, chain, paths, range, untagged } from '../../../support/mesh.js';
import { probe, receipt, routeError } from '../forge.js';

const GAP_MS = 10;
const dataOf = (mesh: Mesh, node: number) =>
  mesh.frames(MessageType.SealedData, node).map(({ bytes }) => untagged(bytes));

/** A line of four, along which `count` messages have gone from end to end. */
function used(count = 1, layout = chain(4)) {
  const mesh = new Mesh(layout).until(3);
  for (const i of range(count)) expect(mesh.reaches(0, 3, i === 0 ? 1 : 0.05)).toBe(true);
  return mesh;
}

/** `from` sends node 1 the messages. Returns how many frames of that type node 1 then sends. */
function provoked(mesh: Mesh, from: number, messages: Uint8Array[], type: MessageType) {
  const sinceSeconds = mesh.nowSeconds;
  for (const message of messages) {
    mesh.speak(from, 1, message);
    mesh.advanceBy(GAP_MS / 1000);
  }
  mesh.advanceBy(0.2);
  return mesh.frames(type, 1, sinceSeconds).length;
}

/** A hundred messages in a second get a bucket's burst and its rate. */
function expectBucket(count: number, costMs: number, burstMs: number) {
  expect(count).toBeGreaterThanOrEqual(Math.floor(burstMs / costMs));
  expect(count).toBeLessThanOrEqual((burstMs + 100 * GAP_MS) / costMs + 1);
}

const tenOfEach = (messages: Uint8Array[]) => range(10).flatMap(() => messages);
const forAbsentNode = (mesh: Mesh) => dataOf(mesh, 0)[0].with(DATA_DESTINATION_AT + 1, 40);

describe('a relay', () => {
  test('does not search for a destination just because data names it', () => {
    const mesh = used();
    expect(provoked(mesh, 0, [forAbsentNode(mesh)], MessageType.Request)).toBe(0);
    expect(mesh.frames(MessageType.Error, 1)).toHaveLength(1);
  });

  test('makes route errors for one neighbour at a bounded rate', () => {
    const mesh = used();
    const junk = range(100).map(() => forAbsentNode(mesh));
    expectBucket(provoked(mesh, 0, junk, MessageType.Error), ERROR_COST_MS, ERROR_BURST_MS);
  });

  test('passes route errors on at a bounded rate', () => {
    const mesh = used(10);
    const errors = dataOf(mesh, 1).map((data) => routeError(mesh, 2, 3, data));
    expectBucket(provoked(mesh, 2, tenOfEach(errors), MessageType.Error), ERROR_COST_MS, ERROR_BURST_MS);
  });

  test('passes probes on at a bounded rate', () => {
    const mesh = used(10);
    mesh.intercept(2, () => false);
    const probes = dataOf(mesh, 0).map((data) => probe(mesh, 0, data));
    expectBucket(provoked(mesh, 0, tenOfEach(probes), MessageType.Probe), RELAYED_REQUEST_COST_MS, REQUEST_BURST_MS);
  });

  test('passes on only so many receipts for one packet', () => {
    const mesh = used();
    const seen = receipt(mesh, 2, dataOf(mesh, 1)[0], { verdict: Verdict.Seen, from: 2, to: 0, value: 3 });
    const count = provoked(mesh, 2, Array<Uint8Array>(100).fill(seen), MessageType.Receipt);
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThan(50);
  });

  test.each([
    [1, 1],
    [9, 0],
  ])('with the id 1 follows a path that is pinned through %i, %i times', (through, expected) => {
    const mesh = used();
    const pinned = Uint8Array.of(...dataOf(mesh, 0)[0], 0, 3, 0, 2, 0, through);
    pinned[PINNED_COUNT_AT] = 3;
    pinned[HOP_LIMIT_AT] = 2;
    expect(provoked(mesh, 0, [pinned], MessageType.SealedData)).toBe(expected);
  });

  test.each<[string, number[], number]>([
    ['of the most hops', range(MAX_PATH_HOPS, 1), 1],
    ['that is longer', range(MAX_PATH_HOPS + 1, 1), 0],
    ['that comes back to it', [1, 2, 1, 2, 3], 0],
  ])('given a pinned path %s', (_, path, expected) => {
    const mesh = used();
    const pinned = Uint8Array.of(...dataOf(mesh, 0)[0], ...path.toReversed().flatMap((id) => [0, id]));
    pinned[PINNED_COUNT_AT] = path.length;
    pinned[HOP_LIMIT_AT] = path.length - 1;
    expect(provoked(mesh, 0, [pinned], MessageType.SealedData)).toBe(expected);
  });

  test.each([
    [DATA_HOP_LIMIT, 1],
    [DATA_HOP_LIMIT + 1, 0],
  ])('given the hop limit %i, relays %i frames', (hopLimit, expected) => {
    const mesh = used();
    expect(provoked(mesh, 0, [dataOf(mesh, 0)[0].with(HOP_LIMIT_AT, hopLimit)], MessageType.SealedData)).toBe(expected);
  });
});

describe('a route error', () => {
  test("ends no route but that to its packet's destination", () => {
    const mesh = used();
    const [data] = dataOf(mesh, 1);
    expect(mesh.reaches(1, 2, 0.5)).toBe(true);
    provoked(mesh, 2, [routeError(mesh, 2, 2, data)], MessageType.Error);
    expect([mesh.hop(1, 2), mesh.hop(1, 3)]).toEqual([2, 2]);
  });

  test('from a former next hop leaves the new route alone', () => {
    const mesh = used(1, paths([0, 1, 2, 3], [1, 4]));
    mesh.stacks[1].routes.attest(3, 4, 2, 1, 500);
    expect(provoked(mesh, 2, [routeError(mesh, 2, 3, dataOf(mesh, 1)[0])], MessageType.Error)).toBe(1);
    expect(mesh.hop(1, 3)).toBe(4);
  });
});

describe('a receipt', () => {
  test.each([
    ['is cut off on the word of its destination', 3, 3, 0, false],
    ["is not cut off by a relay in the destination's name", 2, 3, 0, true],
    ['is not cut off by a relay in its own name', 2, 2, 0, true],
    ["is not cut off for another origin's message", 3, 3, 9, true],
  ])('of refusal: a flow %s', (_, by, from, value, flows) => {
    const mesh = used();
    mesh.speak(2, 1, receipt(mesh, by, dataOf(mesh, 1)[0], { verdict: Verdict.Unwanted, from, to: 1, value }));
    mesh.advanceBy(0.1);
    expect(mesh.reaches(0, 3, 0.5)).toBe(flows);
  });

  test.each([
    [3, 1],
    [1, 0],
  ])('of delivery to 3 that comes from %i counts %i times', (from, expected) => {
    const mesh = used();
    mesh.intercept(1, (message) => message[TYPE_AT] !== MessageType.SealedData);
    mesh.reaches(0, 3, 0.05, SendOption.Trace);
    mesh.speak(1, 0, receipt(mesh, from, dataOf(mesh, 0)[1], { verdict: Verdict.Delivered, from, to: 0, value: -1 }));
    expect(mesh.until(5).notified(0, NodeEvent.Traced)).toHaveLength(expected);
  });

  test.each([
    [1, [1, 9]],
    [2, [0, 1]],
  ])('that is the only answer to a probe, from %i, puts the blame on %j', (from, link) => {
    const mesh = used();
    const { router } = mesh.stacks[0];
    const blamed = vi.spyOn(router['suspects'], 'add');
    mesh.intercept(0, (message) => message[TYPE_AT] !== MessageType.Probe);
    mesh.intercept(1, (message) => message[TYPE_AT] !== MessageType.SealedData);
    while (!(router['watch']['pins'].states as Uint8Array).includes(Pin.Probing)) mesh.reaches(0, 3, 0.05);
    for (const data of dataOf(mesh, 0).slice(-4))
      mesh.speak(1, 0, receipt(mesh, from, data, { verdict: Verdict.Seen, from, to: 0, value: 9 }));
    mesh.advanceBy(2);
    expect(blamed.mock.calls[0]).toEqual(link);
  });
});

describe('a message that a relay sends again does not arrive twice', () => {
  function expectRefused(mesh: Mesh, data: Uint8Array) {
    const before = mesh.arrivals.length;
    mesh.speak(2, 3, data);
    mesh.advanceBy(1);
    expect(mesh.arrivals).toHaveLength(before);
  }

  /** Node 2 keeps back the next data frame for node 3. */
  function withhold(mesh: Mesh) {
    const held: Uint8Array[] = [];
    mesh.intercept(2, (message, to) => {
      if (held.length > 0 || to !== 3 || message[TYPE_AT] !== MessageType.SealedData) return true;
      held.push(message.slice());
      return false;
    });
    return held;
  }

  test('after its origin has rebooted', () => {
    const mesh = used(3);
    mesh.reboot(0);
    mesh.advanceBy(4);
    expect(mesh.reaches(0, 3)).toBe(true);
    expectRefused(mesh, dataOf(mesh, 2)[2]);
  });

  test('when it is a whole window older than one that was lost', () => {
    const mesh = used(33);
    withhold(mesh);
    expect([mesh.reaches(0, 3, 0.05), mesh.reaches(0, 3, 0.05)]).toEqual([false, true]);
    expectRefused(mesh, dataOf(mesh, 2)[1]);
  });

  test('when it is the first try of an acknowledged message, and another has followed', () => {
    const mesh = used();
    expect(mesh.reaches(0, 3, 2, SendOption.Reliable)).toBe(true);
    const held = withhold(mesh);
    for (let i = 0; i < 2; i++) expect(mesh.reaches(0, 3, 5, SendOption.Reliable)).toBe(true);
    expectRefused(mesh, held[0]);
  });
});
