/** Each fault that a storm has found, on the smallest mesh that shows it. */
import { expect, test } from 'vitest';
import { Mesh, attacker, flow, paths } from '../../support/mesh.js';

/** The share of the first flow's messages that arrive between two times. */
function share(mesh: Mesh, fromSeconds: number, toSeconds: number) {
  const [before, after] = [fromSeconds, toSeconds].map((seconds) => mesh.until(seconds).result().flows[0]);
  return (after.delivered - before.delivered) / (after.sent - before.sent);
}

test.each([
  ['a relay', 0],
  ['the source', 1],
])('%s takes no second short cut into a wormhole, with messages too long to pin', (_, source) => {
  const mesh = new Mesh(paths([0, 1, 2, 3, 4], [1, 5], [4, 6]), {
    flows: [flow(source, 4, { perSecond: 2, bytes: 209 })],
    attackers: [5, 6].map((node) => attacker(node, { attack: 'wormhole', insider: false, startSeconds: 3 })),
  });
  expect(share(mesh, 0, 15)).toBeLessThan(1);
  expect(share(mesh, 25, 45)).toBe(1);
});
