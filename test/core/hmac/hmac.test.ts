import { createHmac } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { NONE } from '../../../src/core/node-id.js';
import { Label } from '../../../src/core/wire/frame.js';
import { keyRow } from '../../../src/keys/derive.js';
import { RREQ, bytes16, data, encodeFrame, hello, rerr, rreq } from '../../support/bench-frames.js';
import type { Message } from '../../support/bench-frames.js';
import { BENCH_MASTER, BenchNode, carryAlong } from '../../support/bench-node.js';

/** The paper's figure 1, and a node off the path. */
const [S, A, B, C, D, M] = [1, 2, 3, 4, 5, 6];
/** Offsets in a request's extensions. */
const [MAC, CHAIN, LIST] = [5, 13, 23];

/** By Node's own HMAC, so that the core's is not its own judge. */
function tag(a: number, b: number, label: Label, context: number[], message: Iterable<number>) {
  const mac = createHmac('sha256', keyRow(BENCH_MASTER, a).pairKey(b));
  return [
    ...mac
      .update(Uint8Array.from([label, ...context, ...message]))
      .digest()
      .subarray(0, 8),
  ];
}

const entry = (node: number) => [...bytes16(node), 0, 0];
const macOf = (request: Message) => request.tail.slice(MAC, CHAIN);
const chainOf = (request: Message) => request.tail.slice(CHAIN, CHAIN + 8);
const fresh = (id: number) => new BenchNode('hmac', { id });

function flipped(message: Message, at: number): Message {
  return { ...message, tail: message.tail.map((byte, i) => (i === at ? byte ^ 1 : byte)) };
}

function withList(request: Message, nodes: number[]): Message {
  return { ...request, tail: [...request.tail.slice(0, LIST - 1), 4 * nodes.length, ...nodes.flatMap(entry)] };
}

/** Takes S's request as far as C. `requests[i]` is what `line[i]` sent. */
function discovery() {
  const line = [S, A, B, C, D].map(fresh);
  line[0].send(D, 42);
  const requests = [line[0].take()[0]];
  for (let i = 1; i < 4; i++) {
    line[i].hear(line[i - 1].id, requests[i - 1]);
    requests.push(line[i].take()[0]);
  }
  return { line, requests, request: requests[3], destination: line[4] };
}

function answered() {
  const { line, request, destination } = discovery();
  destination.hear(C, request);
  return { line, lastRelay: line[3], reply: destination.take()[0] };
}

describe('HMAC discovery section 4.2: the request', () => {
  test('MACm is over the fixed fields, under the key of S and D, and relays leave it alone', () => {
    const { requests } = discovery();
    const fixed = requests[0].bytes.subarray(12, 35);
    const expected = tag(S, D, Label.Request, [0, 0, RREQ.D | RREQ.U, 0], fixed);
    expect(requests.map(macOf)).toEqual(Array(4).fill(expected));
  });

  test('each node hashes itself into the chain, under the key that it shares with D', () => {
    const { requests } = discovery();
    let chain = macOf(requests[0]);
    [S, A, B, C].forEach((node, i) => {
      chain = tag(node, D, Label.Chain, entry(node), chain);
      expect(chainOf(requests[i])).toEqual(chain);
    });
  });

  test('the node list grows with the hop count', () => {
    const { request } = discovery();
    expect(request.tail.slice(LIST)).toEqual([S, A, B, C].flatMap(entry));
    expect(request.hops).toBe(3);
  });

  test.each<[string, (request: Message) => Message]>([
    ['1: a raised originator number', (request) => ({ ...request, originatorSequence: 99 })],
    ['1: a raised destination number', (request) => ({ ...request, sequence: 99 })],
    ['1: another id', (request) => ({ ...request, id: 99 })],
    ['1: a changed flag', (request) => ({ ...request, flags: RREQ.D })],
    ['2: a spoilt chain', (request) => flipped(request, CHAIN)],
    ['2: a relay cut out, with the hop count to match', (request) => ({ ...withList(request, [S, A, C]), hops: 2 })],
    ['2: a relay replaced', (request) => withList(request, [S, M, B, C])],
    ['2: relays reordered', (request) => withList(request, [S, B, A, C])],
    ['3: a lowered hop count', (request) => ({ ...request, hops: 1 })],
    ['3: a raised hop count', (request) => ({ ...request, hops: 4 })],
  ])('condition %s gets no reply and no route', (_, alter) => {
    const { request, destination } = discovery();
    destination.hear(C, alter(request));
    expect(destination.take()).toEqual([]);
    expect(destination.nextHop(S)).toBe(NONE);
    expect(destination.drops()).toEqual({ Forged: 1 });
  });

  test('a source with another network’s keys gets no reply', () => {
    const outsider = new BenchNode('hmac', { id: S, master: new Uint8Array(32) });
    const destination = fresh(D);
    outsider.send(D);
    destination.hear(S, outsider.take()[0]);
    expect(destination.drops()).toEqual({ Forged: 1 });
  });

  test('a plain RFC 3561 request is dropped', () => {
    const node = fresh(A);
    node.hear(S, rreq(S, D));
    expect(node.take()).toEqual([]);
    expect(node.drops()).toEqual({ Malformed: 1 });
  });

  test('a relay with a route does not answer, even with the D flag cleared', () => {
    const { requests } = discovery();
    const node = fresh(A);
    node.hear(D, hello(D, { sequence: 9 }));
    node.hear(S, { ...requests[0], flags: RREQ.U });
    expect(node.take()).toMatchObject([{ kind: 'rreq' }]);
  });

  test.each([
    [16, 1],
    [17, 0],
  ])('over %d hops, %d message arrives', (hops, count) => {
    const line = Array.from({ length: hops + 1 }, (_, id) => fresh(id));
    line[0].send(hops, 1);
    line[0].advance(2000);
    expect(Math.max(...carryAlong(line).map((frame) => frame.bytes.length))).toBeLessThanOrEqual(250);
    expect(line[hops].delivered).toHaveLength(count);
  });
});

