/** The authenticated link: who sent a frame, whether it is fresh, and where its sender is. */
import { describe, expect, test } from 'vitest';
import { COUNTER_LIMIT, HELLO_GAP_MS, SECOND_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { NodeEvent, Trust } from '../../../src/core/outcomes.js';
import { COUNTER_AT, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { HELLO_BOOT_AT } from '../../../src/core/wire/link.js';
import { read32 } from '../../../src/platform/memory.js';
import { BenchNode } from '../../support/bench-node.js';
import { Mesh, NO_HARM, chain, paths, range, star, untagged } from '../../support/mesh.js';
import { benchLine, request, run } from './forge.js';

const ELSEWHERE = 0x02aa_bbcc_ddee;
const hellos = (mesh: Mesh, node: number) =>
  mesh.frames(MessageType.Reply, node).filter((frame) => frame.receiver === BROADCAST);
const bootsAired = (mesh: Mesh, node: number) => [
  ...new Set(hellos(mesh, node).map(({ bytes }) => read32(bytes, HELLO_BOOT_AT))),
];

describe('strangers', () => {
  test('two members become neighbours within a second, and then shake hands no more', () => {
    const mesh = new Mesh(chain(2)).until(1);
    expect([mesh.knows(0, 1), mesh.knows(1, 0)]).toEqual([true, true]);
    expect(mesh.until(20).frames(MessageType.Handshake, undefined, 2)).toEqual([]);
  });

  test('a link that works one way makes no neighbour at either end', () => {
    const mesh = new Mesh({ ...paths([0], [1]), oneWay: [[0, 1]] }).until(10);
    expect(mesh.events).toEqual([]);
  });

  test("another network's HELLO earns nothing", () => {
    const line = [new BenchNode('levee'), new BenchNode('levee', { id: 1, master: new Uint8Array(32) })];
    run(line, 3000);
    expect(line[0].events).toEqual([]);
    expect(Object.keys(line[0].drops())).toEqual(['Forged']);
  });

  test('however many call, they get a bounded number of HELLOs and no session', () => {
    const node = new BenchNode('levee');
    const calls = range(60, 1).map((id) => new BenchNode('levee', { id }).sent[0].bytes);
    node.sent = [];
    for (const i of range(1000)) {
      node.receive(1 + (i % 60), calls[i % 60]);
      node.advance(5);
    }
    expect(node.sent.length).toBeGreaterThan(5);
    expect(node.sent.length).toBeLessThanOrEqual((5 * SECOND_MS) / HELLO_GAP_MS);
    expect(node.events).toEqual([]);
  });

  test('one that never completes a handshake is sent two a second', () => {
    const mesh = new Mesh(chain(2)).until(0.01);
    mesh.intercept(1, (message) => message[TYPE_AT] !== MessageType.Handshake);
    const hello = untagged(hellos(mesh.until(2), 1)[0].bytes);
    for (let i = 0; i < 250; i++) {
      mesh.stacks[1].sessions.challenge(0);
      mesh.speak(1, BROADCAST, hello);
      mesh.advanceBy(0.02);
    }
    expect(mesh.knows(0, 1)).toBe(false);
    expect(mesh.frames(MessageType.Handshake, 0, 2).length).toBeGreaterThan(5);
    expect(mesh.frames(MessageType.Handshake, 0, 2).length).toBeLessThanOrEqual(4 + 2 * 5);
  });
});

describe('tags', () => {
  test('a change to any byte of a unicast frame is refused, and does not move the replay window', () => {
    const line = benchLine(2);
    line[0].send(1, 1);
    run(line, 500);
    line[0].send(1, 2);
    const { bytes } = line[0].take()[0];
    for (const at of range(bytes.length))
      line[1].receive(
        0,
        bytes.map((byte, i) => (i === at ? byte ^ 1 : byte)),
      );
    expect(line[1].delivered).toHaveLength(1);
    line[1].receive(0, bytes);
    expect(line[1].delivered).toHaveLength(2);
  });

  test('a broadcast with more tags than fit goes in two frames, and reaches every neighbour', () => {
    const mesh = new Mesh(star(40)).until(30);
    expect(mesh.stacks[0].neighbours.count).toBe(40);
    const heard = new Set<number>();
    for (const leaf of range(40, 1))
      mesh.listen(leaf, (message) => void (message[TYPE_AT] === MessageType.Request && heard.add(leaf)));
    for (const id of range(3)) mesh.speak(0, BROADCAST, request(mesh, 0, 50, id));
    mesh.advanceBy(0.5);
    expect(mesh.frames(MessageType.Request, 0)).toHaveLength(6);
    expect(heard.size).toBe(40);
  });
});

describe('a recording of everything that a neighbour sent', () => {
  test.each<[string, number, (mesh: Mesh) => void]>([
    ['at once', 1, () => {}],
    ['a minute later', 1, (mesh) => mesh.advanceBy(60)],
    ['to another of its neighbours', 2, () => {}],
    ['to a node that has never met it', 3, () => {}],
    ['after it reboots', 1, (mesh) => (mesh.reboot(0), mesh.advanceBy(4))],
    ['after the receiver reboots', 1, (mesh) => (mesh.reboot(1), mesh.advanceBy(4))],
    [
      'while it is off, to a receiver that has rebooted',
      1,
      (mesh) => (mesh.switchOff(0), mesh.reboot(1), mesh.advanceBy(1.3)),
    ],
  ])('is refused %s', (_, victim, meanwhile) => {
    const mesh = new Mesh(paths([1, 0, 2, 3])).until(3);
    expect(mesh.reaches(0, 1, 0.5)).toBe(true);
    const recording = mesh.air.filter((frame) => frame.transmitter === 0);
    meanwhile(mesh);
    let accepted = 0;
    const events = mesh.events.length;
    mesh.listen(victim, () => accepted++);
    for (const { source, bytes } of recording) mesh.inject(victim, source, bytes);
    expect([accepted, mesh.events.length]).toEqual([0, events]);
    mesh.switchOn(0);
    mesh.advanceBy(3);
    expect(mesh.reaches(0, victim, 10)).toBe(true);
    expect(mesh.result()).toMatchObject(NO_HARM);
  });
});

describe('an honest node at its full rate of requests', () => {
  const seek = (node: BenchNode) => range(16, 20).forEach((absent) => node.send(absent, 1));

  test('is not downgraded when they are hoarded and released in a burst', () => {
    const [sender, judge] = benchLine(2);
    seek(sender);
    for (const holdMs of [1900, 1900, 4000]) {
      sender.advance(holdMs);
      judge.advance(holdMs);
      const hoard = sender.take('rreq');
      expect(hoard.length).toBeGreaterThan(10);
      for (const { bytes } of hoard) judge.receive(0, bytes);
    }
    expect(judge.drops().Replayed).toBeGreaterThan(0);
    expect(judge.notified(NodeEvent.TrustChanged)).toEqual([]);
  });

  test('is not downgraded when acknowledgements are lost, so that its requests arrive twice', () => {
    const line = benchLine(2);
    line[0].deaf.add(1);
    seek(line[0]);
    run(line, 8000);
    expect(line[1].notified(NodeEvent.TrustChanged)).toEqual([]);
  });
});

describe('a flooder whose clock lies', () => {
  test.each([
    ['runs fast', 125],
    ['stands nearly still', -11],
  ])('gets no more relayed when it %s', (_, gainMs) => {
    const mesh = new Mesh(chain(3)).until(3);
    for (const id of range(800)) {
      mesh.stacks[0].sessions['epochMs'] -= gainMs;
      mesh.speak(0, 1, request(mesh, 0, 40, id));
      mesh.advanceBy(0.0125);
    }
    const counters = mesh.frames(MessageType.Request, 0).map(({ bytes }) => read32(bytes, COUNTER_AT));
    expect(Math.abs(counters[799] - counters[0] - 10000)).toBeGreaterThan(8000);
    expect(mesh.frames(MessageType.Request, 1).length).toBeLessThanOrEqual(16 + 2 * 10);
    expect(mesh.endpoint(2).trust(1)).toBe(Trust.Normal);
  });
});

describe('addresses', () => {
  test('fresh frames repeated from another address do not move a neighbour', () => {
    const mesh = new Mesh(chain(2)).until(3);
    for (let i = 0; i < 50; i++) {
      const since = mesh.air.length;
      mesh.advanceBy(0.2);
      for (const frame of mesh.air.slice(since)) if (frame.transmitter === 1) mesh.inject(0, ELSEWHERE, frame.bytes);
    }
    expect(mesh.reaches(0, 1)).toBe(true);
    expect(mesh.air.filter((frame) => frame.receiver === NONE)).toEqual([]);
  });

  test('an address stolen during the handshake is put right once the real one is heard', () => {
    const line = range(2).map((id) => new BenchNode('levee', { id }));
    for (let ms = 0; ms < 2000; ms += 10) {
      for (const node of line) node.advance(10);
      for (const { bytes } of line[0].sent.splice(0)) line[1].receive(0, bytes);
      for (const { bytes } of line[1].sent.splice(0)) line[0].receive(9, bytes);
    }
    line[0].send(1, 7);
    expect(line[0].take('rreq').map(({ to }) => to)).toEqual([9]);
    run(line, 8000);
    expect(line[1].delivered).toEqual([{ origin: 0, payload: [7] }]);
  });
});

describe('the boot count', () => {
  test.each(['short', 'garbled', 'missing'] as const)('never repeats after power cuts that leave it %s', (damage) => {
    const mesh = new Mesh(chain(2)).until(3);
    for (const cuts of [1, 2, 1]) {
      mesh.reboot(0);
      for (let cut = 0; cut < cuts; cut++) {
        mesh.cutPowerInNextWrite(0, damage);
        mesh.advanceBy(cut === 0 ? 1.5 : 1);
        expect(mesh.isOn(0)).toBe(false);
      }
      mesh.advanceBy(3);
      expect(mesh.reaches(0, 1)).toBe(true);
    }
    expect(bootsAired(mesh, 0)).toEqual([1, 2, 3, 4]);
  });

  test('costs one write a boot, whatever the traffic', () => {
    const mesh = new Mesh(chain(2)).until(3);
    for (let i = 0; i < 100; i++) mesh.reaches(0, 1, 0.2);
    expect(mesh.flashWrites(0)).toBe(1);
  });

  test('keeps a node silent for as long as its flash refuses it', () => {
    let refusing = true;
    const mesh = new Mesh(chain(2), {
      host: (id, { storage }) => ({
        storage: {
          read: (...all) => storage.read(...all),
          write: (...all) => !(refusing && id === 0) && storage.write(...all),
        },
      }),
    }).until(3);
    expect(mesh.reaches(0, 1, 5)).toBe(false);
    expect(mesh.air.filter((frame) => frame.transmitter === 0)).toEqual([]);
    refusing = false;
    expect(mesh.reaches(0, 1, 5)).toBe(true);
  });

  test('moves on after 23 days, before the counter can overflow', () => {
    const line = benchLine(3);
    for (const node of line) node.nowMs = COUNTER_LIMIT - 20_000;
    run(line, 10_000);
    line[0].send(2, 1);
    run(line, 2000);
    line[0].send(2, 2);
    const recorded = line[0].sent[0].bytes;
    run(line, 15_000);
    line[0].advance(1000);
    const hello = line[0].take('hello')[0].bytes;
    expect(read32(hello, HELLO_BOOT_AT)).toBe(2);
    expect(read32(hello, COUNTER_AT)).toBeLessThan(15_000);
    for (const node of line.slice(1)) node.advance(1000);
    line[1].sent = [];
    line[1].receive(0, recorded);
    expect(line[1].sent).toEqual([]);
    line[0].send(2, 3);
    run(line, 3000);
    expect(line[2].delivered.map(({ payload }) => payload[0])).toEqual([1, 2, 3]);
    line[0].sent = [];
    line[0].reboot();
    expect(read32(line[0].take('hello')[0].bytes, HELLO_BOOT_AT)).toBe(3);
  });
});
