/** The holes in HMAC discovery as published, each tried on `levee`. */
import { describe, expect, test } from 'vitest';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { Drop, NodeEvent } from '../../../src/core/outcomes.js';
import * as aodv from '../../../src/core/wire/aodv.js';
import * as discovery from '../../../src/core/wire/discovery.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { read32, write32 } from '../../../src/platform/memory.js';
import { Mesh, NO_HARM, chain, paths, range, untagged } from '../../support/mesh.js';
import { entriesOf, reply, request, routeError } from './forge.js';

const isRequest = (message: Uint8Array) => message[TYPE_AT] === MessageType.Request;
const isAttestation = (message: Uint8Array, direction: discovery.Direction) =>
  message[TYPE_AT] === MessageType.Reply && !aodv.isHello(message) && message[discovery.DIRECTION_AT] === direction;
const attestations = (mesh: Mesh, from: number) =>
  mesh.frames(MessageType.Reply, from).filter((frame) => frame.receiver !== BROADCAST);

test('a request changes no route, wherever it is relayed', () => {
  const mesh = new Mesh(chain(4)).until(3);
  mesh.reaches(0, 40);
  expect(mesh.frames(MessageType.Request, 2)).not.toEqual([]);
  expect(mesh.events.filter(({ event }) => event === NodeEvent.RouteFound)).toEqual([]);
});

describe('a reply', () => {
  test('gives every node of the path a route to each end', () => {
    const mesh = new Mesh(chain(4)).until(3);
    expect(mesh.reaches(0, 3)).toBe(true);
    expect([0, 1, 2].map((node) => mesh.hop(node, 3))).toEqual([1, 2, 3]);
    expect([1, 2, 3].map((node) => mesh.hop(node, 0))).toEqual([0, 1, 2]);
  });

  test.each([
    ['a huge sequence number', aodv.REPLY_SEQUENCE_AT],
    ['a huge boot count', discovery.ATTESTER_BOOT_AT],
    ['another path', discovery.ATTESTED_ENTRIES_AT + 2],
  ])('to which a relay has given %s installs nothing, and leaves real ones fresh', (_, at) => {
    const mesh = new Mesh(chain(4)).until(3);
    let lying = true;
    mesh.intercept(2, (message) => {
      if (lying && isAttestation(message, discovery.Direction.Reply)) message[at] ^= 0x40;
      return true;
    });
    expect(mesh.reaches(0, 3, 1)).toBe(false);
    expect(mesh.dropped(1, Drop.Forged)).toBeGreaterThan(0);
    expect([mesh.hop(1, 3), mesh.endpoint(1).sequence(3)]).toEqual([NONE, 0]);
    lying = false;
    expect(mesh.reaches(0, 3, 3)).toBe(true);
  });

  test('is taken only from the next node in the list', () => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [1, 4])).until(3);
    mesh.intercept(2, (message) => {
      if (!isAttestation(message, discovery.Direction.Reply)) return true;
      mesh.speak(4, 1, message);
      return false;
    });
    mesh.reaches(0, 3, 1);
    expect(mesh.dropped(1, Drop.Forged)).toBeGreaterThan(0);
    expect(mesh.hop(1, 3)).toBe(NONE);
  });

  test('is not passed on by a relay that has had a fresher one and lost its route', () => {
    const mesh = new Mesh(chain(4)).until(3);
    mesh.stacks[1].routes.attest(3, 2, 2, 1, 500);
    mesh.stacks[1].routes.invalidate(3);
    mesh.reaches(0, 3, 1);
    expect(attestations(mesh, 2)).not.toEqual([]);
    expect(attestations(mesh, 1)).toEqual([]);
  });

  test('has a number that owes nothing to the one in the request', () => {
    const mesh = new Mesh(chain(2)).until(3);
    const { keys } = mesh.stacks[0].node;
    const sign = keys.sign.bind(keys);
    keys.sign = (peer, label, context, frame, ...rest) => {
      if (isRequest(frame as Uint8Array)) write32(frame, aodv.REQUEST_DESTINATION_SEQUENCE_AT, 0x7fff0000);
      sign(peer, label, context, frame, ...rest);
    };
    expect(mesh.reaches(0, 1)).toBe(true);
    expect(mesh.endpoint(0).sequence(1)).toBe(1);
  });
});

test("the way back rests on the source's own word", () => {
  const mesh = new Mesh(chain(4)).until(3);
  mesh.intercept(0, (message) => !isAttestation(message, discovery.Direction.Return));
  expect(mesh.reaches(0, 3)).toBe(true);
  expect([1, 2, 3].map((node) => mesh.hop(node, 0))).toEqual([NONE, NONE, NONE]);
});

