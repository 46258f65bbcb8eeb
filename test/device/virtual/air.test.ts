import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { joinAir } from '../../../tools/device/virtual/air-link.js';
import { BROADCAST_MAC, LOOPBACK } from '../../../tools/device/virtual/contract.js';
import type { Air, AirFrame, FromAir } from '../../../tools/device/virtual/contract.js';
import { openAir } from './desk.js';

const [A, B, C] = ['02:00:00:00:00:0a', '02:00:00:00:00:0b', '02:00:00:00:00:0c'];

async function station(air: Air, mac: string, channel: number, address = mac) {
  const heard: FromAir[] = [];
  const post = joinAir({ airPort: air.port, mac, board: '', without: [] }, (message) => heard.push(message));
  let serial = 0;
  /** Whether the frame was acknowledged. */
  async function send(destination: string, length = 1) {
    const own = ++serial;
    post({ type: 'send', serial: own, destination, data: Buffer.alloc(length).toString('base64') });
    const result = () => heard.find((one) => one.type === 'sent' && one.serial === own);
    await expect.poll(result, { interval: 5, timeout: 20_000 }).toBeDefined();
    return (result() as { acknowledged: boolean }).acknowledged;
  }
  post({ type: 'tune', channel, address });
  // The answer shows that the hub has taken the lines before it.
  await send(mac);
  return { send, post, heard, sources: () => heard.flatMap((one) => (one.type === 'frame' ? [one.source] : [])) };
}

test('a frame reaches those who are in range, on its channel and at its address', async () => {
  const air = await openAir();
  const accessPoint = '06:00:00:00:00:0b';
  const [a, b, c] = [await station(air, A, 1), await station(air, B, 1, accessPoint), await station(air, C, 6)];
  const frames: AirFrame[] = [];
  const untap = air.tap((frame) => frames.push(frame));

  expect([await a.send(accessPoint, 250), await a.send(B), await a.send(C)]).toEqual([true, false, false]);
  expect([await b.send(BROADCAST_MAC), await c.send(BROADCAST_MAC)]).toEqual([true, true]);
  expect(await a.send(accessPoint, 251)).toBe(false);
  expect(frames.map(({ receivers }) => receivers)).toEqual([[B], [], [], [A], []]);
  expect(frames[3]).toMatchObject({ radio: 'espnow', board: B, source: accessPoint, channel: 1 });

  untap();
  air.setLayout((from) => from === A);
  expect([await a.send(accessPoint), await b.send(A)]).toEqual([false, false]);
  expect([a.sources(), b.sources(), c.sources()]).toEqual([[accessPoint], [A, A], []]);
  expect(frames).toHaveLength(5);
});

test('a board is told of held pins when it joins and as they change, and its outputs go with it', async () => {
  const air = await openAir();
  const wires = air.wiresOf(A);
  wires.hold(4, false);
  const [a, b] = [await station(air, A, 1), await station(air, B, 1)];
  wires.hold(6, true);
  a.post({ type: 'drive', pin: 5, high: true });
  await Promise.all([a.send(B), b.send(C)]);
  const holds = ({ heard }: typeof a) => heard.flatMap((one) => (one.type === 'hold' ? [[one.pin, one.high]] : []));
  const held = [
    [4, false],
    [6, true],
  ];
  expect([holds(a), holds(b), wires.lowPins()]).toEqual([held, [], [4]]);
  expect([wires.output(5), wires.output(4), air.wiresOf(B).output(5)]).toEqual([true, undefined, undefined]);

  const restarted = await station(air, A, 1);
  expect([holds(restarted), wires.output(5)]).toEqual([held, undefined]);
  restarted.post({ type: 'drive', pin: 5, high: false });
  await expect.poll(() => wires.output(5)).toBe(false);
  // No chip has this pin, so the hub drops the board.
  restarted.post({ type: 'drive', pin: 99, high: true });
  await expect.poll(() => wires.output(5)).toBeUndefined();
});

test.for(['not JSON', 'null', '{"type":"join","mac":"A"}', `{"type":"tune","channel":1,"address":"${A}"}`])(
  'the hub drops a client that says %s, and serves the next',
  async (line) => {
    const air = await openAir();
    const client = connect(air.port, LOOPBACK).resume();
    client.write(`${line}\n`);
    await once(client, 'close');
    expect(await (await station(air, A, 1)).send(BROADCAST_MAC)).toBe(true);
  },
);
