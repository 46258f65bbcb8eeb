import { describe, expect, test } from 'vitest';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { NodeEvent } from '../../../src/core/outcomes.js';
import { Extension } from '../../../src/core/wire/aodv.js';
import { RERR, RREQ, ack, bytes16, data, hello, rerr, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, breakLink, busiestSecond, relay, repeat } from './relay.js';

describe('RFC 3561 section 6.9: HELLO', () => {
  test('only a node on an active route sends one, every HELLO_INTERVAL', () => {
    const node = relay();
    node.advance(1500);
    expect(node.take('hello')).toEqual([]);
    node.hear(UP, data(SOURCE, TARGET));
    node.advance(10_000);
    expect(node.take('hello')).toMatchObject(
      [2000, 3000, 4000].map((atMs) => ({ ...hello(ME), to: BROADCAST, ttl: 1, atMs })),
    );
  });

  test('another broadcast in the interval takes its place', () => {
    const node = relay();
    repeat(node, 2, 5, (n) => {
      node.hear(UP, data(SOURCE, TARGET));
      if (n === 6) node.hear(UP, rreq(SOURCE, 21, { hops: 1, id: 2 }));
    });
    expect(node.take('hello').map((frame) => frame.atMs)).toEqual([2000, 4000, 5000]);
  });

  test('one makes a route with the latest number, for ALLOWED_HELLO_LOSS intervals, and is not relayed', () => {
    const node = new BenchNode('aodv');
    for (const sequence of [4, 9]) node.hear(UP, hello(UP, { sequence }));
    node.advance(1999);
    expect(node.route(UP)).toEqual({ via: UP, hops: 1, sequence: 9 });
    node.advance(5000);
    expect(node.nextHop(UP)).toBe(NONE);
    expect(node.sent).toEqual([]);
  });

  test('one in another node’s name is dropped', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, hello(OTHER));
    expect(node.nextHop(OTHER)).toBe(NONE);
    expect(node.drops()).toEqual({ Malformed: 1 });
  });

  test('a neighbour that sent one and then falls silent is a broken link', () => {
    const node = relay();
    node.hear(DOWN, hello(DOWN, { sequence: 3 }));
    node.advance(1999);
    expect(node.nextHop(TARGET)).toBe(DOWN);
    node.advance(1001);
    expect(node.nextHop(TARGET)).toBe(NONE);
    expect(node.take()).toMatchObject([{ to: UP, unreachable: expect.arrayContaining([[TARGET, 6]]) as unknown }]);
  });
});

describe('RFC 3561 section 6.10: local connectivity', () => {
  test.each([
    ['any frame from it', (node: BenchNode) => node.hear(DOWN, ack())],
    ['the radio’s acknowledgement', (node: BenchNode) => node.hear(UP, data(SOURCE, TARGET))],
  ])('%s keeps a neighbour without HELLOs', (_, act) => {
    const node = relay();
    node.hear(DOWN, hello(DOWN));
    repeat(node, 1, 5, () => act(node));
    expect(node.nextHop(TARGET)).toBe(DOWN);
  });

  test('a source whose unicast fails searches again, with the raised number, and keeps its message', () => {
    const node = new BenchNode('aodv');
    node.hear(DOWN, rrep(ME, TARGET, { hops: 2, sequence: 5 }));
    node.deaf.add(DOWN);
    node.send(TARGET, 1);
    expect(node.take('rreq')).toMatchObject([{ sequence: 6, ttl: 5 }]);
    node.hear(OTHER, rrep(ME, TARGET, { hops: 2, sequence: 6 }));
    expect(node.take()).toMatchObject([{ ...data(ME, TARGET, 1), to: OTHER }]);
  });
});

