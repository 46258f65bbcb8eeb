/** The built commands and the gateway, on virtual native boards. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openGateway } from 'levee-mesh/gateway';
import { startVirtualMesh } from 'levee-mesh/virtual';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Outcome } from '../../../src/api/contract.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { buildFirst } from '../../cli/levee.js';
import { ESPRUINO, NATIVE, NODEMCU, refused, running, setUpDesk, statusOf } from '../../device/flash/desk.js';
import { PATIENCE, setUpUser } from '../../device/virtual/command.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';

buildFirst();

const LONG = { timeout: 300_000 };
/** The manual's first sketch. */
const [, SKETCH] = /```cpp\n(.*?)```/s.exec(readFileSync(join(PACKAGE_ROOT, 'docs', 'native.md'), 'utf8'))!;

test("the manual's sketch runs under levee virtual, and the commands work on its boards", LONG, async (context) => {
  requireProgram('g++', context);
  const { startMesh, start, run, leftovers } = setUpUser({ 'Door.ino': SKETCH });
  // The highest channel, which is beyond those of the driver's default country.
  await run('keys', 'init', '--store', 'keys.json', '--channel', '13');
  const options = ['--board', NATIVE, '--store', 'keys.json'];
  const { ports, stop } = await startMesh(...options, '--app', 'Door.ino', '--line');
  const monitor = start('monitor', '--port', ports[0]);
  await monitor.shows('message from 2: door closed');
  await monitor.stop();
  expect((await run('ping', '2', '--port', ports[0])).stdout).toContain('0 > 1 > 2');
  expect(await run('flash', ...options, '--port', ports[1])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^Node 1 is running levee over espnow on ${NATIVE}`) as string,
  });
  expect((await run('send', '--reliable', '0', 'hello', '--port', ports[2])).stdout).toMatch(/delivered/i);
  const doctor = await run('doctor', '--store', 'keys.json', '--port', ports[1]);
  expect(doctor).toMatchObject({ status: 0, stdout: expect.stringContaining('HMAC right') as string });
  expect((await stop()).stderr).toContain("the library's own C");
  expect(leftovers()).toEqual([]);
});

test('a sketch that does not compile is named with its line, and starts no board', LONG, async (context) => {
  requireProgram('g++', context);
  const { run, leftovers } = setUpUser({ 'Door.ino': 'void setup() {}\nvoid loop() { missing(); }\n' });
  const { status, stderr } = await run('virtual', '--board', NATIVE, '--app', 'Door.ino');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/does not compile.*Door\.ino:2:.*missing/s)]);
  expect(leftovers()).toEqual([]);
});

test('a sketch that ends its board is reported, with no talk of an interpreter', LONG, async (context) => {
  requireProgram('g++', context);
  const sketch = `#include <Levee.h>
void setup() { Levee.onMessage([](const LeveeMessage &) { _Exit(1); }); Levee.begin(); }
void loop() { Levee.poll(100); }`;
  const { start, run } = setUpUser({ 'End.ino': sketch });
  const { shows, output, stop } = start('virtual', '--board', NATIVE, '--app', 'End.ino', '--nodes', '2');
  await shows('Ctrl-C', { ...PATIENCE, ...LONG });
  const [, port] = /--port ([^"]+)"/.exec(output.stdout)!;
  await run('send', '1', 'end', '--port', port);
  await shows('Node 1: its firmware has crashed or ended');
  await stop();
});

test('with no compiler, a sketch is refused with the fix', async (context) => {
  const none = { PATH: scratchFolder(), PERL: requireProgram('perl', context) };
  const { run } = setUpUser({ 'Door.ino': SKETCH }, none);
  const { status, stderr } = await run('virtual', '--board', NATIVE, '--app', 'Door.ino');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Install g++ or clang')]);
});

test('levee console builds no bundle for a native board, and says what does', async () => {
  const { status, stderr } = await setUpUser().run('console', '--board', NATIVE);
  expect([status, stderr]).toEqual([2, expect.stringContaining('"levee build" writes its library')]);
});

test('gateways on native boards exchange long messages through Espruino and NodeMCU', LONG, async (context) => {
  requireProgram('g++', context);
  const news = vi.spyOn(console, 'error');
  const mesh = await startVirtualMesh({ board: [NATIVE, ESPRUINO, NODEMCU, NATIVE], line: true });
  onTestFinished(() => mesh.close());
  const ends = [await openGateway(mesh.boards[0].port), await openGateway(mesh.boards[3].port)];
  onTestFinished(async () => void (await Promise.all(ends.map((end) => end.close()))));
  for (const [near, far] of [ends, ends.toReversed()]) {
    const text = `from ${near.id} `.padEnd(1024, '%');
    const texts: string[] = [];
    far.onMessage((message) => texts.push(message.text));
    const outcome = await new Promise<Outcome>((onOutcome) => void near.send(far.id, text, { onOutcome }));
    expect(outcome).toEqual({ status: 'delivered' });
    await expect.poll(() => texts, PATIENCE).toEqual([text]);
  }
  expect(news.mock.calls.filter(([text]) => String(text).startsWith('Node '))).toEqual([]);
});

test('levee bench builds a rogue library, whose flood the others block', LONG, async (context) => {
  requireProgram('g++', context);
  const scenario = {
    seconds: 8,
    layout: { kind: 'links', nodes: 4, links: ['01', '12', '13'].map((pair) => [...pair].map(Number)) },
    flows: [{ from: 0, to: 2, startSeconds: 2, stopSeconds: 6, perSecond: 2, bytes: 64 }],
    attackers: [{ node: 3, attack: 'rreq-flood', startSeconds: 2, perSecond: 60 }],
  };
  const { run } = setUpUser({ 'desk.json': JSON.stringify(scenario) });
  const { status, stdout, stderr } = await run('bench', 'desk.json', '--virtual', '--board', NATIVE, '--json');
  expect(status, stderr).toBe(0);
  const report = JSON.parse(stdout) as { downgrades: { by: number; node: number }[] };
  expect(report).toMatchObject({ complete: true, sent: 8, delivered: 8, honestBlocked: 0 });
  expect(new Set(report.downgrades.map(({ by, node }) => `${by} ${node}`))).toEqual(new Set(['1 3']));
});

test('flash holds an order to the library that the sketch has, and --wipe leaves the sketch waiting', async () => {
  const { plugIn, flash } = await setUpDesk();
  const rogue = await plugIn(NATIVE, { library: { rogue: 'black-hole' } });
  expect(await flash(rogue)).toEqual(refused(2, 'give just --rogue black-hole'));
  expect(await flash(rogue, '--app', 'app.ts')).toEqual(refused(2, 'Its sketch is its application'));
  expect(await flash({ ...rogue, profile: ESPRUINO })).toEqual(refused(2, `Use --board ${NATIVE}`));
  expect(await flash(rogue, '--rogue', 'black-hole')).toEqual(running(0));
  expect(await statusOf(rogue)).toMatchObject({ state: 'running', id: '0', rogue: 'black-hole' });
  expect(await flash(rogue, '--wipe')).toMatchObject({ status: 0 });
  expect(await statusOf(rogue)).toMatchObject({ state: 'waiting', problem: 'no-identity' });

  const small = await plugIn(NATIVE, { library: { capacity: 4 } });
  expect(await flash(small)).toEqual(refused(2, 'holds 4 ids, and this mesh has 8'));
});
