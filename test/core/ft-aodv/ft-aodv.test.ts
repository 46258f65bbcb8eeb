import { describe, expect, test } from 'vitest';
import { ALARM_MS, PROBATION_SECONDS } from '../../../src/core/limits.js';
import { NodeEvent, Trust } from '../../../src/core/outcomes.js';
import { data, rrep, rreq } from '../../support/bench-frames.js';
import type { Message } from '../../support/bench-frames.js';
import { BenchNode, carryAlong } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, relay, repeat } from '../aodv/relay.js';

/** Of the bench's 16 frames of queue. */
const [RREQQ_FRAMES, DPQ_FRAMES] = [4, 8];
const newcomers = (count: number) => Array.from({ length: count }, (_, n) => 30 + n);
const asks = (originator: number, id = 9) => rreq(originator, 60, { id, hops: 1 });
const sends = (origin: number) => data(origin, TARGET);

/** A relay that has carried that many data frames for each source. */
function withHistory(history: Record<number, number> = {}) {
  const node = relay('ft-aodv');
  for (const [source, frames] of Object.entries(history)) {
    for (let n = 0; n < frames; n++) node.hear(UP, sends(Number(source)));
  }
  node.take();
  return node;
}

/** What leaves, in order, when the messages arrive while the radio is busy. */
function backlog(node: BenchNode, messages: Message[]) {
  node.take();
  node.stall(() => {
    node.send(TARGET);
    for (const message of messages) node.hear(message.kind === 'rrep' ? DOWN : UP, message);
  });
  return node.take().slice(1);
}

const sources = (frames: Message[]) => frames.map((frame) => frame.originator);

function flood(node: BenchNode, originator: number, requests = 11) {
  for (let id = 1; id <= requests; id++) node.hear(UP, asks(originator, id));
}

describe('FT-AODV sections 4.1 to 4.4: the three queues', () => {
  const mixed = [sends(30), asks(31), rrep(SOURCE, 21), sends(32), asks(33), data(34, 50), asks(35)];
  const kinds = (node: BenchNode) => backlog(node, mixed).map((frame) => frame.kind);

  test('replies and errors go first, then requests, then data, where aodv has one queue', () => {
    expect(kinds(withHistory())).toEqual(['rrep', 'rerr', 'rreq', 'rreq', 'rreq', 'data', 'data']);
    expect(kinds(relay())).toEqual(['data', 'rreq', 'rrep', 'data', 'rreq', 'rerr', 'rreq']);
  });

  test('each is first in, first out, and a full one takes no room from the others', () => {
    const frames = backlog(withHistory({ [SOURCE]: 100 }), [
      ...newcomers(12).map(sends),
      ...newcomers(6).map((id) => asks(id)),
    ]);
    expect(sources(frames)).toEqual([...newcomers(RREQQ_FRAMES), ...newcomers(DPQ_FRAMES)]);
  });

  test('under a request flood data is raised to take turns with requests, and afterwards sinks back', () => {
    const node = withHistory();
    const order = (id: number) =>
      backlog(node, [asks(30, id), asks(31, id), asks(32, id), sends(33), sends(34)]).map((frame) => frame.kind);
    flood(node, 40);
    expect(order(1).indexOf('data')).toBeLessThanOrEqual(1);
    expect(order(2).at(-1)).toBe('rreq');
    repeat(node, 1, ALARM_MS / 1000 + 1, () => node.send(TARGET));
    expect(order(3)).toEqual(['rreq', 'rreq', 'rreq', 'data', 'data']);
  });
});

describe('FT-AODV sections 4 and 5: the THL and Threshold_Reliable', () => {
  const displaces = (node: BenchNode, source: number) =>
    sources(backlog(node, [...newcomers(RREQQ_FRAMES).map((id) => asks(id)), asks(source, 21)])).includes(source);

  test.each([
    ['none is not reliable', { 12: 10 }, false],
    ['10 frames are enough among sources with as many', { 11: 10, 12: 10, 13: 10 }, true],
    ['10 frames are too few among sources with 100', { 11: 10, 12: 100, 13: 100 }, false],
    ['100 frames are then enough', { 11: 100, 12: 100, 13: 100 }, true],
  ])('of a history of data, %s', (_, history, reliable) => {
    expect(displaces(withHistory(history), 11)).toBe(reliable);
  });

  test('a reliable source does not displace another', () => {
    const node = withHistory({ 11: 10, 12: 10 });
    const frames = backlog(node, [...Array<Message>(DPQ_FRAMES).fill(sends(11)), sends(12)]);
    expect(sources(frames)).toEqual(Array(DPQ_FRAMES).fill(11));
  });

  test('a flood wipes out a good history', () => {
    const node = withHistory({ 11: 100 });
    flood(node, 11);
    repeat(node, 1, PROBATION_SECONDS, () => node.send(TARGET));
    node.hear(UP, asks(11, 20));
    expect(node.take('rreq').slice(10)).toMatchObject([{ originator: 11, id: 20 }]);
    expect(displaces(node, 11)).toBe(false);
  });
});

