import { describe, expect, test } from 'vitest';
import { BLACKLIST_TIMEOUT_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { NodeEvent, SendResult } from '../../../src/core/outcomes.js';
import { RREP, RREQ, ack, bytes32, data, hello, rerr, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, busiestSecond, relay } from './relay.js';

describe('RFC 3561 sections 6.3 and 6.4: originating requests', () => {
  test('the first has hop count 0, TTL_START, and the G and U flags', () => {
    const node = new BenchNode('aodv');
    expect(node.send(TARGET, 1)).toBe(SendResult.Accepted);
    expect(node.take()).toMatchObject([{ ...rreq(ME, TARGET, { flags: RREQ.G | RREQ.U }), to: BROADCAST, ttl: 1 }]);
  });

  test('the ring expands, then backs off at NET_DIAMETER, each time under a new id', () => {
    const node = new BenchNode('aodv');
    node.send(TARGET);
    node.advance(60_000);
    expect(node.take().map(({ id, ttl, atMs }) => [id, ttl, atMs])).toEqual([
      [1, 1, 0],
      [2, 3, 240],
      [3, 5, 640],
      [4, 7, 1200],
      [5, 35, 1920],
      [6, 35, 1920 + 2800],
      [7, 35, 1920 + 2800 + 5600],
    ]);
  });

  test('after RREQ_RETRIES the buffer is dropped and the application told', () => {
    const node = new BenchNode('aodv');
    node.send(TARGET, 1);
    node.send(TARGET, 2);
    node.advance(22_000);
    expect(node.notified(NodeEvent.Unreachable)).toMatchObject([{ subject: TARGET, atMs: 1920 + 7 * 2800 }]);
    expect(node.drops()).toEqual({ NoRoute: 2 });
    node.hear(DOWN, rrep(ME, TARGET));
    expect(node.take('data')).toEqual([]);
  });

  test.each([
    ['a reply', rrep(ME, TARGET, { hops: 1 })],
    ['a request from the destination', rreq(TARGET, OTHER, { hops: 1 })],
  ])('%s ends the search, and buffered data leaves first in, first out', (_, message) => {
    const node = new BenchNode('aodv');
    for (const n of [1, 2, 3]) node.send(TARGET, n);
    expect(node.take()).toHaveLength(1);
    node.hear(DOWN, message, 1);
    node.advance(30_000);
    expect(node.take()).toMatchObject([1, 2, 3].map((n) => ({ ...data(ME, TARGET, n), to: DOWN })));
  });

  test('a full buffer refuses more, and leaves room for another destination', () => {
    const node = new BenchNode('aodv');
    const results = Array.from({ length: node.profile.parkedFrames + 1 }, () => node.send(TARGET));
    expect(results.at(-1)).toBe(SendResult.Full);
    expect(node.send(OTHER)).toBe(SendResult.Accepted);
  });

  test('no second holds more than RREQ_RATELIMIT, and no search starves', () => {
    const node = new BenchNode('aodv');
    for (let to = 30; to < 46; to++) node.send(to);
    node.advance(20_000);
    const requests = node.take();
    expect(busiestSecond(requests)).toBe(10);
    expect(new Set(requests.map((request) => request.destination)).size).toBe(16);
  });

  test('a node does not relay its own request when it comes back', () => {
    const node = new BenchNode('aodv');
    node.send(TARGET);
    node.hear(UP, { ...node.take()[0], hops: 1 });
    expect(node.take()).toEqual([]);
    expect(node.nextHop(ME)).toBe(NONE);
  });
});

describe('RFC 3561 section 6.5: relaying requests', () => {
  const request = rreq(SOURCE, TARGET, { hops: 2, id: 9, originatorSequence: 44 });

  test('one goes on with a hop more and a TTL less, and leaves a reverse route', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, request, 5);
    expect(node.take()).toMatchObject([{ ...request, hops: 3, ttl: 4, to: BROADCAST }]);
    expect(node.route(SOURCE)).toEqual({ via: UP, hops: 3, sequence: 44 });
  });

  test('one with a TTL of 1 leaves the route and stops', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, request, 1);
    expect(node.take()).toEqual([]);
    expect(node.nextHop(SOURCE)).toBe(UP);
  });

  test('a duplicate gives a route to its sender and nothing else, for PATH_DISCOVERY_TIME', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, request);
    node.advance(5000);
    node.hear(OTHER, { ...request, hops: 1 });
    expect([node.nextHop(OTHER), node.nextHop(SOURCE)]).toEqual([OTHER, UP]);
    node.advance(599);
    node.hear(OTHER, { ...request, originatorSequence: 50 });
    expect(node.take()).toHaveLength(1);
    node.advance(1);
    node.hear(OTHER, { ...request, originatorSequence: 50 });
    expect(node.take()).toHaveLength(1);
  });

  test('two nodes that use the same id are both relayed, and both answered', () => {
    const node = new BenchNode('aodv');
    for (const from of [UP, OTHER]) node.hear(from, rreq(from, TARGET, { id: 7 }));
    expect(node.take().map((frame) => frame.originator)).toEqual([UP, OTHER]);
    for (const to of [UP, OTHER]) node.hear(DOWN, rrep(to, TARGET, { hops: 1, sequence: 5 }));
    expect(node.take()).toMatchObject([UP, OTHER].map((to) => ({ kind: 'rrep', to })));
  });

  test.each([
    [{ sequence: 0, flags: RREQ.D | RREQ.U }, 5],
    [{ sequence: 3, flags: RREQ.D }, 5],
    [{ sequence: 8, flags: RREQ.D }, 8],
  ])('%j goes on with the greater number, %d, and the stored one stays', (fields, sequence) => {
    const node = relay();
    node.hear(OTHER, rreq(OTHER, TARGET, fields));
    expect(node.take()).toMatchObject([{ kind: 'rreq', sequence, flags: RREQ.D }]);
    expect(node.route(TARGET).sequence).toBe(5);
  });

  test('a stale originator number does not move the reverse route', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, request);
    node.hear(OTHER, { ...request, id: 8, originatorSequence: 43, hops: 1 });
    expect(node.route(SOURCE)).toEqual({ via: UP, hops: 3, sequence: 44 });
  });

  test('a new request does not shorten the reverse route’s life', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, rrep(ME, SOURCE, { hops: 1, lifetimeMs: 9000 }));
    node.hear(UP, request);
    node.advance(8999);
    expect(node.route(SOURCE)).toMatchObject({ via: UP, sequence: 44 });
  });

  test('a hop count cannot wrap', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, { ...request, hops: 255 });
    node.hear(UP, rrep(ME, TARGET, { hops: 255 }));
    expect([node.nextHop(SOURCE), node.nextHop(TARGET)]).toEqual([NONE, NONE]);
    expect(node.drops()).toEqual({ HopLimit: 2 });
  });
});