describe('RFC 3561 section 6.11: route errors', () => {
  test('case i: a break beyond MAX_REPAIR_TTL raises the number and is unicast to the one precursor', () => {
    const node = relay('aodv', {}, 11);
    breakLink(node);
    const [, error] = node.take();
    expect(error).toMatchObject({ ...rerr([[TARGET, 6]]), to: UP, ttl: 1 });
    expect(node.route(TARGET)).toEqual({ via: NONE, hops: 11, sequence: 6 });
    expect([node.nextHop(DOWN), node.nextHop(SOURCE)]).toEqual([NONE, UP]);
  });

  test('case i: the lost neighbour and all behind it are listed if they have precursors, and broadcast to several', () => {
    const node = relay();
    node.hear(DOWN, hello(DOWN, { sequence: 3 }));
    node.hear(DOWN, rrep(ME, 21, { hops: 1 }));
    node.hear(OTHER, rreq(OTHER, TARGET));
    node.advance(3000);
    expect(node.take('rerr')).toMatchObject([
      {
        ...rerr([
          [DOWN, 4],
          [TARGET, 6],
        ]),
        to: BROADCAST,
        ttl: 1,
      },
    ]);
    expect(node.nextHop(21)).toBe(NONE);
  });

  test('case i: a list too long for one frame goes in two', () => {
    const node = relay();
    node.hear(DOWN, hello(DOWN));
    for (let to = 21; to < 60; to++) node.hear(DOWN, rrep(SOURCE, to, { hops: 1 }));
    node.advance(3000);
    const errors = node.take('rerr');
    expect(errors.map((error) => error.to)).toEqual([UP, UP]);
    expect(errors.flatMap((error) => error.unreachable)).toHaveLength(41);
  });

  test('case ii: data with no route is dropped and reported, with the number raised only once', () => {
    const node = relay();
    node.advance(6000);
    repeat(node, 1, 2, () => node.hear(UP, data(SOURCE, TARGET)));
    expect(node.take()).toMatchObject(Array(2).fill({ ...rerr([[TARGET, 6]]), to: UP }));
    expect(node.drops()).toEqual({ NoRoute: 2 });
  });

  test('case ii: a node that never knew the destination reports number 0, which its neighbour believes', () => {
    const stranger = new BenchNode('aodv', { id: DOWN });
    stranger.hear(ME, data(SOURCE, TARGET));
    const node = relay();
    node.receive(DOWN, stranger.take()[0].bytes);
    expect(node.route(TARGET)).toMatchObject({ via: NONE, sequence: 6 });
  });

  test('case ii: data for an invalid route puts off its deletion', () => {
    const node = relay();
    node.advance(20_000);
    node.hear(UP, data(SOURCE, TARGET));
    node.advance(14_999);
    node.send(TARGET);
    expect(node.take('rreq')).toMatchObject([{ sequence: 6, flags: RREQ.G }]);
  });

  test('case iii: the next hop’s greater number is copied, and passed on for that route alone', () => {
    const node = relay();
    node.hear(
      DOWN,
      rerr([
        [SOURCE, 9],
        [TARGET, 9],
        [21, 9],
      ]),
    );
    expect(node.take()).toMatchObject([{ ...rerr([[TARGET, 9]]), to: UP }]);
    expect(node.route(TARGET)).toMatchObject({ via: NONE, sequence: 9 });
    expect(node.nextHop(SOURCE)).toBe(UP);
  });

  test.each([
    ['from another neighbour', OTHER, 9],
    ['with the same number', DOWN, 5],
    ['with an older number', DOWN, 4],
  ])('case iii: an error %s changes nothing', (_, from, sequence) => {
    const node = relay();
    node.hear(from, rerr([[TARGET, sequence]]));
    expect(node.route(TARGET)).toEqual({ via: DOWN, hops: 3, sequence: 5 });
    expect(node.take()).toEqual([]);
  });

  test('no second holds more than RERR_RATELIMIT', () => {
    const node = new BenchNode('aodv');
    repeat(node, 100, 4, (n) => node.hear(UP, data(SOURCE, 20 + (n % 40))));
    const errors = node.take('rerr');
    expect(busiestSecond(errors)).toBeLessThanOrEqual(10);
    expect(errors.length).toBeGreaterThanOrEqual(20);
  });
});