describe('HMAC discovery section 4.2: the reply', () => {
  test('with all three conditions met it walks back, each node takes the route, and data follows', () => {
    const { line, request, destination } = discovery();
    destination.hear(C, request);
    expect(
      carryAlong(line)
        .filter((frame) => frame.kind === 'rrep')
        .map((frame) => frame.to),
    ).toEqual([C, B, A, S]);
    expect(line.slice(0, 4).map((node) => node.nextHop(D))).toEqual([A, B, C, D]);
    expect(destination.delivered).toEqual([{ origin: S, payload: [42] }]);
  });

  test.each<[string, number, (reply: Message) => Message]>([
    ['no h, as a black hole sends it', D, (reply) => ({ ...reply, tail: [] })],
    ['a spoilt h', D, (reply) => flipped(reply, reply.tail.length - 4 * 8)],
    ['a raised number', D, (reply) => ({ ...reply, sequence: 99 })],
    ['a longer lifetime', D, (reply) => ({ ...reply, lifetimeMs: 9000 })],
    ['another hop count', D, (reply) => ({ ...reply, hops: 1 })],
    ['the wrong previous hop', M, (reply) => reply],
  ])('one with %s makes no route', (_, from, alter) => {
    const { lastRelay, reply } = answered();
    lastRelay.hear(from, alter(reply));
    expect(lastRelay.nextHop(D)).toBe(NONE);
    expect(lastRelay.take()).toEqual([]);
    expect(lastRelay.drops()).toEqual({ Forged: 1 });
  });

  test('the source checks its own tag, which no relay can', () => {
    const { line, lastRelay, reply } = answered();
    lastRelay.hear(D, flipped(reply, reply.tail.length - 1));
    carryAlong(line);
    expect([line[1].nextHop(D), line[0].nextHop(D)]).toEqual([B, NONE]);
    expect(line[0].drops()).toEqual({ Forged: 1 });
  });
});

describe('HMAC discovery: the weaknesses that it was published with', () => {
  test('a relay cannot check a request, yet takes a reverse route and a number from it', () => {
    const { line, requests } = discovery();
    line[2].hear(M, { ...requests[1], id: 50, originatorSequence: 1000 });
    expect(line[2].route(S)).toMatchObject({ via: M, sequence: 1000 });
  });

  test('a forged request with the same id suppresses the real one', () => {
    const { requests } = discovery();
    const node = fresh(A);
    node.hear(M, flipped(requests[0], MAC), 1);
    node.hear(S, requests[0]);
    expect(node.take()).toEqual([]);
  });

  test('a copy with a spoilt chain that arrives first suppresses the honest one', () => {
    const { request, destination } = discovery();
    destination.hear(M, flipped(request, CHAIN));
    destination.hear(C, request);
    expect(destination.take()).toEqual([]);
  });

  test('a RERR in the next hop’s name is believed, and so is data in the source’s', () => {
    const { line, lastRelay, reply } = answered();
    lastRelay.hear(D, reply);
    expect(lastRelay.nextHop(D)).toBe(D);
    lastRelay.receive(M, encodeFrame(D, rerr([[D, 1000]])));
    expect(lastRelay.route(D)).toMatchObject({ via: NONE, sequence: 1000 });
    line[4].hear(M, data(S, D, 66));
    expect(line[4].delivered).toEqual([{ origin: S, payload: [66] }]);
  });
});