describe('duplicates', () => {
  test('forged requests with future ids do not suppress the real ones', () => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [1, 4])).until(3);
    for (const id of range(5, 1)) mesh.speak(4, 1, request(mesh, 4, 3, id, [0, 4]));
    mesh.advanceBy(0.5);
    expect(mesh.dropped(3, Drop.Forged)).toBe(5);
    expect(mesh.reaches(0, 3, 0.35)).toBe(true);
  });

  test("one neighbour cannot push another's request out of the ring", () => {
    const mesh = new Mesh(paths([0, 1, 2], [1, 3]), { tables: { recentRequests: 8 } }).until(3);
    const honest = request(mesh, 0, 40, 1);
    mesh.speak(0, 1, honest);
    mesh.advanceBy(0.2);
    for (const id of range(16)) {
      mesh.speak(3, 1, request(mesh, 3, 41, id, [50, 3]));
      mesh.advanceBy(0.05);
    }
    mesh.speak(0, 1, honest);
    mesh.advanceBy(0.2);
    const sought = mesh
      .frames(MessageType.Request, 1)
      .map(({ bytes }) => aodv.readNode(bytes, aodv.REQUEST_DESTINATION_AT));
    expect(sought.filter((id) => id === 41).length).toBeGreaterThan(8);
    expect(sought.filter((id) => id === 40)).toEqual([40]);
  });

  test.each([1, 2, 3, 4])('a relay that spoils the chain and sends first is got round (seed %i)', (seed) => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [0, 4, 2]), { seed }).until(3);
    let rushing = false;
    mesh.intercept(4, (message) => rushing || !isRequest(message));
    mesh.listen(4, (message, sender) => {
      if (!isRequest(message) || sender !== 0) return;
      const spoiled = Uint8Array.of(...message, 0, 4, 0, 0);
      spoiled[discovery.proofAt(spoiled) + discovery.PATH_OFFSET + 1] += 4;
      spoiled[aodv.HOP_COUNT_AT]++;
      rushing = true;
      mesh.speak(4, 2, spoiled);
      rushing = false;
    });
    expect(range(18).some(() => mesh.reaches(0, 3, 5))).toBe(true);
    expect(mesh.dropped(3, Drop.Forged)).toBeGreaterThan(0);
    expect(mesh.hop(0, 3)).toBe(1);
  });
});

test('a route error counts only from the next hop, and leaves the number alone', () => {
  const mesh = new Mesh(paths([0, 1, 2, 3], [1, 4])).until(3);
  mesh.send(0, 3, Uint8Array.of(1));
  mesh.advanceBy(1);
  const error = routeError(mesh, 4, 3, untagged(mesh.frames(MessageType.SealedData, 1)[0].bytes));
  const sequence = mesh.endpoint(1).sequence(3);
  mesh.speak(4, 1, error);
  mesh.advanceBy(0.1);
  expect(mesh.hop(1, 3)).toBe(2);
  mesh.speak(2, 1, error);
  mesh.advanceBy(0.1);
  expect([mesh.hop(1, 3), mesh.endpoint(1).sequence(3)]).toEqual([NONE, sequence]);
});

test('a path of 16 hops carries a full message, and one of 17 is not found', () => {
  const mesh = new Mesh(chain(18)).until(3);
  const payload = range(mesh.endpoint(0).payloadBytes);
  expect(payload.length).toBeGreaterThanOrEqual(200);
  mesh.send(0, 16, Uint8Array.from(payload));
  mesh.advanceBy(6);
  expect(mesh.arrivals).toEqual([{ node: 16, origin: 0, payload }]);
  expect(mesh.reaches(0, 17, 6)).toBe(false);
  expect(mesh.result()).toMatchObject(NO_HARM);
});

describe('tickets', () => {
  test('a reply that nobody asked for installs nothing, even a true one', () => {
    const mesh = new Mesh(chain(2)).until(3);
    mesh.speak(
      1,
      0,
      reply(mesh, 1, 1, [
        [0, 0],
        [1, 0],
      ]),
    );
    mesh.advanceBy(0.1);
    expect([mesh.hop(0, 1), mesh.dropped(0, Drop.Unsolicited)]).toEqual([NONE, 1]);
  });

  test('a recorded reply does not answer the same request id after a reboot', () => {
    const mesh = new Mesh(chain(3)).until(3);
    mesh.reaches(0, 2);
    const recorded = untagged(attestations(mesh, 1)[0].bytes);
    mesh.intercept(2, () => false);
    mesh.reboot(0);
    mesh.advanceBy(4);
    mesh.reaches(0, 2, 0.1);
    const asked = mesh.frames(MessageType.Request, 0, 6)[0].bytes;
    expect(read32(asked, aodv.REQUEST_ID_AT)).toBe(read32(recorded, discovery.ATTESTED_REQUEST_AT));
    mesh.speak(1, 0, recorded);
    mesh.advanceBy(0.1);
    expect([mesh.hop(0, 2), mesh.dropped(0, Drop.Unsolicited)]).toEqual([NONE, 1]);
  });

  test("an insider cannot use up a request's ticket by answering it in its own name", () => {
    const mesh = new Mesh(paths([0, 1, 2, 3], [1, 4])).until(3);
    mesh.listen(4, (message) => {
      if (isRequest(message))
        mesh.speak(4, 1, reply(mesh, 4, read32(message, aodv.REQUEST_ID_AT), [...entriesOf(message), [4, 0]]));
    });
    expect(mesh.reaches(0, 3, 20)).toBe(true);
    expect(attestations(mesh, 4)).not.toEqual([]);
  });
});
