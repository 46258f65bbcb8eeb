import { verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { SIGN_MICROS, VERIFY_MICROS } from '../../src/baselines/limits.js';
import { Drop } from '../../src/core/outcomes.js';
import { HOP_COUNT_AT, REQUEST_END, REQUEST_ORIGINATOR_SEQUENCE_AT } from '../../src/core/wire/aodv.js';
import { MESSAGE_AT, MessageType } from '../../src/core/wire/frame.js';
import { keyPairOf } from '../../src/sim/board/rsa.js';
import { stationAddress } from '../../src/sim/radio/address.js';
import { BESIDE, fight } from '../attacks/arena.js';
import { chain, flow } from '../support/mesh.js';
import { run } from './support.js';

const settings = { stack: 'saodv', flows: [flow(0, 3)] };
/** Node 0's request, as node 1 relayed it. */
const relayed = () =>
  run(chain(4), settings, 2)
    .frames(MessageType.Request)
    .find((frame) => frame.transmitter === 1)!;

test('a request carries its originator’s RSA signature, and fits ESP-NOW', () => {
  const { bytes } = relayed();
  const signatureAt = REQUEST_END + 23;
  const signed = bytes.with(HOP_COUNT_AT, 0).subarray(MESSAGE_AT, signatureAt);
  const signature = bytes.subarray(signatureAt, signatureAt + 128);
  expect(verify('sha256', signed, keyPairOf('node 0').publicKey, signature)).toBe(true);
  expect(verify('sha256', signed, keyPairOf('node 1').publicKey, signature)).toBe(false);
  expect(keyPairOf('node 0').publicKey.asymmetricKeyDetails?.modulusLength).toBe(1024);
  expect(bytes).toHaveLength(203);
});

test.each([
  ['nothing', HOP_COUNT_AT, 1, 0],
  ['a lower hop count', HOP_COUNT_AT, 0, 1],
  ['a later sequence number', REQUEST_ORIGINATOR_SEQUENCE_AT, 9, 1],
])('a relayed request with %s changed', (_, at, value, refused) => {
  const { sim } = run(chain(4), { stack: 'saodv' }, 1);
  sim.inject(2, stationAddress(1), relayed().bytes.with(at, value));
  expect(sim.endpoint(2).drops[Drop.Forged]).toBe(refused);
  expect(sim.endpoint(2).nextHop(0, sim.clockMs(2)) === 1).toBe(refused === 0);
});

test('signing and verifying take their stated time', () => {
  const firstMs = (stack: string) => run(chain(2), { stack, flows: [flow(0, 1)] }, 2).sim.result().firstPacketDelayMs!;
  const cryptoMs = (2 * (SIGN_MICROS + VERIFY_MICROS)) / 1000;
  expect(firstMs('saodv') - firstMs('aodv')).toBeGreaterThan(cryptoMs);
  expect(firstMs('saodv') - firstMs('aodv')).toBeLessThan(cryptoMs + 10);
});

test.each(['black-hole', 'false-error'])('%s harms aodv and not saodv', (attack) => {
  expect(fight(attack, { layout: BESIDE, stack: 'aodv' }).deliveryRatio).toBeLessThan(0.7);
  expect(fight(attack, { layout: BESIDE, stack: 'saodv' })).toMatchObject({ deliveryRatio: 1, forgedAccepted: 0 });
});

test('an insider’s flood is relayed, and an outsider’s is not', () => {
  const relays = (insider: boolean) =>
    fight('rreq-flood', { layout: BESIDE, stack: 'saodv', seconds: 8, rogue: { insider } }).attackFramesRelayed;
  expect(relays(true)).toBeGreaterThan(100);
  expect(relays(false)).toBe(0);
});

test('signed errors mend a broken route', () => {
  const events = [{ atSeconds: 5, node: 2, action: 'off' } as const];
  const layout = { ...chain(5), nodes: 8, links: [...chain(5).links, [0, 5], [5, 6], [6, 7], [7, 3]] } as const;
  const { sim, frames } = run(
    layout,
    { stack: 'saodv', flows: [flow(0, 4, { perSecond: 2, stopSeconds: 19 })], events },
    20,
  );
  expect(frames(MessageType.Error).length).toBeGreaterThan(0);
  expect(sim.result().deliveryRatio).toBeGreaterThan(0.9);
});
