/** Robust forwarding, and what a node will do for each neighbour. */
import { describe, expect, test } from 'vitest';
import { REFUSAL_MS, SHORTCUT_SIGHTINGS, SUSPICION_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { Drop, NodeEvent, SendOption, Trust } from '../../../src/core/outcomes.js';
import type { Suspects } from '../../../src/core/routing/attested/suspects.js';
import { ASK_FLAG, DATA_FLAGS_AT, DATA_ORIGIN_AT, PINNED_COUNT_AT } from '../../../src/core/wire/data.js';
import { AVOID_AT, proofAt } from '../../../src/core/wire/discovery.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { read16 } from '../../../src/platform/memory.js';
import { Mesh, NO_HARM, attacker, chain, flow, paths, range, untagged } from '../../support/mesh.js';
import type { MeshOptions } from '../../support/mesh.js';
import { request, routeError } from './forge.js';

const isData = (message: Uint8Array) => message[TYPE_AT] === MessageType.SealedData;
const data = (mesh: Mesh, from: number, sinceSeconds = 0) => mesh.frames(MessageType.SealedData, from, sinceSeconds);
const DIAMOND = paths([0, 1, 2, 5], [0, 3, 4, 5]);

/** Sends 0's messages to 5 in copies until both paths are known. */
function copying() {
  const mesh = new Mesh(DIAMOND).until(3);
  for (let i = 0; i < 4; i++) expect(mesh.reaches(0, 5, 1, SendOption.Copies)).toBe(true);
  return mesh;
}

test('a request is refused unless its list ends with the proven sender', () => {
  const mesh = new Mesh(chain(3)).until(3);
  for (const list of [[7], [0, 7], [7, 8]]) mesh.speak(0, 1, request(mesh, 0, 40, 1, list));
  expect(mesh.until(4).dropped(1, Drop.Malformed)).toBe(3);
  expect(mesh.frames(MessageType.Request, 1)).toEqual([]);
  mesh.speak(0, 1, request(mesh, 0, 40, 1, [7, 0]));
  expect(mesh.until(5).frames(MessageType.Request, 1)).toHaveLength(1);
});

describe('a pinned frame', () => {
  test('follows its path whatever the tables say', () => {
    const mesh = copying();
    for (const relay of [1, 3]) mesh.stacks[relay].routes.nextHops[5] = 0;
    expect(mesh.reaches(0, 5, 0.1, SendOption.Copies)).toBe(true);
  });

  test('is not relayed when it comes from a node that is not before the relay in its path', () => {
    const mesh = copying();
    const pinned = untagged(data(mesh, 0, 6).find((frame) => frame.receiver === 1)!.bytes);
    expect(pinned[PINNED_COUNT_AT]).toBe(3);
    mesh.speak(2, 1, pinned);
    expect(data(mesh.until(8), 1, 7)).toEqual([]);
    mesh.speak(0, 1, pinned);
    expect(data(mesh.until(9), 1, 7)).toHaveLength(1);
  });
});

test('an error must name a packet that was really sent that way', () => {
  const mesh = new Mesh(chain(4)).until(3);
  mesh.reaches(0, 3);
  mesh.reaches(0, 3, 0.1);
  const real = untagged(data(mesh, 1)[1].bytes);
  mesh.speak(2, 1, routeError(mesh, 2, 3, Uint8Array.of(...real, 0)));
  mesh.speak(2, 1, routeError(mesh, 2, 0, real));
  mesh.advanceBy(0.1);
  expect([mesh.hop(0, 3), mesh.hop(1, 3), mesh.hop(1, 0)]).toEqual([1, 2, 0]);
  mesh.speak(2, 1, routeError(mesh, 2, 3, real));
  mesh.advanceBy(0.1);
  expect([mesh.hop(0, 3), mesh.hop(1, 3)]).toEqual([NONE, NONE]);
});

describe('when the destination comes into range', () => {
  const jump = (atSeconds: number, x: number) => ({
    atSeconds,
    node: 2,
    to: [x, 0] as const,
    metresPerSecond: Infinity,
  });
  const visit = (untilSeconds: number) =>
    new Mesh(
      {
        kind: 'movements',
        points: [
          [0, 0],
          [200, 0],
          [400, 0],
        ],
        moves: [jump(5, 100), jump(untilSeconds, 400)],
      },
      { flows: [flow(0, 2, { startSeconds: 2, stopSeconds: 19, perSecond: 4 })] },
    );

  test('a brief sighting does not shorten the route', () => {
    const mesh = visit(5 + SHORTCUT_SIGHTINGS - 1.5).until(20);
    expect(mesh.notified(0, NodeEvent.NeighbourFound).map(({ subject }) => subject)).toContain(2);
    expect(data(mesh, 0).filter((frame) => frame.receiver === 2)).toEqual([]);
  });

  test('a steady link does, and when it breaks the proven route is salvaged with no search and no loss', () => {
    const mesh = visit(14);
    expect(mesh.until(13).hop(0, 2)).toBe(2);
    expect(mesh.until(20).hop(0, 2)).toBe(1);
    expect(mesh.frames(MessageType.Request, undefined, 4)).toEqual([]);
    expect(mesh.result()).toMatchObject({ ...NO_HARM, deliveryRatio: 1 });
  });

  test('a route that has carried nothing is not kept to fall back on', () => {
    const mesh = visit(14);
    expect(mesh.until(13).hop(2, 0)).toBe(1);
  });
});

describe('copies', () => {
  test('go on disjoint paths, and the application gets one', () => {
    const mesh = copying();
    expect([data(mesh, 2, 6).length, data(mesh, 4, 6).length]).toEqual([1, 1]);
    expect(mesh.arrivals).toHaveLength(4);
  });

  test.each([1, 3])('lose nothing when relay %i starts to drop', (dropper) => {
    const mesh = copying();
    mesh.intercept(dropper, (message) => !isData(message));
    for (let i = 0; i < 10; i++) mesh.reaches(0, 5, 0.5, SendOption.Copies);
    expect(mesh.until(20).arrivals).toHaveLength(14);
  });
});

describe('a dropper', () => {
  const flows = [flow(0, 3, { startSeconds: 3, perSecond: 5 })];
  const deliveredIn = (mesh: Mesh, from: number, to: number) =>
    -mesh.until(from).result().delivered + mesh.until(to).result().delivered;

  test.each<[string, (message: Uint8Array) => boolean]>([
    ['all data', () => false],
    ['all but the frames that ask for a receipt', (message) => (message[DATA_FLAGS_AT] & ASK_FLAG) !== 0],
  ])('of %s is found and routed round, and never blocked', (_, passes) => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [1, 4, 5, 6, 3]), { flows }).until(5);
    expect(mesh.hop(1, 3)).toBe(2);
    mesh.intercept(2, (message) => !isData(message) || passes(message));
    expect(deliveredIn(mesh, 15, 25)).toBeGreaterThanOrEqual(49);
    const suspected = mesh.notified(0, NodeEvent.LinkSuspected).map(({ subject, value }) => [subject, value]);
    expect(suspected).toEqual([[2, 3]]);
    expect(mesh.events.filter(({ event }) => event === NodeEvent.TrustChanged)).toEqual([]);
  });

  test('that mends its ways is used again at once if it is the only way, and other suspicion fades', () => {
    const mesh = new Mesh(chain(4), { flows: [{ ...flows[0], perSecond: 2 }] }).until(5);
    mesh.intercept(2, (message) => !isData(message) || mesh.notified(0, NodeEvent.LinkSuspected).length > 0);
    expect(deliveredIn(mesh, 25, 35)).toBeGreaterThanOrEqual(19);
    expect(mesh.frames(MessageType.Request, 0).some(({ bytes }) => proofAt(bytes) > AVOID_AT)).toBe(true);
    const { suspects } = mesh.stacks[0].router as unknown as { suspects: Suspects };
    expect(suspects.writeAvoidList(3, 0)).toBe(AVOID_AT);
    suspects.add(1, 2);
    mesh.advanceBy(SUSPICION_MS / 1000 - 2);
    expect(suspects.writeAvoidList(3, 0)).toBeGreaterThan(AVOID_AT);
    mesh.advanceBy(4);
    expect(suspects.writeAvoidList(3, 0)).toBe(AVOID_AT);
  });
});

