/** Each fault that a storm has found, on the smallest mesh that shows it. */
import { expect, test } from 'vitest';
import { INTERPRETED_SIZES } from '../../../boards/tables.js';
import { DATA_HOP_LIMIT, FAILED_LINK_HOPS } from '../../../src/core/limits.js';
import { Drop, NodeEvent } from '../../../src/core/outcomes.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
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

const isData = (message: Uint8Array) => message[TYPE_AT] === MessageType.SealedData;

function dropData(mesh: Mesh, node: number) {
  mesh.intercept(node, (message) => !isData(message));
}

test.each([
  ['a suspect', false],
  ['a suspect, and held to be leaky', true],
])('the one honest path is found beside a dropper, though a link of it is %s', (_, isLeaky) => {
  const mesh = new Mesh(paths([0, 1, 2, 3, 4, 5], [1, 6, 5]), { flows: [flow(0, 5, { startSeconds: 3, bytes: 20 })] });
  mesh.until(3);
  dropData(mesh, 6);
  const router = mesh.stacks[0].router as unknown as { suspects: { add(near: number, far: number): void } };
  router.suspects.add(3, 4);
  if (isLeaky) (mesh.stacks[4].router as unknown as { quality: { leaked(id: number): void } }).quality.leaked(3);
  expect(share(mesh, 25, 45)).toBe(1);
});

test.each([
  ['a relay', 1],
  ['its source', 0],
])('%s gives a frame up when every link that it finds fails', (_, node) => {
  const mesh = new Mesh(paths([0, 1, 2], [1, 3, 2])).until(3);
  const { router, node: state } = mesh.stacks[node];
  let tries = 0;
  // As under an attacker that spoils each acknowledgement: the searches succeed, and the data does not.
  const failing: [frame: Uint8Array, hop: number][] = [];
  mesh.intercept(node, (message, hop) => !isData(message) || failing.push([message.slice(), hop]) === 0);
  mesh.send(0, 2, Uint8Array.of(1));
  while (mesh.nowSeconds < 300) {
    mesh.advanceBy(0.5);
    for (const [frame, hop] of failing.splice(0)) {
      (state.frame as Uint8Array).set(frame);
      [state.end, state.sender] = [frame.length, 0];
      tries++;
      router.sendFailed(hop);
    }
  }
  expect(tries).toBe(Math.floor((DATA_HOP_LIMIT - node) / FAILED_LINK_HOPS) + 1);
  expect(mesh.dropped(node, Drop.LinkFailed)).toBe(1);
});

test("a flood through a board's relay does not shift the blame from the dropper behind it", () => {
  const mesh = new Mesh(paths([0, 1, 2, 3], [4, 1, 5]), {
    tables: { trailFrames: INTERPRETED_SIZES.trailFrames },
    flows: [flow(0, 3, { perSecond: 4 }), flow(4, 5, { perSecond: 40 })],
  });
  dropData(mesh.until(10), 2);
  const [first] = mesh.until(20).notified(0, NodeEvent.LinkSuspected);
  expect([first.subject, first.value]).toContain(2);
});
