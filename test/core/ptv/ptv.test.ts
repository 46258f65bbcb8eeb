import { describe, expect, test } from 'vitest';
import { dataThreshold } from '../../../src/core/guard/data-threshold.js';
import { JUDGEMENT_MS, PROBATION_SECONDS, REFUSAL_MS } from '../../../src/core/limits.js';
import { NodeEvent, Trust } from '../../../src/core/outcomes.js';
import { Extension } from '../../../src/core/wire/aodv.js';
import { RERR, bytes16, data, hello, rerr, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import type { BenchOptions } from '../../support/bench-node.js';
import { DOWN, ME, OTHER, SOURCE, TARGET, UP, repeat } from '../aodv/relay.js';

/** A node whose neighbours 1 to `count` keep sending HELLOs. */
class Watched extends BenchNode {
  private requestId = 0;

  constructor(
    private readonly count: number,
    options: BenchOptions = {},
  ) {
    super('ptv', options);
    this.greet();
  }

  greet() {
    for (let id = 1; id <= this.count; id++) this.hear(id, hello(id), 1);
  }

  run(perSecond: number, seconds: number, act: (n: number) => void = () => undefined) {
    repeat(this, perSecond, seconds, (n) => {
      if (n % perSecond === 0) this.greet();
      act(n);
    });
  }

  /** UP asks for a node that is not there. */
  ask(originator = UP, hops = 0) {
    this.hear(UP, rreq(originator, 40, { id: ++this.requestId, hops }));
  }

  changes() {
    return this.notified(NodeEvent.TrustChanged);
  }

  levels() {
    return this.changes().map((change) => change.value);
  }
}

describe('PTV section IV.B: the NNLT', () => {
  test('an idle node sends HELLOs', () => {
    const node = new BenchNode('ptv');
    node.advance(2000);
    expect(node.take('hello').map((frame) => frame.atMs)).toEqual([0, 1000, 2000]);
  });

  test('requests count only between a neighbour’s first HELLO and its silence', () => {
    const node = new Watched(0);
    node.ask();
    node.hear(UP, hello(UP));
    node.ask();
    node.advance(3000);
    node.ask();
    expect(node.take()).toMatchObject([{ kind: 'rreq', id: 2 }]);
    expect(node.drops()).toEqual({ Stranger: 2 });
  });

  test('the originator must be in it at hop count 0, and need not be further out', () => {
    const node = new Watched(1);
    node.ask(SOURCE, 0);
    node.ask(SOURCE, 1);
    expect(node.take()).toMatchObject([{ kind: 'rreq', id: 2 }]);
  });

  test('a dead neighbour’s record goes with it', () => {
    const node = new Watched(2);
    for (let n = 0; n < 21; n++) node.ask();
    node.advance(3000);
    node.greet();
    expect(node.levels()).toEqual([Trust.Blocked, Trust.Normal]);
  });
});

describe('PTV section IV.C: the request thresholds', () => {
  test.each([1, 5])('with %d neighbours, one at RREQ_RATELIMIT is relayed at once, and stays at level 2', (count) => {
    const node = new Watched(count);
    node.run(10, 30, () => node.ask());
    expect(node.take().map((frame) => frame.atMs)).toEqual(Array.from({ length: 300 }, (_, n) => 100 * n));
    expect(node.levels()).toEqual([]);
  });

  test('an only neighbour at RREQ_RATELIMIT is safe when the air bunches its requests', () => {
    const node = new Watched(1);
    const delaysMs = [90, 0, 40, 0, 95, 10, 0];
    for (let n = 0; n < 600; n++) {
      node.advance(100 * n + delaysMs[n % delaysMs.length] - node.nowMs);
      node.ask();
    }
    expect(node.levels()).toEqual([]);
    expect(node.take()).toHaveLength(600);
  });

  test.each([2, 3, 5])('with %d neighbours, one request over n × RREQ_RATELIMIT blocks at once', (count) => {
    const node = new Watched(count);
    for (let n = 0; n < 10 * count; n++) node.ask();
    expect(node.levels()).toEqual([]);
    node.ask();
    expect(node.changes()).toMatchObject([{ subject: UP, value: Trust.Blocked }]);
    expect(node.take()).toHaveLength(10 * count);
  });

  test('a neighbour’s own requests and those that it relays are counted apart', () => {
    const node = new Watched(5);
    node.run(50, 10, (n) => (n % 5 === 0 ? node.ask() : node.ask(SOURCE + (n % 5), 1)));
    expect(node.levels()).toEqual([]);
    expect(node.take()).toHaveLength(500);
  });

  test('relayed requests are held to the maximum threshold, and never cost the relay a level', () => {
    const node = new Watched(2);
    node.run(100, 10, () => node.ask(SOURCE, 1));
    expect(node.levels()).toEqual([]);
    expect(node.take().filter((frame) => frame.atMs >= 2000)).toHaveLength(8 * 20);
  });
});

describe('PTV sections IV.E and IV.F: the three levels', () => {
  test('between the thresholds, two round trips with no reply cost one level, and two more the other', () => {
    const node = new Watched(5);
    node.run(20, 6, () => node.ask());
    const [low, blocked] = node.changes();
    expect(node.levels()).toEqual([Trust.Low, Trust.Blocked]);
    // The eleventh request comes at 500 ms, and each verdict with the next request after its time.
    expect(Math.abs(low.atMs - 500 - JUDGEMENT_MS)).toBeLessThan(50);
    expect(Math.abs(blocked.atMs - low.atMs - JUDGEMENT_MS)).toBeLessThan(50);
    expect(node.endpoint.trust(DOWN)).toBe(Trust.Normal);
  });

  test.each([
    ['level 2', UP, 0, []],
    ['level 1', UP, 2500, [Trust.Low]],
    ['no level if they are for another node', OTHER, 0, [Trust.Low, Trust.Blocked]],
  ])('replies spare %s', (_, to, fromMs, levels) => {
    const node = new Watched(5);
    node.run(20, 12, (n) => {
      node.ask();
      if (n % 10 === 0 && node.nowMs >= fromMs) node.hear(DOWN, rrep(to, TARGET, { hops: 1, sequence: n }));
    });
    expect(node.levels()).toEqual(levels);
  });

  test('at level 1 requests are held, and go on in order at RREQ_RATELIMIT', () => {
    const node = new Watched(5);
    node.run(20, 2, () => node.ask());
    expect(node.levels()).toEqual([Trust.Low]);
    node.advance(200);
    node.take();
    for (let n = 0; n < 4; n++) node.ask();
    node.advance(500);
    expect(node.take()).toMatchObject([0, 1, 2, 3].map((n) => ({ id: 41 + n, atMs: 2200 + 100 * n })));
  });

  test('at level 0 nothing is forwarded for it, and others are still served', () => {
    const node = new Watched(2);
    node.hear(DOWN, rrep(ME, TARGET, { hops: 1 }));
    for (let n = 0; n < 21; n++) node.ask();
    node.take();
    node.ask();
    node.ask(SOURCE, 1);
    node.hear(UP, data(UP, TARGET));
    node.hear(UP, rrep(DOWN, 21));
    node.hear(DOWN, rreq(DOWN, 21));
    expect(node.take()).toMatchObject([{ kind: 'rreq', originator: DOWN }]);
    expect(node.drops()).toEqual({ Blocked: 5 });
  });

  test('a flooder stays at level 0 while it floods, and climbs back to level 2 when it stops', () => {
    const node = new Watched(3);
    node.run(80, 20, () => node.ask());
    expect(node.levels()).toEqual([Trust.Blocked]);
    node.run(1, 2 * PROBATION_SECONDS + 1);
    expect(node.levels()).toEqual([Trust.Blocked, Trust.Low, Trust.Normal]);
    node.take();
    node.ask();
    expect(node.take()).toHaveLength(1);
  });

  test('so does one that drops to an honest rate', () => {
    const node = new Watched(3);
    node.run(80, 3, () => node.ask());
    node.run(5, 2 * PROBATION_SECONDS + 3, () => node.ask());
    expect(node.endpoint.trust(UP)).toBe(Trust.Normal);
  });

  test('as published, a flood in another node’s name blocks that node', () => {
    const node = new Watched(3);
    for (let n = 0; n < 31; n++) node.ask(OTHER);
    expect(node.changes()).toMatchObject([{ subject: OTHER, value: Trust.Blocked }]);
  });
});

describe('PTV sections IV.D and IV.F: data', () => {
  function firstRelay() {
    const node = new Watched(5, { profile: { bitsPerSecond: 11_000_000, frameBytes: 2272 } });
    node.hear(DOWN, rrep(ME, TARGET, { hops: 1 }));
    return node;
  }

  test('11 Mbit/s, 2,272 bytes and 5 neighbours give a threshold of 121', () => {
    expect(dataThreshold(11_000_000, 2272, 5)).toBe(121);
  });

  test('121 frames go at once, and the rest are held and follow first in, first out', () => {
    const node = firstRelay();
    const numbers = Array.from({ length: 130 }, (_, n) => n);
    for (const n of numbers) node.hear(UP, data(UP, TARGET, n));
    node.advance(100);
    const frames = node.take();
    expect(frames.map((frame) => frame.tail[0])).toEqual(numbers);
    expect(frames.filter((frame) => frame.atMs === 0)).toHaveLength(121);
    expect(frames[129].atMs).toBeCloseTo((9 * 1000) / 121, -0.5);
  });

  test('a flow at the threshold is never held', () => {
    const node = firstRelay();
    node.run(121, 20, () => {
      node.hear(UP, data(UP, TARGET));
      expect(node.take()).toHaveLength(1);
    });
  });

  test.each([
    ['its first relay holds a flood to the threshold', UP, 121],
    ['later relays leave it alone', SOURCE, 300],
  ])('%s', (_, origin, perSecond) => {
    const node = firstRelay();
    node.run(300, 7, () => node.hear(UP, data(origin, TARGET)));
    const frames = node.take().filter((frame) => frame.atMs >= 2000);
    expect(frames.length / 5 / perSecond).toBeCloseTo(1, 1.5);
  });

  test('the destination’s RERR sets one flow to 0 at its first relay, for a while', () => {
    const node = firstRelay();
    const refusal = { flags: RERR.N, tail: [Extension.Refusal, 2, ...bytes16(UP)] };
    node.hear(DOWN, rerr([[TARGET, 1]], refusal));
    node.hear(UP, data(UP, TARGET));
    node.hear(UP, data(UP, DOWN));
    node.hear(OTHER, data(OTHER, TARGET));
    expect(node.take()).toMatchObject([data(UP, DOWN), data(OTHER, TARGET)]);
    expect(node.drops()).toEqual({ Unwanted: 1 });
    node.run(1, REFUSAL_MS / 1000, () => node.hear(OTHER, data(OTHER, TARGET)));
    node.take();
    node.hear(UP, data(UP, TARGET));
    expect(node.take()).toMatchObject([data(UP, TARGET)]);
  });
});