describe('FT-AODV section 7.1, case a: a request flood from one address', () => {
  test('past RREQ_RATE_LIMIT its requests and data are dropped, and others’ are not', () => {
    const node = withHistory();
    flood(node, 11, 20);
    expect(node.take()).toHaveLength(10);
    for (const source of [11, 12]) node.hear(UP, sends(source));
    expect(sources(node.take())).toEqual([12]);
    expect([11, UP].map((id) => node.endpoint.trust(id))).toEqual([Trust.Blocked, Trust.Normal]);
  });

  test.each([
    ['rising', (n: number) => n],
    ['falling', (n: number) => 10_000 - n],
  ])('with %s ids, it is shut out until its behaviour rectifies', (_, id) => {
    const node = withHistory();
    repeat(node, 40, 20, (n) => node.hear(UP, asks(11, id(n))));
    expect(node.take()).toHaveLength(10);
    node.advance(PROBATION_SECONDS * 1000);
    node.hear(UP, asks(11, 20_000));
    expect(node.take()).toHaveLength(1);
    expect(node.endpoint.trust(11)).toBe(Trust.Normal);
  });

  test('a source at the limit is safe, however many neighbours bring copies, and however late', () => {
    const node = withHistory();
    repeat(node, 10, 10, (n) => {
      for (const id of [n - 2, n - 1, n, n]) if (id > 0) node.hear(OTHER, asks(11, id));
    });
    expect(node.notified(NodeEvent.TrustChanged)).toEqual([]);
    expect(node.take()).toHaveLength(100);
  });

  test('as published, a flood in another node’s name shuts that node out', () => {
    const node = withHistory();
    flood(node, OTHER);
    node.hear(OTHER, sends(OTHER));
    expect(node.take('data')).toEqual([]);
  });
});

describe('FT-AODV sections 7.2 and 7.4, cases b and d: a flood under changing addresses', () => {
  test.each([
    ['requests', (id: number) => asks(id), RREQQ_FRAMES],
    ['data', sends, DPQ_FRAMES],
  ])('of %s fills its queue, and a reliable source takes the last newcomer’s place', (_, message, room) => {
    const messages = [...newcomers(20).map(message), message(SOURCE)];
    expect(sources(backlog(withHistory({ [SOURCE]: 100 }), messages))).toEqual([...newcomers(room - 1), SOURCE]);
    expect(sources(backlog(relay(), messages))).not.toContain(SOURCE);
  });
});

describe('FT-AODV section 7.3, case c: a data flood from one address', () => {
  test('the verdict "unwanted" shuts the source out at the destination', () => {
    const node = withHistory();
    node.wanted = false;
    for (const n of [1, 2, 3]) node.hear(UP, data(SOURCE, ME, n));
    expect(node.delivered).toHaveLength(1);
    expect(node.endpoint.trust(SOURCE)).toBe(Trust.Blocked);
  });

  test.each([
    ['ft-aodv', 1],
    ['ptv', 1],
    ['aodv', 4],
  ])('on %s, an unwanted flow then travels %d of its 4 hops', (stack, hops) => {
    const line = [0, 1, 2, 3, 4].map((id) => new BenchNode(stack, { id }));
    function travel(from: number) {
      line[from].send(4, from);
      return Array.from({ length: 10 }, () => {
        for (const node of line) node.advance(100);
        return carryAlong(line);
      })
        .flat()
        .filter((frame) => frame.kind === 'data').length;
    }
    line[4].wanted = false;
    expect([travel(0), travel(0)]).toEqual([4, hops]);
    line[4].wanted = true;
    expect(travel(1)).toBe(3);
    expect(line[4].delivered.at(-1)).toEqual({ origin: 1, payload: [1] });
  });
});
