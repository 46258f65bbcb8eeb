import { describe, expect, test } from 'vitest';
import { BLACKLIST_TIMEOUT_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { RREP, RREQ, ack, rerr, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, relay } from './relay.js';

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
