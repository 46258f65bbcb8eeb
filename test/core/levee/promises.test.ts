/** The eight promises of docs/security.md. */
import { describe, expect, test } from 'vitest';
import { ATTACKS } from '../../../src/attacks/index.js';
import { DATA_HOP_LIMIT } from '../../../src/core/limits.js';
import { NONE } from '../../../src/core/node-id.js';
import { Drop, NodeEvent, Trust } from '../../../src/core/outcomes.js';
import { REQUEST_ID_AT } from '../../../src/core/wire/aodv.js';
import { DATA_ORIGIN_AT } from '../../../src/core/wire/data.js';
import { Label, MessageType, SENDER_AT, TYPE_AT } from '../../../src/core/wire/frame.js';
import { read32, write16 } from '../../../src/platform/memory.js';
import { stationAddress } from '../../../src/sim/radio/address.js';
import type { Attacker } from '../../../src/sim/scenario.js';
import { Mesh, NO_HARM, attacker, chain, flow, paths, range, untagged } from '../../support/mesh.js';
import { entriesOf, reply } from './forge.js';

const ROGUE = 4;

/** A flow along 0-1-2-3, with a rogue that hears the first three. */
function beside(attack: string, more: Partial<Attacker> = {}) {
  return new Mesh(paths([0, 1, 2, 3], [0, ROGUE, 1], [ROGUE, 2]), {
    flows: [flow(0, 3, { startSeconds: 2, perSecond: 4 })],
    attackers: [attacker(ROGUE, { attack, perSecond: 80, startSeconds: 4, ...more })],
  });
}

describe('promise 1: nothing that an outsider makes changes a route or a level, or reaches an application', () => {
  // These make nothing. They carry genuine frames to another place, which can make a link.
  const carriers = ['wormhole', 'silent-wormhole', 'replay'];

  test.each(Object.keys(ATTACKS).filter((attack) => !carriers.includes(attack)))('%s', (attack) => {
    const mesh = beside(attack, { insider: false }).until(4);
    const before = mesh.events.length;
    expect(mesh.until(8).events.slice(before)).toEqual([]);
    expect(mesh.result()).toMatchObject({ ...NO_HARM, delivered: mesh.arrivals.length, deliveryRatio: 1 });
  });
});

describe('promise 2: nobody speaks as another, or gets another blocked', () => {
  test.each(['impersonate', 'framing', 'rreq-flood-spoofed', 'data-flood-spoofed', 'relay-forge'])('%s', (attack) => {
    const mesh = beside(attack).until(12);
    expect(mesh.result().attackFrames).toBeGreaterThan(20);
    expect(mesh.result()).toMatchObject(NO_HARM);
    expect(mesh.events.filter(({ event, subject }) => event === NodeEvent.TrustChanged && subject !== ROGUE)).toEqual(
      [],
    );
  });

  test("an insider's frame is refused under another's name, on the link and end to end", () => {
    const mesh = new Mesh(paths([0, 1, 2])).until(3);
    mesh.reaches(2, 1);
    const own = untagged(mesh.frames(MessageType.SealedData, 2)[0].bytes);
    const renamed = new Uint8Array(own.length + 8);
    renamed.set(own);
    mesh.stacks[2].node.nowMs = mesh.clockMs(2);
    mesh.stacks[2].sessions.seal(renamed, own.length, 1);
    write16(renamed, SENDER_AT, 0);
    mesh.stacks[2].node.keys.sign(1, Label.Link, 1, renamed, 0, own.length, own.length);
    mesh.inject(1, stationAddress(0), renamed);
    expect(mesh.dropped(1, Drop.Forged) + mesh.dropped(1, Drop.Replayed)).toBe(1);
    const forged = mesh.dropped(1, Drop.Forged);
    write16(own, DATA_ORIGIN_AT, 0);
    mesh.speak(2, 1, own);
    expect(mesh.until(6).dropped(1, Drop.Forged)).toBe(forged + 1);
    expect(mesh.arrivals).toHaveLength(1);
  });
});

describe("promise 3: a route to X is installed only on X's own word", () => {
  test.each(['black-hole', 'tamper'])('%s', (attack) => {
    const result = beside(attack, { startSeconds: 1 }).until(12).result();
    expect(result.attackFrames).toBeGreaterThan(0);
    expect(result).toMatchObject(NO_HARM);
  });

  test('a reply that is right in all but the key is refused', () => {
    const mesh = new Mesh(chain(3)).until(3);
    mesh.listen(2, (message) => {
      if (message[TYPE_AT] !== MessageType.Request) return;
      mesh.speak(2, 1, reply(mesh, 2, read32(message, REQUEST_ID_AT), [...entriesOf(message), [2, 0], [9, 0]]));
    });
    mesh.reaches(0, 9);
    expect(mesh.dropped(1, Drop.Forged)).toBeGreaterThan(0);
    expect([mesh.hop(0, 9), mesh.hop(1, 9)]).toEqual([NONE, NONE]);
  });
});

