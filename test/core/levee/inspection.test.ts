import { expect, test } from 'vitest';
import { RREQ_RATELIMIT } from '../../../src/core/limits.js';
import { Drop, NodeEvent, SendOption } from '../../../src/core/outcomes.js';
import { MessageType } from '../../../src/core/wire/frame.js';
import { HELLO_TAG_AT } from '../../../src/core/wire/link.js';
import { Mesh, attacker, chain, range } from '../../support/mesh.js';

test.for([2, 5, 17])('a trace along %i nodes names each hop, and reaches no application', (nodes) => {
  const mesh = new Mesh(chain(nodes)).until(5);
  mesh.send(0, nodes - 1, new Uint8Array(0), SendOption.Trace);
  mesh.until(15);
  expect(mesh.notified(0, NodeEvent.Traced).map(({ subject }) => subject)).toEqual([nodes - 1]);
  expect(mesh.notified(0, NodeEvent.TracedHop).map(({ subject, value }) => [subject, value])).toEqual(
    range(nodes).map((node) => [node, Math.min(node + 1, nodes - 1)]),
  );
  expect(mesh.arrivals).toEqual([]);
  expect(mesh.notified(0, NodeEvent.LinkSuspected)).toEqual([]);

  expect(mesh.reaches(0, nodes - 1, 5)).toBe(true);
  expect(mesh.notified(0, NodeEvent.Traced)).toHaveLength(1);
});

test("a HELLO under a node's own id is a duplicate only with the network's tag", () => {
  const mesh = new Mesh(chain(2)).until(3);
  const hello = mesh.frames(MessageType.Reply, 0)[0].bytes;
  const node = mesh.endpoint(0);
  for (const flipped of [1, 0]) {
    hello.forEach((byte, at) => (node.frame[at] = at === HELLO_TAG_AT ? byte ^ flipped : byte));
    node.receive(hello.length, mesh.clockMs(0));
    expect([node.drops[Drop.Malformed], node.drops[Drop.DuplicateId]]).toEqual([1, 1 - flipped]);
  }
});

test("a neighbour's request rate rises with its requests, and is 0 once they stop", () => {
  const flood = attacker(1, { attack: 'rreq-flood', perSecond: 8, startSeconds: 5, stopSeconds: 10 });
  const mesh = new Mesh(chain(2), { attackers: [flood] });
  const peak = (from: number) =>
    Math.max(
      ...range(20).map((i) =>
        mesh
          .until(from + i / 10)
          .endpoint(0)
          .requestRate(1, mesh.clockMs(0)),
      ),
    );
  expect(peak(2)).toBe(0);
  expect(peak(7)).toSatisfy((rate: number) => rate >= 5 && rate <= 9);
  expect(peak(12)).toBe(0);
  expect(mesh.endpoint(0).maxRequestRate()).toBe(2 * RREQ_RATELIMIT);
});
