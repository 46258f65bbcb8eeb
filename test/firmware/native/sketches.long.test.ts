import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { macOfNode } from '../../../tools/device/virtual/addresses.js';
import { RESET_EXIT_CODE } from '../../../tools/device/virtual/contract.js';
import { PORT_FOLDER } from '../../../tools/image/native.js';
import { compile, openMesh, until } from './sketch-boards.js';

const SLOW = { timeout: 90_000 };
const programs = new Map<string, string>();

function programOf(name: string, context: TestContext) {
  const isExample = !name.includes('.');
  const path = isExample
    ? join(PORT_FOLDER, 'examples', name, `${name}.ino`)
    : join(import.meta.dirname, 'sketches', name);
  if (!programs.has(name)) programs.set(name, compile(path, context));
  return programs.get(name)!;
}

/** A relay as node 0, and the sketch as node 1, once they have a route. */
async function pair(sketch: string, context: TestContext) {
  const [relay, other] = ['Relay', sketch].map((name) => programOf(name, context));
  const mesh = await openMesh();
  const [gateway, board] = [mesh.start(relay, 0), mesh.start(other, 1)];
  await Promise.all([gateway, board].map((one) => one.see(/^! hello .*board=esp32c3-native .*state=running/)));
  const logged = (text: string) => until(() => expect(board.logs()).toContain(text));
  return { ...mesh, relay, gateway, board, logged };
}

test("a sketch has all that Mesh offers, and its handlers run on the sketch's task", SLOW, async (context) => {
  const { gateway, board, logged } = await pair('Probe.ino', context);
  await logged('began 1 1 5 0');
  await logged('event 0 0');
  await until(() => expect(board.wires.output(7)).toBe(true));

  const longest = `echo${'%00%FF'.repeat(510)}`;
  expect(await gateway.post(1, longest)).toBe('delivered');
  await logged('from 0 00 1024 echo');
  expect(await gateway.see(/^! message from=1 data=echo/)).toEqual([`! message from=1 data=${longest}`]);
  await gateway.ask('broadcast refuse');
  await logged('from 0 11 6 refuse');

  board.wires.hold(6, false);
  for (const order of ['statuses', 'timers', 'pins', 'outcomes'])
    expect(await gateway.post(1, order)).toBe('delivered');
  await logged('statuses 1 1 1 1 1 2 2 0 0 0 0 4');
  await logged('ticks 3 timers 31');
  await logged('pins 010');
  expect(board.wires.output(5)).toBe(true);
  await board.see(/^! app-error .*no%20such%20pin/, 2);
  await board.see(/^! app-error .*timer/);
  await logged('outcomes 64');
  expect(gateway.lines(/ data=n\d/)).toHaveLength(64);

  expect(await gateway.post(1, 'absent')).toBe('delivered');
  expect(await gateway.post(1, 'refuse')).toBe('delivered');
  await logged('from 0 00 6 refuse');
  // The handler logs before it refuses.
  await until(async () => expect(await gateway.post(1, 'more')).toBe('failed reason=unwanted'));
  await board.ask('exit');
  await until(() => expect(board.logs().filter((line) => line.startsWith('outcome '))).toHaveLength(1));
  expect(board.logs().join()).not.toMatch(/another task|cancelled|never/);
});

test(
  'in delay() the mesh goes on, and a full queue loses only plain messages, which it counts',
  SLOW,
  async (context) => {
    const { gateway, board, logged } = await pair('Probe.ino', context);
    expect(await gateway.post(1, 'first')).toBe('delivered');
    await logged('from 0 00 5 first');
    board.wires.hold(4, false);
    let sent = 0;
    while (board.lines(/^! app-error .*lost%20[1-9]\d*%20messages/).length === 0) {
      await gateway.ask(`send 1 p${'x'.repeat(199)}`);
      await board.see(/^! message from=0 data=p/, ++sent);
    }
    await board.see(/^! app-error .*Call%20poll/);

    const outcome = gateway.post(1, `held${'x'.repeat(160)}`);
    await gateway.see(/^ok ticket/, 2);
    // It follows the reliable message on the air, so that one has been turned away by the time this has arrived.
    await gateway.ask(`send 1 p${'x'.repeat(199)}`);
    await board.see(/^! message from=0 data=p/, ++sent);
    expect([...board.lines(/held/), ...gateway.lines(/^! outcome/).slice(1)]).toEqual([]);

    board.wires.hold(4, true);
    expect(await outcome).toBe('delivered');
    await logged('from 0 00 164 heldxxxx');
    await gateway.post(1, 'lost');
    await board.see(/^! log text=lost/);
    await logged(`lost ${sent - board.logs().filter((line) => line.startsWith('from 0 00 200')).length} 0`);
  },
);