describe('RFC 3561 section 9: extensions', () => {
  const messages = [rreq(SOURCE, TARGET, { id: 2, hops: 1, sequence: 9 }), rrep(SOURCE, 21, { hops: 1 })];

  test.each(messages)('unknown ones below 128 are skipped, and carried on, in a $kind', (message) => {
    const node = relay();
    const tail = [100, 2, 0xaa, 0xbb, 127, 0];
    node.hear(OTHER, { ...message, tail });
    expect(node.take()).toMatchObject([{ kind: message.kind, tail }]);
  });

  describe.each([
    ['one from 128 on', [200, 1, 0]],
    ['one from 128 on, behind another', [100, 0, 128, 0]],
    ['one that runs past the end', [100, 3, 0]],
    ['half a header', [100]],
  ])('%s', (_, tail) => {
    test.each([...messages, hello(OTHER)])('drops a $kind', (message) => {
      const node = relay();
      node.hear(OTHER, { ...message, tail });
      expect(node.take()).toEqual([]);
      expect(node.nextHop(OTHER)).toBe(NONE);
      expect(node.drops()).toEqual({ Malformed: 1 });
    });
  });

  test('a HELLO with the Hello Interval extension is taken', () => {
    const node = new BenchNode('aodv');
    node.hear(UP, hello(UP, { tail: [1, 4, ...bytes32(1000)] }), 1);
    expect(node.nextHop(UP)).toBe(UP);
  });
});

describe('RFC 3561 section 6.6: generating replies', () => {
  test('6.6.1: the destination answers once, with hop count 0 and MY_ROUTE_TIMEOUT', () => {
    const node = new BenchNode('aodv');
    for (const from of [UP, OTHER]) node.hear(from, rreq(SOURCE, ME, { hops: 1, sequence: 1 }));
    expect(node.take()).toMatchObject([{ ...rrep(SOURCE, ME, { sequence: 1, hops: 0, lifetimeMs: 6000 }), to: UP }]);
  });

  test.each([{}, { sequence: 4 }, { sequence: 5 }])('6.6.2: a relay answers %j from its route', (fields) => {
    const node = relay();
    node.advance(1500);
    node.hear(OTHER, rreq(OTHER, TARGET, fields));
    expect(node.take()).toMatchObject([
      { ...rrep(OTHER, TARGET, { sequence: 5, hops: 3, lifetimeMs: 4500 }), to: OTHER },
    ]);
  });

  test.each([
    ['the D flag is set', 0, rreq(OTHER, TARGET, { sequence: 5, flags: RREQ.D })],
    ['its number is too old', 0, rreq(OTHER, TARGET, { sequence: 6 })],
    ['its route has expired', 6000, rreq(OTHER, TARGET)],
    ['its route has no number', 0, rreq(OTHER, DOWN)],
  ])('a relay forwards, and does not answer, when %s', (_, waitMs, request) => {
    const node = relay();
    node.advance(waitMs);
    node.hear(OTHER, request);
    expect(node.take()).toMatchObject([{ kind: 'rreq', to: BROADCAST, originator: OTHER }]);
  });

  test('a relay does not offer its next hop the route through that same hop', () => {
    const node = relay();
    node.hear(DOWN, rreq(DOWN, TARGET));
    expect(node.take('rrep')).toEqual([]);
  });

  test('6.6.2: answering makes each side a precursor of the route to the other', () => {
    const node = new BenchNode('aodv');
    node.hear(DOWN, rrep(ME, TARGET, { hops: 1, sequence: 5 }));
    node.hear(UP, rreq(SOURCE, TARGET, { hops: 1 }));
    node.hear(DOWN, rerr([[TARGET, 6]]));
    node.hear(UP, rerr([[SOURCE, 2]]));
    expect(node.take('rerr')).toMatchObject([
      { to: UP, unreachable: [[TARGET, 6]] },
      { to: DOWN, unreachable: [[SOURCE, 2]] },
    ]);
  });

  test('6.6.3: the G flag also tells the destination of the originator', () => {
    const node = relay();
    node.hear(OTHER, rreq(11, TARGET, { hops: 3, originatorSequence: 77, flags: RREQ.G | RREQ.U }));
    expect(node.take()).toMatchObject([
      { ...rrep(11, TARGET, { sequence: 5, hops: 3 }), to: OTHER },
      { ...rrep(TARGET, 11, { sequence: 77, hops: 4, lifetimeMs: 5600 - 4 * 80 }), to: DOWN },
    ]);
  });
});

