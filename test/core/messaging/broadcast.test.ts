import { expect, test } from 'vitest';
import { BROADCAST_BYTES, MAX_PATH_HOPS } from '../../../src/core/limits.js';
import { BROADCAST } from '../../../src/core/node-id.js';
import { BROADCAST_NONCE_AT, BROADCAST_ORIGIN_AT, BROADCAST_PAYLOAD_AT } from '../../../src/core/wire/broadcast.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { FairShares } from '../../../src/core/guard/fair-shares.js';
import { RequestLedger } from '../../../src/core/routing/attested/request-ledger.js';
import { Simulation } from '../../../src/sim/simulation.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { Mesh, chain, patched, range } from '../../support/mesh.js';
import { Recorder, numbered } from './support.js';

function forged(origin: number, nonce: number) {
  const frame = Buffer.alloc(BROADCAST_PAYLOAD_AT + 1);
  frame[HOP_LIMIT_AT] = MAX_PATH_HOPS;
  frame[TYPE_AT] = MessageType.Broadcast;
  frame.writeUInt16BE(origin, BROADCAST_ORIGIN_AT);
  frame.writeUInt32BE(nonce, BROADCAST_NONCE_AT);
  return frame;
}

test.for([
  ['ideal', 20, 1],
  ['ideal', BROADCAST_BYTES, 2],
  ['slow', BROADCAST_BYTES, 3],
] as const)('on %s, broadcasts of %i bytes reach 0.99 of the calm yard, once each', ([cpu, bytes, seed]) => {
  const simulation = new Simulation({ ...loadScenario('yard'), attackers: [], cpu, seed });
  const apps = new Recorder(simulation);
  const { nodes } = simulation;
  for (let serial = 0; serial < 2 * nodes; serial++) {
    simulation.advanceTo(10 + serial);
    expect(apps.apis[serial % nodes].broadcast(numbered(serial, bytes))).toBe('accepted');
  }
  simulation.advanceBy(3);
  const heard = apps.inboxes.flatMap((inbox, node) =>
    inbox.filter((one) => one.broadcast).map(({ text }) => `${node} ${text}`),
  );
  expect(new Set(heard).size).toBe(heard.length);
  expect(heard.length / (2 * nodes * (nodes - 1))).toBeGreaterThanOrEqual(0.99);
});

test('a broadcast is marked as claimed, since a relay can give it any origin', () => {
  const mesh = new Mesh(chain(4)).until(4);
  const apps = new Recorder(mesh);
  mesh.speak(1, BROADCAST, forged(0, 1));
  mesh.advanceBy(1);
  expect(apps.inboxes[3]).toMatchObject([{ from: 0, claimed: true, broadcast: true }]);
});

test('a node may broadcast four at once and then one a second', () => {
  const mesh = new Mesh(chain(3)).until(4);
  const apps = new Recorder(mesh);
  const say = () => apps.apis[0].broadcast('same');
  expect(apps.apis[0].broadcast('x'.repeat(BROADCAST_BYTES + 1))).toBe('too-long');
  expect(range(5).map(say)).toEqual(['accepted', 'accepted', 'accepted', 'accepted', 'rate-limited']);
  mesh.advanceBy(1.1);
  expect([say(), say()]).toEqual(['accepted', 'rate-limited']);
  mesh.advanceBy(1);
  expect([apps.copies(0, 'same'), apps.copies(2, 'same')]).toEqual([0, 5]);
});

test('a flood of broadcasts stops at the flooder’s neighbour, whatever origins it gives', () => {
  const relayed = () => {
    const mesh = new Mesh(chain(3)).until(4);
    for (const i of range(500)) mesh.until(4 + i / 50).speak(0, BROADCAST, forged(i % 2 === 0 ? 0 : 3 + (i % 50), i));
    return mesh.frames(MessageType.Broadcast, 1).length;
  };
  expect(relayed()).toBeLessThan(100);
  expect(patched(FairShares.prototype, 'admitBroadcast', () => true, relayed)).toBeGreaterThan(400);
});

test('fault 15: in a dense mesh that remembers nothing, a broadcast still ends', () => {
  patched(
    RequestLedger.prototype,
    'has',
    () => false,
    () => {
      const mesh = new Mesh({ kind: 'grid', columns: 4, rows: 3, spacingMetres: 20 }).until(6);
      mesh.send(0, BROADCAST, Buffer.from('hello'));
      mesh.until(40);
      expect(mesh.frames(MessageType.Broadcast).length).toBeGreaterThan(50);
      expect(mesh.frames(MessageType.Broadcast, undefined, 20)).toEqual([]);
    },
  );
});
