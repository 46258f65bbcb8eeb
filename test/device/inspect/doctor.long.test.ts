import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FORMAT_AT, FRAME_VERSION, VERSION_SHIFT } from '../../../src/core/wire/frame.js';
import { keyRow } from '../../../src/keys/derive.js';
import type { Finding } from '../../../tools/device/doctor/diagnose.js';
import { joinAir } from '../../../tools/device/virtual/air-link.js';
import { BROADCAST_MAC } from '../../../tools/device/virtual/contract.js';
import { ESPRUINO, NODEMCU, PASSWORD, SSID, deliver, running, statusOf, withLines } from '../flash/desk.js';
import type { DeskBoard } from '../flash/desk.js';
import { requireEngine } from '../virtual/desk.js';
import { PATIENCE, hasNeighbours, on, setUpMesh } from './desk.js';

type Desk = Awaited<ReturnType<typeof setUpMesh>>;

/** The first board's findings, as evidence by cause. */
async function findings(desk: Desk, ...boards: DeskBoard[]) {
  const { status, stdout, stderr } = await desk.run(['doctor', '--json', '--seconds', '3', ...on(...boards)]);
  expect(stderr).toBe('');
  const found = (JSON.parse(stdout) as { boards: { findings: Finding[] }[] }).boards[0].findings;
  if (boards.length === 1) expect(status).toBe(found.length > 0 ? 1 : 0);
  return Object.fromEntries(found.map(({ cause, evidence }) => [cause, evidence]));
}

/** A stack whose program a test can change, since it is not compiled into the library. */
const INTERPRETED = 'ptv';

const saying = (pattern: RegExp) => expect.stringMatching(pattern) as string;

async function started(...boards: Promise<DeskBoard>[]) {
  const all = await Promise.all(boards);
  await Promise.all(all.map(statusOf));
  return all;
}

test('all is well, on both interpreters, and the boards have their own keys again after the self-test', async () => {
  const desk = await setUpMesh();
  const [a, b] = [await desk.member(1), await desk.plugIn(NODEMCU)];
  expect(await desk.flash(b)).toEqual(running(0));
  await hasNeighbours(a, 1);
  const { status, stdout } = await desk.run(['doctor', ...on(a, b)]);
  expect(stdout.match(/HMAC right|No fault found/g)).toHaveLength(4);
  expect(status).toBe(0);
  expect(await deliver(a, b, 0, 'still keyed')).toBe('1');
});

test('the report of a board on Wi-Fi holds no key, network name or password', async () => {
  const desk = await setUpMesh();
  const board = await desk.plugIn(ESPRUINO);
  expect(await desk.flash(board, '--radio', 'udp', '--wifi', SSID)).toMatchObject({ status: 0 });
  const { network } = await statusOf(board);
  const keys = [desk.mesh.master, keyRow(desk.mesh.master, 0).networkKey()].map((key) => Buffer.from(key));
  const secrets = ['E.reboot', PASSWORD, 'word}', network, ...keys.map((key) => key.toString('hex'))];
  for (const form of [[], ['--json']]) {
    const { stdout } = await desk.run(['doctor', '--seconds', '2', ...on(board), ...form]);
    expect(stdout).toMatch(/HMAC right|"hmacCorrect":true/);
    expect(stdout).toContain('silence');
    for (const secret of secrets) expect(stdout).not.toContain(secret);
  }
  expect((await statusOf(board)).network).toBe(network);
});