describe('promise 4: a message arrives at most once, unaltered, with its true origin', () => {
  test.each([[[]], [[0]], [[2]], [[0, 2]]])('a relay replays it after reboots of %j', (rebooted: number[]) => {
    const mesh = new Mesh(chain(3)).until(3);
    for (let i = 0; i < 40; i++) mesh.reaches(0, 2, 0.1);
    const recording = mesh.frames(MessageType.SealedData, 1).map(({ bytes }) => untagged(bytes));
    for (const node of rebooted) mesh.reboot(node);
    mesh.advanceBy(4);
    for (const message of recording) {
      mesh.speak(1, 2, message);
      mesh.advanceBy(0.02);
    }
    expect(mesh.dropped(2, Drop.Replayed) + mesh.dropped(2, Drop.Forged)).toBeGreaterThanOrEqual(40);
    expect(mesh.arrivals).toHaveLength(40);
  });

  test('a relay alters each byte in turn', () => {
    const mesh = new Mesh(chain(3)).until(3);
    let held = new Uint8Array();
    mesh.intercept(1, (message) => {
      if (message[TYPE_AT] !== MessageType.SealedData || held.length > 0) return true;
      held = message.slice();
      return false;
    });
    mesh.reaches(0, 2, 0.5);
    for (const at of range(held.length - DATA_ORIGIN_AT, DATA_ORIGIN_AT)) {
      mesh.speak(
        1,
        2,
        held.map((byte, i) => (i === at ? byte ^ 1 : byte)),
      );
      mesh.advanceBy(0.01);
    }
    expect(mesh.arrivals).toEqual([]);
    mesh.speak(1, 2, held);
    expect(mesh.until(6).arrivals).toHaveLength(1);
  });
});

describe('promise 5: no loops among honest nodes, and a hop limit for the rest', () => {
  test.each([1, 2])('nodes move and reboot (seed %i)', (seed) => {
    const layout = {
      kind: 'waypoint',
      nodes: 10,
      widthMetres: 800,
      heightMetres: 300,
      maxSpeed: 30,
      pauseSeconds: 0,
    } as const;
    const mesh = new Mesh(layout, {
      seed,
      flows: range(5, 1).map((from) => flow(from, 0, { perSecond: 2 })),
      events: range(10).map((node) => ({ node, action: 'reboot', atSeconds: 4 + 2.5 * node })),
    }).until(30);
    expect(mesh.events.filter(({ event }) => event === NodeEvent.RouteFound).length).toBeGreaterThan(50);
    expect(mesh.routingLoops()).toEqual([]);
  });

  test('a frame that a relay sends back the way it came dies of its hop limit', () => {
    const mesh = new Mesh(chain(4)).until(3);
    mesh.reaches(0, 3);
    mesh.stacks[2].routes.nextHops[3] = 1;
    mesh.reaches(0, 3, 1);
    expect(mesh.frames(MessageType.SealedData, undefined, 5)).toHaveLength(DATA_HOP_LIMIT + 1);
    expect(mesh.dropped(1, Drop.HopLimit) + mesh.dropped(2, Drop.HopLimit)).toBe(1);
  });
});

describe("promise 6: a flood stops at the flooder's neighbours", () => {
  const flood = (attack: string) =>
    new Mesh(chain(5), { attackers: [attacker(ROGUE, { attack, perSecond: 80, startSeconds: 3 })] }).until(23);

  test('one in its own name is cut off within two seconds', () => {
    const mesh = flood('rreq-flood');
    expect(mesh.result().detectionMs).toBeLessThan(2000);
    expect(mesh.frames(MessageType.Request, 3, 5)).toEqual([]);
  });

  test.each(['rreq-slow', 'relay-forge', 'rreq-flood-spoofed'])('of %s, at most a share is relayed', (attack) => {
    const mesh = flood(attack);
    expect(mesh.result().attackFrames).toBeGreaterThan(150);
    expect(mesh.frames(MessageType.Request, 3, 13).length).toBeLessThanOrEqual((2 + 4) * 10);
  });
});

describe('promise 7: retries find a lasting honest path', () => {
  test.each(['rushing', 'black-hole', 'tamper', 'grey-hole', 'selfish', 'misdirect', 'false-error'])(
    'round %s on the shortest one',
    (attack) => {
      const mesh = new Mesh(paths([0, 1, 2, 3, 5], [0, ROGUE, 3]), {
        flows: [flow(0, 5, { startSeconds: 3, perSecond: 2 })],
        attackers: [attacker(ROGUE, { attack, perSecond: 80, startSeconds: 2 })],
      });
      const before = mesh.until(25).result().delivered;
      expect(mesh.until(35).result().delivered - before).toBeGreaterThanOrEqual(19);
    },
  );
});

describe('promise 8: trust comes back, but not to a revoked node', () => {
  test('a flooder that stops is served again, and can earn a history', () => {
    const mesh = beside('rreq-flood', { stopSeconds: 6 });
    expect(mesh.until(6).endpoint(2).trust(ROGUE)).toBe(Trust.Blocked);
    expect(mesh.until(25).endpoint(2).trust(ROGUE)).toBe(Trust.Normal);
    expect(mesh.reaches(ROGUE, 3, 5)).toBe(true);
    expect(mesh.stacks[2].guard['history'].isHostile(ROGUE)).toBe(false);
  });

  test('a revoked one is not, however well it behaves or often it reboots', () => {
    const mesh = beside('rreq-flood', { stopSeconds: 6 }).until(5);
    mesh.revoke(ROGUE);
    mesh.until(25).reboot(ROGUE);
    expect(mesh.until(30).reaches(ROGUE, 3, 10)).toBe(false);
    expect(range(4).map((node) => mesh.endpoint(node).trust(ROGUE))).toEqual(range(4).fill(Trust.Blocked));
  });
});