test("console lines stay whole among a sketch's own prints", SLOW, async (context) => {
  const { gateway, board } = await pair('Probe.ino', context);
  await gateway.post(1, 'chatter');
  await board.see(/by printf/);
  const text = '%FF'.repeat(1024);
  for (let i = 1; i <= 10; i++) {
    await gateway.post(1, text);
    expect((await board.see(/! message from=0 data=%/, i)).at(-1)).toBe(`! message from=0 data=${text}`);
    expect(await board.ask('status')).toMatch(/^ok [\w =.:-]+ faults=0$/);
  }
});

test(
  'a reader that has stopped does not stall a relay, which then reports the lines that it lost',
  SLOW,
  async (context) => {
    const { air, start, relay, gateway, board } = await pair('Relay', context);
    const far = start(relay, 2);
    air.setLayout((from, to) => [from, to].includes(macOfNode(1)));
    await far.see(/^! hello/);
    await board.ask('events on');
    expect(await gateway.post(1, 'first')).toBe('delivered');
    board.process.stdout.pause();
    // More than the pipe and Node hold between them.
    for (let i = 0; i < 900; i++) await gateway.ask(`send 1 ${'%FF'.repeat(200)}`);
    expect(await gateway.post(2, 'past')).toBe('delivered');
    const outcome = gateway.post(1, 'held');
    await gateway.see(/^ok ticket/, 3);
    board.process.stdout.resume();
    expect(await outcome).toBe('delivered');
    await board.see(/^! message from=0 data=held$/);
    await board.see(/^! app-error .*%20[1-9]\d*%20console%20lines/);
  },
);

test('an ESP-IDF application sends from many tasks, and keeps its Wi-Fi settings', SLOW, async (context) => {
  const { gateway, board, logged } = await pair('tasks.c', context);
  await gateway.post(1, 'stop');
  expect(await gateway.post(1, 'go')).toBe('delivered');
  await logged('all delivered');
  await gateway.see(/^! message/, 30);
  for (const name of 'abc')
    expect(gateway.lines(new RegExp(`data=${name}`)).map((line) => line.at(-1))).toEqual([...'0123456789']);
  expect(readFileSync(join(board.folder, 'files', 'nvs.net80211:sta.ssid'), 'latin1')).toMatch(/^home\0/);
  expect(await board.ask('restart')).toBe('ok');
  expect(await board.ended).toBe(RESET_EXIT_CODE);
});

test('a board says why it waits, and leaves a damaged NVS alone', SLOW, async (context) => {
  const [tasks, probe] = ['tasks.c', 'Probe.ino'].map((name) => programOf(name, context));
  const { start } = await openMesh();
  const damaged = start(tasks, 0, { 'nvs-damaged': '', 'files/own:setting': 'kept' });
  await damaged.see(/^! hello .* problem=nvs-error-4365$/);
  expect(existsSync(join(damaged.folder, 'files', 'own:setting'))).toBe(true);
  const bare = start(probe, 1, { 'files/levee.id': undefined });
  await bare.see(/^! hello .* problem=no-identity$/);
  await until(() => expect(bare.logs()).toEqual(['began 0 -1 5 5']));
});

test("a sketch may be written as Arduino's tools allow, and use String's methods", SLOW, async (context) => {
  const { logged } = await pair('Idioms.ino', context);
  await logged('declared 7 2 3 2000 {"a": "}');
  await logged('changed T=21;;h=4|T=2|40');
  await logged('found 7 -1 1 1 1 0 1.50');
  await logged('numbers 5 1st  3.14 ff 1 18 52');
});

test('the examples: a lamp follows its switch, and a sensor reports', SLOW, async (context) => {
  const [remote, sensor] = ['Switch', 'Sensor'].map((name) => programOf(name, context));
  const { air, start } = await openMesh();
  air.wiresOf(macOfNode(2)).hold(4, false);
  const [lever, lamp] = [start(remote, 0), start(remote, 1), start(sensor, 2)];
  for (const isOn of [true, false]) {
    lever.wires.hold(4, !isOn);
    await until(() => expect([lamp.wires.output(5), lever.wires.output(5)]).toEqual([isOn, true]));
  }
  await lever.see(/^! message from=2 data=shut$/);
});
