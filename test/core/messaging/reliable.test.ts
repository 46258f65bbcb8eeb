import { describe, expect, test } from 'vitest';
import { FRAGMENT_BYTES, MESSAGE_BYTES } from '../../../src/core/limits.js';
import { Drop, SendOption } from '../../../src/core/outcomes.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import { DATA_FLAGS_AT, SEALED_PAYLOAD_AT, TRANSFER_FLAG } from '../../../src/core/wire/data.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { FRAGMENT_AT, KIND_AT, Kind, PLACE_AT, RECEIVER_BOOT_AT } from '../../../src/core/wire/transfer.js';
import { Random } from '../../../src/sim/random.js';
import { runScenario } from '../../../src/sim/run.js';
import { Simulation } from '../../../src/sim/simulation.js';
import { BOARDS, interpretedTables } from '../../../boards/index.js';
import { scenario } from '../../sim/puppet.js';
import { Mesh, NO_HARM, attacker, chain, flow, paths, range, star } from '../../support/mesh.js';
import { Recorder, numbered } from './support.js';

const DELIVERED = [{ status: 'delivered' }];
const tables = interpretedTables(BOARDS['esp32-espruino'], 'espnow');

function start(layout = chain(4)) {
  const mesh = new Mesh(layout, { tables }).until(4);
  return { mesh, apps: new Recorder(mesh) };
}

const kindOf = (frame: Uint8Array) =>
  frame[TYPE_AT] === MessageType.SealedData && frame[DATA_FLAGS_AT] & TRANSFER_FLAG
    ? frame[SEALED_PAYLOAD_AT + KIND_AT]
    : undefined;

test.each(Object.keys(STACKS))('under %s, messages of every size arrive whole, once and in order', (stack) => {
  const simulation = new Simulation(scenario(chain(4), { stack }));
  const apps = new Recorder(simulation);
  simulation.advanceTo(4);
  const sizes = [0, 1, FRAGMENT_BYTES, FRAGMENT_BYTES + 1, 2 * FRAGMENT_BYTES, MESSAGE_BYTES];
  const posts = sizes.map((size) =>
    apps.post(
      0,
      3,
      Uint8Array.from(range(size), (i) => i * 7 + size),
    ),
  );
  simulation.advanceBy(10);
  expect(posts.map(({ outcomes }) => outcomes)).toEqual(sizes.map(() => DELIVERED));
  expect(apps.inboxes[3].map(({ bytes }) => bytes)).toEqual(posts.map(({ data }) => data));
  expect(apps.inboxes[3][0]).toMatchObject({ from: 0, claimed: stack !== 'levee', broadcast: false });
});

test.for([
  ['ideal', 1],
  ['ideal', 2],
  ['slow', 3],
] as const)('1 KB every two seconds crosses four hops that lose a quarter, on %s', ([cpu, seed]) => {
  const base = scenario({ kind: 'line', nodes: 5, spacingMetres: 200 }, { stack: 'levee', seconds: 440, cpu, seed });
  const flows = [flow(0, 4, { perSecond: 0.5, bytes: 1024, reliable: true, startSeconds: 10, stopSeconds: 410 })];
  const result = runScenario({ ...base, radio: { ...base.radio, loss: 0.25 }, flows });
  expect(result).toMatchObject({ ...NO_HARM, sent: 200 });
  expect(result.delivered).toBeGreaterThanOrEqual(198);
});

test('fault 9: a frame that a radio acknowledged and a node then lost is not reported delivered', () => {
  const { mesh, apps } = start();
  expect(mesh.reaches(0, 3)).toBe(true);
  mesh.intercept(2, (frame) => kindOf(frame) === undefined || kindOf(frame)! > Kind.Asking);
  const post = apps.post(0, 3, 'lost');
  mesh.advanceBy(50);
  expect(post.outcomes).toEqual([{ status: 'unknown', reason: 'unacknowledged' }]);
  expect(apps.copies(3, 'lost')).toBe(0);
});

test.each([5, 1000])('fault 14: with acknowledgements lost, the application gets one copy of %i bytes', (bytes) => {
  const { mesh, apps } = start();
  apps.post(0, 3, 'first');
  mesh.advanceBy(2);
  let lost = 0;
  mesh.intercept(1, (frame) => kindOf(frame) !== Kind.Acknowledgement || ++lost > 4);
  const post = apps.post(0, 3, numbered(1, bytes));
  mesh.advanceBy(30);
  expect([lost > 4, post.outcomes, apps.copies(3, post.data)]).toEqual([true, DELIVERED, 1]);
});

test('a message follows its route when that changes between two fragments', () => {
  const { mesh, apps } = start(paths([0, 1, 4], [0, 2, 3, 4]));
  apps.post(0, 4, 'first');
  mesh.advanceBy(2);
  const post = apps.post(0, 4, numbered(1, 1024));
  mesh.advanceBy(0.07);
  mesh.switchOff(mesh.hop(0, 4));
  mesh.advanceBy(20);
  expect([post.outcomes, apps.copies(4, post.data)]).toEqual([DELIVERED, 1]);
});

describe('a destination that restarts', () => {
  test('after it had the message leaves the outcome unknown, and never gets it again', () => {
    const { mesh, apps } = start();
    apps.post(0, 3, 'first');
    mesh.advanceBy(2);
    mesh.intercept(3, (frame) => kindOf(frame) === undefined);
    const post = apps.post(0, 3, 'once');
    mesh.advanceBy(1);
    mesh.reboot(3);
    mesh.advanceBy(30);
    expect([post.outcomes, apps.copies(3, 'once')]).toEqual([[{ status: 'unknown', reason: 'restarted' }], 1]);
  });

  test('before the message left gets it', () => {
    const { mesh, apps } = start();
    apps.post(0, 3, 'first');
    mesh.advanceBy(2);
    mesh.reboot(3);
    mesh.advanceBy(6);
    const post = apps.post(0, 3, 'second');
    mesh.advanceBy(30);
    expect([post.outcomes, apps.texts(3)]).toEqual([DELIVERED, ['first', 'second']]);
  });
});