test('losses that have been dealt with are not held against the path that a backlog then takes', () => {
  const mesh = new Mesh(chain(4), { flows: [flow(0, 3, { startSeconds: 3, perSecond: 2 })] }).until(5);
  const suspicions = () => mesh.notified(0, NodeEvent.LinkSuspected).length;
  mesh.intercept(2, (message) => !isData(message) || suspicions() > 0);
  expect(mesh.until(60).frames(MessageType.Probe, 0)).toHaveLength(1);
  expect(suspicions()).toBe(1);
});

describe('the application', () => {
  const answering =
    (deliver: (origin: number) => boolean): MeshOptions['host'] =>
    (id, { application }) =>
      id === 3
        ? { application: { ...application, deliver: (...all) => application.deliver(...all) && deliver(all[0]) } }
        : {};

  test('can cut an unwanted flow off at its first hop, for a while, and no other flow', () => {
    const flows = [0, 4].map((from) => flow(from, 3, { startSeconds: 3, perSecond: 4 }));
    const mesh = new Mesh(paths([0, 1, 2, 3], [4, 1]), { flows, host: answering((origin) => origin !== 0) }).until(20);
    const relayed = (since: number) => data(mesh, 1, since).filter(({ bytes }) => read16(bytes, DATA_ORIGIN_AT) === 0);
    expect(relayed(6)).toEqual([]);
    expect(mesh.dropped(1, Drop.Unwanted)).toBeGreaterThan(0);
    expect(mesh.result().flows[1].delivered).toBeGreaterThanOrEqual(67);
    mesh.advanceBy(REFUSAL_MS / 1000);
    expect(relayed(20)).not.toEqual([]);
  });

  test('can send from inside a delivery, and the receipt still goes', () => {
    let answers = 0;
    const mesh: Mesh = new Mesh(chain(4), {
      flows: [flow(0, 3, { startSeconds: 3, stopSeconds: 13, perSecond: 2 })],
      host: answering((origin) => (mesh.send(3, origin, new Uint8Array(200).fill(answers++)), true)),
    });
    mesh.until(14);
    expect(mesh.arrivals.filter(({ node }) => node === 0).map(({ payload }) => payload[199])).toEqual(range(20));
    expect(mesh.frames(MessageType.Probe)).toEqual([]);
    expect(mesh.result()).toMatchObject({ ...NO_HARM, deliveryRatio: 1 });
  });
});

