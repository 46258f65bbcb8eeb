import { describe, expect, test } from 'vitest';
import { NONE } from '../../../src/core/node-id.js';
import { RREQ, data, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, relay, repeat } from './relay.js';

describe('RFC 3561 section 6.1: sequence numbers', () => {
  test('a node raises its own number before each request', () => {
    const node = new BenchNode('aodv');
    node.send(TARGET);
    node.advance(700);
    expect(node.take().map((request) => request.originatorSequence)).toEqual([1, 2, 3]);
  });

  test('a destination takes the greater of its number and the one asked for, unless the U flag is set', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, rreq(UP, ME, { id: 1, sequence: 40 }));
    node.hear(UP, rreq(UP, ME, { id: 2, sequence: 30 }));
    node.hear(UP, rreq(UP, ME, { id: 3, sequence: 90, flags: RREQ.U }));
    expect(node.take().map((reply) => reply.sequence)).toEqual([40, 40, 40]);
  });

  test.each([
    [[0x7fffffff], 0x80000000],
    [[0x7fffffff, 0xfffffff0, 0xffffffff], 0],
  ])('its own number rolls over from %j to %d', (steps, next) => {
    const node = new BenchNode('aodv');
    steps.forEach((sequence, i) => node.hear(UP, rreq(UP, ME, { id: i + 1, sequence })));
    node.send(TARGET);
    expect(node.take('rreq')).toMatchObject([{ originatorSequence: next }]);
  });

  test.each([
    [0xffffffff, 1, OTHER],
    [1, 0xffffffff, DOWN],
    [0x7fffffff, 0x80000000, OTHER],
    [0x80000000, 0x7fffffff, DOWN],
  ])('holding %d and offered %d, it compares in signed 32 bits', (held, offered, via) => {
    const node = new BenchNode('aodv');
    node.hear(DOWN, rrep(ME, TARGET, { hops: 1, sequence: held }));
    node.hear(OTHER, rrep(ME, TARGET, { hops: 1, sequence: offered }));
    expect(node.nextHop(TARGET)).toBe(via);
  });
});

describe('RFC 3561 sections 6.2 and 6.7: which offer replaces a route of 3 hops with number 5', () => {
  test.each([
    ['a fresher one, however long', 6, 9, true],
    ['one as fresh and shorter', 5, 2, true],
    ['not one as fresh and as long', 5, 3, false],
    ['not a stale one, however short', 4, 2, false],
  ])('%s', (_, sequence, hops, taken) => {
    const node = relay();
    node.hear(OTHER, rrep(ME, TARGET, { hops: hops - 1, sequence }));
    expect(node.route(TARGET)).toEqual(taken ? { via: OTHER, hops, sequence } : { via: DOWN, hops: 3, sequence: 5 });
  });

  test('once it is invalid, one that is as fresh as the raised number, however long', () => {
    const node = relay();
    node.advance(6000);
    node.hear(OTHER, rrep(ME, TARGET, { hops: 1, sequence: 5 }));
    expect(node.nextHop(TARGET)).toBe(NONE);
    node.hear(OTHER, rrep(ME, TARGET, { hops: 8, sequence: 6 }));
    expect(node.route(TARGET)).toEqual({ via: OTHER, hops: 9, sequence: 6 });
  });

  test('a route with no number gives way to any', () => {
    const node = relay();
    expect(node.route(DOWN)).toMatchObject({ via: DOWN, hops: 1 });
    node.hear(OTHER, rrep(ME, DOWN, { hops: 1, sequence: 0xf0000000 }));
    expect(node.route(DOWN)).toEqual({ via: OTHER, hops: 2, sequence: 0xf0000000 });
  });
});

describe.each([0, 2 ** 31 - 4000, -4000])('RFC 3561 section 6.2: lifetimes, on a clock from %d', (clockStartMs) => {
  test.each([
    ['the previous hop lasts ACTIVE_ROUTE_TIMEOUT', UP, 3000],
    ['the originator lasts MinimalLifetime', SOURCE, 2 * 2800 - 2 * 2 * 40],
    ['the destination lasts as long as the reply says', TARGET, 6000],
  ])('the route to %s', (_, destination, lifetimeMs) => {
    const node = relay('aodv', { clockStartMs });
    node.advance(lifetimeMs - 1);
    expect(node.nextHop(destination)).not.toBe(NONE);
    node.advance(1);
    expect(node.nextHop(destination)).toBe(NONE);
  });

  test('data keeps up the routes to both ends and both neighbours for ACTIVE_ROUTE_TIMEOUT', () => {
    const node = relay('aodv', { clockStartMs });
    const hops = () => [SOURCE, UP, DOWN, TARGET].map((destination) => node.nextHop(destination));
    repeat(node, 1, 10, (n) => node.hear(UP, data(SOURCE, TARGET, n), 34));
    expect(node.take()).toMatchObject(Array(10).fill({ kind: 'data', to: DOWN, ttl: 33, originator: SOURCE }));
    node.advance(1999);
    expect(hops()).toEqual([UP, UP, DOWN, DOWN]);
    node.advance(1);
    expect(hops()).toEqual([NONE, NONE, NONE, NONE]);
  });

  test.each([
    ['is remembered until DELETE_PERIOD has passed', 14_999, { flags: RREQ.G, sequence: 6, ttl: 5 }],
    ['is deleted then', 15_000, { flags: RREQ.G | RREQ.U, sequence: 0, ttl: 1 }],
  ])('an expired route %s (sections 6.4 and 6.11)', (_, idleMs, request) => {
    const node = relay('aodv', { clockStartMs });
    node.advance(6000 + idleMs);
    node.send(TARGET);
    expect(node.take()).toMatchObject([request]);
  });
});

describe('RFC 3561 section 6.2: data', () => {
  test('is delivered with its origin, and not forwarded', () => {
    const node = relay();
    node.hear(UP, data(SOURCE, ME, 7, 8), 1);
    expect(node.delivered).toEqual([{ origin: SOURCE, payload: [7, 8] }]);
    expect(node.take()).toEqual([]);
  });

  test('stops at its hop limit', () => {
    const node = relay();
    node.hear(UP, data(SOURCE, TARGET), 1);
    expect(node.take()).toEqual([]);
    expect(node.drops()).toEqual({ HopLimit: 1 });
  });
});