test('a sender that restarts numbers its messages afresh, and they are not taken for repeats', () => {
  const { mesh, apps } = start();
  apps.post(0, 3, 'first');
  mesh.advanceBy(2);
  mesh.reboot(0);
  mesh.advanceBy(4);
  const post = apps.post(0, 3, 'second');
  mesh.advanceBy(10);
  expect([post.outcomes, apps.texts(3)]).toEqual([DELIVERED, ['first', 'second']]);
});

test('a message to a board that is off fails, and meanwhile leaves room for the others', () => {
  const { mesh, apps } = start();
  const doomed = range(20).map((i) => apps.post(0, 9, `${i}`));
  expect(doomed.map(({ status }) => status)).toContain('full');
  const other = apps.post(0, 3, 'alive');
  mesh.advanceBy(10);
  expect(other.outcomes).toEqual(DELIVERED);
  mesh.advanceBy(40);
  for (const { status, outcomes } of doomed)
    expect(outcomes).toEqual(status === 'full' ? [] : [{ status: 'failed', reason: 'unreachable' }]);
  expect(apps.post(0, 3, numbered(0, 1024)).status).toBe('accepted');
});

test('a message that the application refuses fails as unwanted', () => {
  const { mesh, apps } = start();
  apps.apis[3].onMessage((message) => message.refuse());
  const post = apps.post(0, 3, numbered(0, 400));
  mesh.advanceBy(5);
  expect(post.outcomes).toEqual([{ status: 'failed', reason: 'unwanted' }]);
});

test('what cannot be sent is refused at once, with the reason', () => {
  const { mesh, apps } = start();
  mesh.revoke(2);
  const statuses = [0, 2, -2, 1.5, NaN, 32].map((to) => apps.post(0, to, '').status);
  expect(new Set(statuses)).toEqual(new Set(['bad-destination']));
  expect(apps.apis[0].send(1, 'é'.repeat(513))).toBe('too-long');
  expect(range(3).map(() => apps.apis[0].send(1, 'é'.repeat(512)))).toEqual(['accepted', 'accepted', 'full']);
});

describe('reassembly space', () => {
  /** The first of six fragments, of a message that is never finished. */
  function startMessage(mesh: Mesh, from: number, number: number) {
    const fragment = Buffer.alloc(FRAGMENT_AT + 1);
    fragment[PLACE_AT] = 0x60;
    fragment.writeInt32BE(number, 2);
    fragment.writeInt32BE(1, RECEIVER_BOOT_AT);
    mesh.stacks[from].router.send(0, fragment, fragment.length, SendOption.Transfer);
  }

  function contest(hoarders: number[]) {
    const { mesh, apps } = start(star(4));
    for (const hoarder of hoarders)
      apps.apis[hoarder].every(100, () => startMessage(mesh, hoarder, mesh.clockMs(hoarder)));
    mesh.advanceBy(1);
    const post = apps.post(4, 0, numbered(0, 1024));
    mesh.advanceBy(1);
    return { mesh, post };
  }

  test('is never all held by one sender', () => {
    const { mesh, post } = contest([1]);
    expect([post.outcomes, mesh.dropped(0, Drop.QueueFull)]).toEqual([DELIVERED, 0]);
  });

  test('is lent for a few seconds only', () => {
    const { mesh, post } = contest([1, 2]);
    expect(post.outcomes).toEqual([]);
    mesh.advanceBy(6);
    expect(post.outcomes).toEqual(DELIVERED);
  });

  test('serves more senders than it has places', () => {
    const { mesh, apps } = start(star(8));
    const posts = range(8, 1).map((leaf) => apps.post(leaf, 0, numbered(leaf, 1024)));
    mesh.advanceBy(30);
    expect(posts.map(({ data, outcomes }) => [outcomes, apps.copies(0, data)])).toEqual(
      posts.map(() => [DELIVERED, 1]),
    );
  });
});

test.each(['tamper', 'replay', 'impersonate', 'grey-hole', 'misdirect', 'false-error'])(
  'with %s, loss and reboots, no outcome is false and no message comes twice',
  (attack) => {
    const layout = { kind: 'grid', columns: 4, rows: 2, spacingMetres: 200 } as const;
    const base = scenario(layout, { stack: 'levee', cpu: 'slow', attackers: [attacker(1, { attack })] });
    const simulation = new Simulation({ ...base, radio: { ...base.radio, loss: 0.2 } });
    const apps = new Recorder(simulation);
    const random = new Random(1, attack);
    const posts = range(150).map((serial) => {
      simulation.advanceBy(0.05 + random.below(1500) / 1000);
      const post = apps.post(0, 3, numbered(serial, 4 + random.below(1000)));
      simulation.advanceBy(random.below(200) / 1000);
      if (random.below(12) === 0) simulation.reboot([0, 2, 3, 3][random.below(4)]);
      return post;
    });
    simulation.advanceBy(60);
    const seen = posts.map(
      ({ data, outcomes }) => `${outcomes.map(({ status }) => status).join()} ${apps.copies(3, data)}`,
    );
    expect(seen.filter((one) => !/^(delivered 1|failed 0|(unknown)? [01])$/.test(one))).toEqual([]);
    // How many arrive swings tenfold with the seed on a processor this slow, and is not what is tested.
    expect(seen).toContain('delivered 1');
    expect(simulation.result()).toMatchObject(NO_HARM);
  },
);
