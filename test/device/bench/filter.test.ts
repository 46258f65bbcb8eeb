import { expect, test } from 'vitest';
import { EspruinoText } from '../../../firmware/espruino/text.js';
import { FILTER_LAPSE_SECONDS } from '../../../firmware/shared/bench-limits.js';
import { LinkBench } from '../../../firmware/shared/bench.js';
import type { Device } from '../../../firmware/shared/device.js';
import { NONE } from '../../../src/core/node-id.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import type { Bytes } from '../../../src/platform/contract.js';

class NodeText extends EspruinoText {
  override textOf = (bytes: Bytes, from: number, to: number) =>
    Buffer.from(bytes as Uint8Array).toString('latin1', from, to);
  override putText = (to: Bytes, text: string) => (to as Uint8Array).set(Buffer.from(text, 'latin1'));
}

const [MUTUAL, ONE_WAY, FAR] = ['bbbbb1', 'bbbbb2', 'bbbbb3'].map((address) => Buffer.from(address));
const EVERYONE = Buffer.alloc(6, 0xff);
const FRAME = Buffer.alloc(40, 1);

function setUp() {
  const bench = new LinkBench();
  const printed: string[] = [];
  const aired: Buffer[] = [];
  const second = () => bench.passSecond();
  const device: Pick<Device, 'print'> = {
    print: (line) => void printed.push(line),
  };
  bench.driver = {
    send(_, __, frame, length) {
      aired.push(Buffer.from((frame as Uint8Array).slice(0, length)));
      return RadioStatus.Accepted;
    },
    addPeer: () => true,
    removePeer() {},
    restart() {},
  };
  bench.attach(device as Device, new NodeText());
  const heard = () => [MUTUAL, ONE_WAY, FAR].map((source) => bench.admits(source, FRAME, FRAME.length));
  const wait = (seconds: number) => Array.from({ length: seconds }, second);
  return { bench, printed, aired, heard, wait };
}

test('starts deaf, hears only its links, and lapses unless it is renewed', () => {
  const { bench, heard, wait } = setUp();
  expect(heard()).toEqual([false, false, false]);
  wait(FILTER_LAPSE_SECONDS - 1);
  bench.answer('links 1 bbbbb1bbbbb2');
  wait(FILTER_LAPSE_SECONDS - 1);
  expect(heard()).toEqual([true, true, false]);
  wait(1);
  expect(heard()).toEqual([true, true, true]);
});

test('takes back the acknowledgement of a unicast with no link both ways, and hides that of a call', () => {
  const { bench } = setUp();
  bench.answer('links 1 bbbbb1bbbbb2');
  bench.answer('call 3');
  for (const to of [MUTUAL, ONE_WAY, FAR, EVERYONE, MUTUAL]) bench.send(to, 0, FRAME, FRAME.length);
  expect([true, true, true, true, true, false].map((given) => bench.verdict(given))).toEqual([NONE, 1, 0, 0, 1, 0]);
});

test('reports a call with the address that it came from, and keeps it from the node', () => {
  const { bench, aired, printed } = setUp();
  bench.answer('lift');
  bench.answer('call 3');
  expect(bench.admits(FAR, aired[0], aired[0].length)).toBe(false);
  expect(printed).toEqual(['! call from=3 address=bbbbb3']);
});

test('reports frames only when asked, and counts those that the serial port has no room for', () => {
  const { bench, printed } = setUp();
  bench.send(EVERYONE, 0, FRAME, FRAME.length);
  expect(printed).toEqual([]);
  bench.answer('frames');
  for (let i = 0; i < 100; i++) bench.send(EVERYONE, 0, FRAME, FRAME.length);
  expect(printed.join('\r\n').length).toBeLessThan(115_200 / 10);
  expect(bench.answer('status')).toContain(`frames=101 bytes=4040 skipped=${100 - printed.length}`);
});

test.each(['', 'links', 'links 1', 'links 0 short', 'links 999999999 bbbbb1', `links 0 ${'b'.repeat(126)}`, 'call x'])(
  'refuses "%s" and keeps its links',
  (order) => {
    const { bench, heard } = setUp();
    bench.answer('links 0 bbbbb3');
    expect(bench.answer(order)).toBe('error code=bad-argument');
    expect(heard()).toEqual([false, false, true]);
  },
);
