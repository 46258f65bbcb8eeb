/** The `rogue` command and its timer, on one node in virtual time. */
import { expect, test } from 'vitest';
import { EspruinoText } from '../../../firmware/espruino/text.js';
import { ConsoleOrders, RogueConsole } from '../../../firmware/rogue/console.js';
import { PlainRadio } from '../../../firmware/rogue/radio.js';
import { TimedRogue } from '../../../firmware/rogue/timed-rogue.js';
import type { Firmware } from '../../../firmware/shared/firmware.js';
import { OpenDialect } from '../../../src/attacks/dialects/open-dialect.js';
import { RequestFlood } from '../../../src/attacks/floods/request-floods.js';
import { Hearsay } from '../../../src/attacks/rogue/hearsay.js';
import { Kit } from '../../../src/attacks/rogue/kit.js';
import { Tap } from '../../../src/attacks/rogue/tap.js';
import { NodeState } from '../../../src/core/node-state.js';
import { AodvStack } from '../../../src/core/stacks/aodv.js';
import { SENDER_AT } from '../../../src/core/wire/frame.js';
import { BenchNode } from '../../support/bench-node.js';

function setUp(clockStartMs = 0) {
  const printed: string[] = [];
  const device = { print: (line: string) => void printed.push(line), nowMs: (): number => node.clockMs };
  let commands!: RogueConsole;
  let heard!: Hearsay;
  const node: BenchNode = new BenchNode(
    (id, profile, host, nowMs) => {
      const [orders, radio] = [new ConsoleOrders(true, profile.capacity), new PlainRadio()];
      const state = new NodeState(id, profile, host, nowMs);
      heard = new Hearsay(state, orders);
      const tap = new Tap(host, radio, heard.addresses);
      const stack = new AodvStack(state, tap);
      const kit = new Kit(stack, new OpenDialect(stack, heard, undefined), heard, tap, radio);
      const rogue = new TimedRogue(kit, new RequestFlood(kit), radio, device);
      const firmware = { id, device, text: new EspruinoText(), arm: () => node.advance(0) };
      commands = new RogueConsole(rogue, orders, heard, firmware as unknown as Firmware);
      return rogue;
    },
    { clockStartMs },
  );
  const framesIn = (ms: number) => (node.advance(ms), node.take().length);
  return { node, heard, printed, framesIn, type: (rest: string) => commands.answer('rogue', rest) };
}

test.each([0, 2 ** 31 - 7000])('it is idle, keeps to its rate, and stops on time, from the clock %i', (clock) => {
  const { printed, framesIn, type } = setUp(clock);
  expect(framesIn(5300)).toBe(0);
  expect(type('start 3 60 5')).toBe('ok');
  expect(type('status')).toBe('ok attacking=1 remaining=3 rate=60 population=5 target=- partner=-');
  for (const ms of [1000, 1000, 999]) {
    const frames = framesIn(ms);
    expect(frames).toBeGreaterThan(55);
    expect(frames).toBeLessThanOrEqual(60);
  }
  expect(printed).toEqual(['! rogue-started seconds=3']);
  expect(framesIn(1)).toBe(0);
  expect(printed[1]).toBe('! rogue-stopped reason=time');
  expect(framesIn(10_000)).toBe(0);
  expect(type('status')).toBe('ok attacking=0');
});

test('it stops when told, takes no second start, and starts again under new orders', () => {
  const { printed, framesIn, type } = setUp();
  expect(type('stop')).toBe('ok');
  expect(type('start 600 100 5 - 2')).toBe('ok');
  expect(type('start 1 1 5')).toBe('error code=attacking');
  expect(framesIn(1000)).toBeGreaterThan(90);
  expect(type('stop')).toBe('ok');
  expect(framesIn(2000)).toBe(0);
  expect(printed).toEqual(['! rogue-started seconds=600', '! rogue-stopped reason=command']);
  type('start 10 5 5');
  expect(framesIn(999)).toBeLessThanOrEqual(5);
});

test('a neighbour is no victim while it is the partner', () => {
  const { node, heard, type } = setUp();
  const other = setUp();
  other.type('start 1 10 5');
  other.node.advance(200);
  const frame = other.node.take()[0].bytes;
  frame[SENDER_AT + 1] = 2;
  node.receive(2, frame);
  expect(heard.isNeighbour(2)).toBe(true);
  type('start 1 1 5 - 2');
  expect(heard.isNeighbour(2)).toBe(false);
  type('stop');
  type('start 1 1 5');
  expect(heard.isNeighbour(2)).toBe(true);
});

test.each([
  ['', 'bad-argument'],
  ['begin 1 1 5', 'bad-argument'],
  ['start', 'bad-seconds most=600'],
  ['start 0 1 5', 'bad-seconds most=600'],
  ['start 601 1 5', 'bad-seconds most=600'],
  ['start 1.5 1 5', 'bad-seconds most=600'],
  ['start 1 0 5', 'bad-rate most=100'],
  ['start 1 101 5', 'bad-rate most=100'],
  ['start 1 1', 'bad-population most=64'],
  ['start 1 1 65', 'bad-population most=64'],
  ['start 1 1 5 5', 'bad-target'],
  ['start 1 1 5 0', 'bad-target'],
  ['start 1 1 5 -1', 'bad-target'],
  ['start 1 1 5 - 64', 'bad-partner'],
  ['start 1 1 5 - - 1', 'bad-argument'],
])('"rogue %s" is refused, and starts nothing', (rest, code) => {
  const { printed, framesIn, type } = setUp();
  expect(type(rest)).toBe(`error code=${code}`);
  expect([framesIn(2000), printed]).toEqual([0, []]);
});
