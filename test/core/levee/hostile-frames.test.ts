/** An insider's junk under valid tags, fed to nodes whose columns are as strict as Lua's. */
import { expect, test } from 'vitest';
import { BROADCAST } from '../../../src/core/node-id.js';
import { Drop, SendOption } from '../../../src/core/outcomes.js';
import type { LeveeStack } from '../../../src/core/stacks/levee.js';
import { HOP_LIMIT_AT, MESSAGE_AT, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { Random } from '../../../src/sim/random.js';
import { Mesh, flow, paths, range, untagged } from '../../support/mesh.js';
import { checkIntegers, makeStrict, measuring, strict } from '../../support/strict.js';

const INSIDER = 4;
const SEEDS = Number(process.env.LEVEE_SEEDS ?? 3);
const TYPES = Object.values(MessageType).filter((type) => typeof type === 'number');
const EDGES = [0, 1, 2, 3, 4, 5, 15, 16, 17, 63, 64, 127, 128, 254, 255];

function forbidSpinning({ link, node }: LeveeStack) {
  const tick = link.tick.bind(link);
  let ticks = 0;
  let lastMs = 0;
  link.tick = () => {
    ticks = node.nowMs === lastMs ? ticks + 1 : 0;
    lastMs = node.nowMs;
    if (ticks > node.profile.parkedFrames + 4) throw new Error(`Node ${node.id} spins`);
    tick();
  };
}

test('the strict columns refuse what Lua would', () => {
  const bytes = strict(new Uint8Array(4), 'bytes');
  for (const at of [-1, 4, 0.5, NaN]) expect(() => bytes[at]).toThrow('outside');
  for (const value of [-1, 256, 0.5, NaN]) expect(() => (bytes[0] = value)).toThrow('cannot hold');
  expect(() => (strict(new Int32Array(1), 'ints')[0] = 2 ** 31)).toThrow('cannot hold');
  expect(() => bytes.indexOf(0, 5)).toThrow('outside');
  expect(() => (makeStrict({ slotBytes: 8, bytes: new Uint8Array(1) }).bytes[0] = 9)).toThrow('cannot hold');
  expect(() => checkIntegers({ part: { sum: 2 ** 31 } })).toThrow('cannot hold');
});

test.each(range(SEEDS, 1))('no frame crashes a node or makes it spin (seed %i)', (seed) => {
  const random = new Random(seed, 'junk');
  const pick = <T>(all: T[]) => all[random.below(all.length)];
  const byte = () => (random.below(3) === 0 ? random.below(256) : pick(EDGES));
  let hostile = true;
  const spoil = (frame: Bytes, from: number, to: number) => {
    if (to > from) frame[from + random.below(to - from)] = byte();
  };
  const ends = [
    [0, 3],
    [3, 0],
    [INSIDER, 2],
    [2, INSIDER],
    [1, INSIDER],
  ];
  const mesh = new Mesh(paths([0, 1, 2, 3], [0, INSIDER, 3], [1, INSIDER]), {
    seed,
    clockStartMs: 2 ** 31 - 8000,
    tables: {
      capacity: 16,
      queueFrames: 8,
      parkedFrames: 8,
      recentRequests: 16,
      trailFrames: 32,
      flows: 2,
      outgoingFragments: 7,
      reassemblies: 2,
    },
    flows: ends.map(([from, to]) => flow(from, to, { perSecond: 3 })),
    host: (id, host) => (id === INSIDER ? {} : { radio: measuring(host.radio) }),
    onBoot: (stack) => {
      if (stack.node.id === INSIDER) return;
      makeStrict(stack);
      forbidSpinning(stack);
    },
  }).until(2);

  // Its own router would take the junk that fails to leave for its own well-formed data.
  mesh.stacks[INSIDER].router.sendFailed = () => {};
  // Spoiling a message just before any tag is made gets it past the inner tags too.
  const { keys } = mesh.stacks[INSIDER].node;
  const sign = keys.sign.bind(keys);
  keys.sign = (peer, label, context, frame, from, to, tagAt) => {
    if (hostile && random.below(8) === 0) spoil(frame, Math.max(from, MESSAGE_AT + 1), to);
    sign(peer, label, context, frame, from, to, tagAt);
  };

  for (let step = 0; step < 2000; step++) {
    const type = pick(TYPES);
    const model = mesh.air.slice(-200).findLast((frame) => frame.bytes[TYPE_AT] === type && random.below(2) === 0);
    const original = model === undefined ? [] : untagged(model.bytes);
    const resized = model === undefined || random.below(4) === 0;
    const length = resized ? MESSAGE_AT + 1 + random.below(pick([32, 234])) : original.length;
    const message = Uint8Array.from({ length }, (_, at) => original[at] ?? byte());
    for (let edits = random.below(4); edits > 0; edits--) spoil(message, HOP_LIMIT_AT, length);
    message[TYPE_AT] = random.below(20) === 0 ? byte() : type;
    mesh.speak(INSIDER, pick([0, 1, 3, BROADCAST]), message);
    if (step % 50 === 0)
      mesh.send(pick([0, 1]), pick([3, INSIDER, 9]), new Uint8Array(byte() % 210), SendOption.Copies);
    if (step % 500 === 499) mesh.reboot(pick([1, 2]));
    mesh.advanceBy(0.01);
  }

  // These are counted only past the link.
  for (const reason of [Drop.Unsolicited, Drop.UnknownType]) expect(mesh.dropped(0, reason)).toBeGreaterThan(10);
  hostile = false;
  mesh.switchOff(INSIDER);
  mesh.advanceBy(15);
  const before = mesh.result().flows[0].delivered;
  expect(mesh.until(mesh.nowSeconds + 10).result().flows[0].delivered - before).toBeGreaterThan(20);
  expect(mesh.result().duplicates).toBe(0);
});
