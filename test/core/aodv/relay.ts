import { data, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import type { BenchOptions } from '../../support/bench-node.js';

/** The node on the bench, in the line SOURCE, UP, ME, DOWN, one more, TARGET. OTHER is a third neighbour. */
export const [ME, UP, DOWN, OTHER, SOURCE, TARGET] = [0, 1, 2, 3, 10, 20];

/** A node that has just relayed a discovery. It holds number 1 for SOURCE, and 5 for TARGET, for 6 s. */
export function relay(stack = 'aodv', options: BenchOptions = {}, hopsToTarget = 3) {
  const node = new BenchNode(stack, options);
  node.hear(UP, rreq(SOURCE, TARGET, { hops: 1 }));
  node.hear(DOWN, rrep(SOURCE, TARGET, { hops: hopsToTarget - 1, sequence: 5 }));
  node.take();
  return node;
}

/** Has the node forward data to a next hop that has gone. */
export function breakLink(node: BenchNode, ttl = 34) {
  node.deaf.add(DOWN);
  node.hear(UP, data(SOURCE, TARGET, 1), ttl);
}

/** Calls `act` with 1, 2, 3 and so on, evenly for that many seconds. */
export function repeat(node: BenchNode, perSecond: number, seconds: number, act: (n: number) => void) {
  for (let n = 1; n <= perSecond * seconds; n++) {
    act(n);
    node.advance(Math.round((n * 1000) / perSecond) - Math.round(((n - 1) * 1000) / perSecond));
  }
}

/** The most frames in any one second, wherever it starts. */
export function busiestSecond(frames: readonly { atMs: number }[]) {
  return Math.max(...frames.map((a) => frames.filter((b) => b.atMs >= a.atMs && b.atMs < a.atMs + 1000).length));
}