test('another channel', async () => {
  const desk = await setUpMesh();
  const [stray, home] = await started(desk.member(0, { mesh: { channel: 6 } }), desk.member(1));
  expect(await findings(desk, stray)).toEqual({ channel: saying(/on channel 6, and the key store's mesh on 1/) });
  expect(await findings(desk, home, stray)).toEqual({ channel: saying(/channel is 1, and that of the board .* is 6/) });
});

test("another network's keys", async () => {
  const desk = await setUpMesh();
  const [stray, home] = await started(desk.member(0, { mesh: { master: randomBytes(32) } }), desk.member(1));
  expect(await findings(desk, stray)).toEqual({ keys: saying(/hears frames.*than the key store's/) });
  expect(await findings(desk, home, stray)).toEqual({ keys: saying(/hears frames.*than the board on/) });
});

test.for([FRAME_VERSION - 1, FRAME_VERSION + 1])('a neighbour whose frames are of version %i', async (version) => {
  const desk = await setUpMesh();
  const [board, other] = await started(desk.member(0), desk.member(1));
  // No such Levee exists, so a radio in between puts that version on each of the other board's frames.
  const mac = '02:00:00:00:00:99';
  const post = joinAir({ airPort: desk.air.port, mac, board: ESPRUINO, without: [] }, () => undefined);
  post({ type: 'tune', channel: 1, address: mac });
  desk.air.setLayout((from) => from === mac);
  const removeTap = desk.air.tap((frame) => {
    if (frame.board !== other.device.mac) return;
    const data = Buffer.from(frame.data);
    data[FORMAT_AT] += (version - FRAME_VERSION) << VERSION_SHIFT;
    post({ type: 'send', serial: 0, destination: BROADCAST_MAC, data: data.toString('base64') });
  });
  onTestFinished(removeTap);
  await board.device.restart();
  expect(await findings(desk, board)).toEqual({ 'frame-version': saying(/hears frames of an older or a newer/) });
});

test('a board that says that its own frames are older', async () => {
  const desk = await setUpMesh();
  const edit = (code: string) => code.replace(' frames=', ' frames=0 built=');
  const [board] = await started(desk.member(0, { stack: INTERPRETED, edit }));
  expect(await findings(desk, board)).toEqual({ 'frame-version': saying(/version 0, which is older/) });
});

test('a missing module', async () => {
  const desk = await setUpMesh();
  const [board] = await started(desk.member(0, { without: ['levee'] }));
  expect(await findings(desk, board)).toEqual({ 'missing-module': saying(/lacks the module levee/) });
});

test('a duplicate id', async () => {
  const desk = await setUpMesh();
  const [board, twin] = await started(desk.member(3), desk.member(3));
  expect(await findings(desk, board)).toEqual({ 'duplicate-id': saying(/with its own id, 3/) });
  desk.air.setLayout(() => false);
  expect(await findings(desk, board, twin)).toEqual({ 'duplicate-id': saying(/^The board on .* has the same id/) });
});

test('another stack, which ping explains too', async () => {
  const desk = await setUpMesh();
  // An idle board sends HELLOs under ptv, and nothing under aodv.
  const [board, plain] = await started(desk.member(0), desk.member(1, { stack: 'ptv' }));
  expect(await findings(desk, board, plain)).toEqual({ stack: saying(/cannot read.*stack is levee, and .* is ptv/) });
  expect(await desk.run(['ping', '0', ...on(plain)])).toMatchObject({ status: 2, stderr: saying(/no receipts/) });
});

test('an HMAC that is wrong', async () => {
  const desk = await setUpMesh();
  const spoil = "var l=require('levee'),s=l.sign;l.sign=function(a,b,c,d,e,f,g){s(a,b,c,d,e,f-1,g)};";
  const [board] = await started(
    desk.member(0, { stack: INTERPRETED, edit: (code) => `(function(){${spoil}})();${code}` }),
  );
  expect(await findings(desk, board)).toEqual({ 'self-test': saying(/wrong answer/) });
});

test('low memory, on Espruino itself, whose self-test passes before', async (context) => {
  requireEngine('native', context);
  const desk = await setUpMesh();
  const [board] = [await desk.plugIn(ESPRUINO, { engine: 'native' }), await desk.member(1)];
  expect(await desk.flash(board)).toEqual(running(0));
  await hasNeighbours(board, 1);
  expect(await findings(desk, board)).toEqual({});
  await hasNeighbours(board, 1);

  const hoard =
    'var hoard=[];setInterval(function(){var m=process.memory();' +
    'for(var n=m.free-3500/m.blocksize;n>1;n--)hoard.push(1)},500)';
  await withLines(board, async (lines) => {
    await lines.ask('exit\n', (line) => line === 'ok' || undefined, PATIENCE.timeout);
    await sleep(500);
    const append = `s.write('.bootcde',s.read('.bootcde')+';${hoard}')`;
    await lines.ask(`\x10var s=require('Storage');${append};print('@')\n`, (line) => /@$/.exec(line)?.[0], 10_000);
  });
  await board.device.restart();
  await vi.waitFor(async () => expect(Number((await statusOf(board)).free)).toBeLessThan(4096), PATIENCE);
  expect(await findings(desk, board)).toEqual({ 'low-memory': saying(/bytes of memory free/) });
});