describe('fair shares', () => {
  test.each([MessageType.SealedData, MessageType.Request, MessageType.Reply])(
    'a neighbour that fills the queue with type %i leaves another room, and the next turn',
    (type) => {
      const { transmitter, node } = new Mesh(chain(2), { tables: { queueFrames: 16 } }).until(3).stacks[0];
      const queue = transmitter['queue'];
      const frame = new Uint8Array(40).fill(type);
      expect(range(16).filter(() => queue.add(frame, 40, 1, 7)).length).toBeLessThan(16);
      expect(queue.add(frame, 40, 1, 8)).toBe(true);
      expect(range(2).map(() => (queue.takeFirst(), node.sender))).toContain(8);
    },
  );

  test("a neighbour that poses as a relay is slowed and not blocked, and another's search goes through", () => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [4, 1])).until(3);
    for (const id of range(800)) {
      mesh.speak(4, BROADCAST, request(mesh, 4, 40, id, [10 + (id % 30), 4]));
      if (id === 400) mesh.send(0, 3, Uint8Array.of(1));
      mesh.advanceBy(0.0125);
    }
    expect(mesh.arrivals).toHaveLength(1);
    expect(mesh.frames(MessageType.Request, 1).length).toBeLessThanOrEqual(32 + 4 * 10 + 3);
    expect(mesh.levels(1, 4)).toEqual([]);
  });
});

describe('trust', () => {
  test('a flooder is blocked while it floods, and climbs back to level 2 once it stops', () => {
    const flooder = attacker(0, { attack: 'rreq-flood', perSecond: 80, startSeconds: 3, stopSeconds: 20 });
    const mesh = new Mesh(chain(3), { attackers: [flooder] });
    expect(mesh.until(20).levels(1, 0)).toEqual([Trust.Blocked]);
    expect(mesh.until(35).levels(1, 0)).toEqual([Trust.Blocked, Trust.Low, Trust.Normal]);
    expect(mesh.reaches(0, 2, 10)).toBe(true);
  });

  test.each([0, 0.3])('a node that seeks 30 switched-off boards keeps its level, at %f loss', (loss) => {
    const flows = range(30, 10).map((to) => flow(0, to, { startSeconds: 3 }));
    const mesh = new Mesh({ ...chain(3), nodes: 40 }, { flows, radio: { loss } });
    for (const absent of range(37, 3)) mesh.switchOff(absent);
    expect(mesh.until(45).frames(MessageType.Request, 0).length).toBeGreaterThan(60);
    expect(mesh.events.filter(({ event }) => event === NodeEvent.TrustChanged)).toEqual([]);
  });
});