describe('RFC 3561 section 6.7: forwarding replies', () => {
  test('one goes back along the reverse route with a hop more', () => {
    const node = relay();
    const reply = rrep(SOURCE, 21, { hops: 4, sequence: 8, lifetimeMs: 1234 });
    node.hear(OTHER, reply);
    expect(node.take()).toMatchObject([{ ...reply, hops: 5, to: UP }]);
    expect(node.route(21)).toEqual({ via: OTHER, hops: 5, sequence: 8 });
    expect(node.nextHop(OTHER)).toBe(OTHER);
  });

  test('one that updates nothing is forwarded too', () => {
    const node = relay();
    node.hear(DOWN, rrep(SOURCE, TARGET, { hops: 2, sequence: 5 }));
    expect(node.take()).toMatchObject([{ kind: 'rrep', to: UP }]);
  });

  test('one is not forwarded without a reverse route, or by a node left without a route itself', () => {
    const node = relay();
    node.hear(DOWN, rerr([[TARGET, 9]]));
    node.hear(DOWN, rrep(SOURCE, TARGET, { hops: 2, sequence: 8 }));
    node.hear(DOWN, rrep(11, 21, { hops: 2 }));
    expect(node.take('rrep')).toEqual([]);
    expect(node.drops()).toEqual({ NoRoute: 2 });
  });

  test('the reverse route then lasts at least ACTIVE_ROUTE_TIMEOUT', () => {
    const node = relay();
    node.advance(5000);
    node.hear(DOWN, rrep(SOURCE, TARGET, { hops: 2, sequence: 6 }));
    node.advance(2999);
    expect(node.nextHop(SOURCE)).toBe(UP);
  });

  test('a node takes no route to itself', () => {
    const node = relay();
    node.hear(DOWN, rrep(SOURCE, ME, { hops: 2, sequence: 6 }));
    expect(node.nextHop(ME)).toBe(NONE);
    expect(node.take()).toEqual([]);
  });
});

describe('RFC 3561 section 6.8: one-way links', () => {
  function afterFailedReply() {
    const node = new BenchNode('aodv');
    node.deaf.add(UP);
    node.hear(UP, rreq(SOURCE, ME, { hops: 1 }));
    node.deaf.clear();
    node.take();
    return node;
  }

  function ask(node: BenchNode, id: number, from = UP) {
    node.hear(from, rreq(SOURCE, ME, { hops: 1, id }));
    return node.take('rrep');
  }

  test('the A flag is answered with a RREP-ACK, and is not passed on', () => {
    const node = relay();
    node.hear(DOWN, rrep(SOURCE, TARGET, { hops: 2, sequence: 6, flags: RREP.A }));
    expect(node.take()).toMatchObject([
      { kind: 'ack', to: DOWN, ttl: 1 },
      { kind: 'rrep', to: UP, flags: 0 },
    ]);
  });

  test('after a failed reply that neighbour’s requests are ignored, so a later copy by a detour is answered', () => {
    const node = afterFailedReply();
    expect(ask(node, 2)).toEqual([]);
    expect(ask(node, 2, OTHER)).toMatchObject([{ to: OTHER }]);
  });

  test('it leaves the blacklist after BLACKLIST_TIMEOUT, and its next reply asks for an acknowledgement', () => {
    const node = afterFailedReply();
    node.advance(BLACKLIST_TIMEOUT_MS - 1);
    expect(ask(node, 2)).toEqual([]);
    node.advance(1);
    expect(ask(node, 3)).toMatchObject([{ to: UP, flags: RREP.A }]);
  });

  test.each([
    ['its RREP-ACK clears the doubt', UP, [{ flags: 0 }]],
    ['without its own RREP-ACK it is blacklisted again', OTHER, []],
  ])('%s', (_, from, replies) => {
    const node = afterFailedReply();
    node.advance(BLACKLIST_TIMEOUT_MS);
    ask(node, 2);
    node.hear(from, ack());
    node.advance(500);
    expect(ask(node, 3)).toMatchObject(replies);
  });
});