describe('RFC 3561 section 6.12: local repair', () => {
  test.each([
    [3, 2, 5],
    [3, 12, 8],
    [10, 2, 12],
  ])('%d hops from the destination and %d from the source, it asks with a TTL of %d', (hops, travelled, ttl) => {
    const node = relay('aodv', {}, hops);
    breakLink(node, 36 - travelled);
    expect(node.take().slice(1)).toMatchObject([
      { kind: 'rreq', originator: ME, destination: TARGET, sequence: 6, ttl },
    ]);
  });

  test.each([
    ['no longer is silent', 3, []],
    ['longer sends the N flag upstream', 4, [{ ...rerr([[TARGET, 6]], { flags: RERR.N }), to: UP }]],
  ])('data waits, and a new route that is %s', (_, hops, errors) => {
    const node = relay();
    breakLink(node);
    node.advance(5);
    node.hear(UP, data(SOURCE, TARGET, 2));
    node.take();
    node.hear(OTHER, rrep(ME, TARGET, { hops: hops - 1, sequence: 6 }));
    node.advance(2000);
    expect(node.take()).toMatchObject([...errors, ...[1, 2].map((n) => ({ ...data(SOURCE, TARGET, n), to: OTHER }))]);
  });

  test('one that fails after its one discovery period sends the error and drops the data', () => {
    const node = relay();
    breakLink(node);
    node.take();
    node.advance(10_000);
    expect(node.take()).toMatchObject([{ ...rerr([[TARGET, 6]]), to: UP, atMs: 2 * 40 * (5 + 2) }]);
    expect(node.drops()).toEqual({ NoRoute: 1 });
    expect(node.notified(NodeEvent.Unreachable)).toEqual([]);
  });

  test.each([
    ['is repaired when data comes for it', 2999, 'rreq'],
    ['is reported after ACTIVE_ROUTE_TIMEOUT', 3000, 'rerr'],
  ])('another route over that link is invalid, and %s', (_, waitMs, kind) => {
    const node = relay();
    node.hear(DOWN, rrep(SOURCE, 21, { hops: 1 }));
    breakLink(node);
    expect(node.nextHop(21)).toBe(NONE);
    node.advance(waitMs);
    node.take();
    node.hear(UP, data(SOURCE, 21));
    expect(node.take()).toMatchObject([{ kind }]);
  });

  test('the N flag keeps the route and its precursors, and goes on only from the next hop', () => {
    const node = relay();
    for (const from of [OTHER, DOWN]) node.hear(from, rerr([[TARGET, 6]], { flags: RERR.N }));
    expect(node.route(TARGET)).toEqual({ via: DOWN, hops: 3, sequence: 5 });
    node.hear(DOWN, rerr([[TARGET, 7]]));
    expect(node.take()).toMatchObject([RERR.N, 0].map((flags) => ({ kind: 'rerr', flags, to: UP })));
  });
});

describe('RFC 3561 section 6.13: after a reboot', () => {
  function rebooted(stack = 'aodv') {
    const node = new BenchNode(stack);
    node.reboot();
    return node;
  }

  test('a node searches only after DELETE_PERIOD, though on its first boot at once', () => {
    const firstRequestMs = [new BenchNode('aodv'), rebooted()].map((node) => {
      node.send(TARGET);
      node.advance(20_000);
      return node.sent[0].atMs;
    });
    expect(firstRequestMs).toEqual([0, 15_000]);
  });

  test.each(['aodv', 'ft-aodv'])('%s learns from control messages, and neither answers nor forwards any', (stack) => {
    const node = rebooted(stack);
    node.hear(UP, rreq(SOURCE, TARGET, { hops: 1 }));
    node.hear(UP, rreq(SOURCE, ME, { hops: 1, id: 2 }));
    node.hear(DOWN, rrep(SOURCE, TARGET, { hops: 2, sequence: 5 }));
    expect([node.nextHop(SOURCE), node.nextHop(TARGET)]).toEqual([UP, DOWN]);
    node.hear(DOWN, rerr([[TARGET, 5]], { flags: RERR.N, tail: [Extension.Refusal, 2, ...bytes16(SOURCE)] }));
    node.hear(DOWN, rerr([[TARGET, 6]]));
    expect(node.nextHop(TARGET)).toBe(NONE);
    expect(node.sent).toEqual([]);
  });

  test('data for another node draws a broadcast error, and starts the wait again', () => {
    const node = rebooted();
    node.advance(10_000);
    node.hear(UP, data(SOURCE, TARGET));
    node.send(OTHER);
    node.advance(15_000);
    expect(node.take()).toMatchObject([
      { ...rerr([[TARGET, 0]]), to: BROADCAST },
      { kind: 'rreq', atMs: 25_000 },
    ]);
  });

  test('it takes its own number back from a request', () => {
    const node = rebooted();
    node.hear(UP, rreq(UP, ME, { sequence: 40 }));
    node.advance(15_000);
    node.send(TARGET);
    expect(node.take()).toMatchObject([{ originatorSequence: 41 }]);
  });
});
