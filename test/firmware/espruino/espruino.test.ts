import { spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { TestContext } from 'vitest';
import { Drop, NodeEvent } from '../../../src/core/outcomes.js';
import { dropNames, eventNames } from '../../../firmware/shared/protocol.js';
import { revocationSecret } from '../../../src/keys/derive.js';
import { buildImage } from '../../../tools/image/image.js';
import { quoted } from '../../compiler/runtimes/espruino.js';
import { MASTER } from '../../compiler/runtimes/mesh.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { boot, imageFor, meshed } from './boot.js';
import { addressOf, datagram } from './crowd.js';
import { identity, install } from './espruino-board.js';

test('there is a name for each event and each reason for a drop', () => {
  const names = (members: object) =>
    Object.values(members)
      .filter((name) => typeof name === 'string')
      .map((name) => name.replace(/\B[A-Z]/g, '-$&').toLowerCase())
      .join(' ');
  expect(dropNames()).toBe(names(Drop));
  const shortened = names(NodeEvent).replace('trust-changed', 'trust').replace('traced traced-hop', 'pong hop');
  expect(`${eventNames()} settled`).toBe(shortened);
});

test('a board that is built with no LED runs, and leaves GPIO 2 alone', (context) => {
  const board = boot(context, {}, buildImage({ board: 'esp32-espruino', radio: 'udp', led: 'none' }));
  expect(board.lines[0]).toContain('state=running');
  board.run("rig.led = 'untouched'");
  meshed(board);
  expect(board.run('rig.led')).toBe('untouched');
});

test('a board greets, meets its neighbours, and carries any bytes both ways', (context) => {
  const board = boot(context);
  expect(board.lines).toEqual([
    '! hello protocol=1 frames=1 board=esp32-espruino stack=levee radio=udp state=running id=0 capacity=32 channel=6 boot=1',
  ]);
  expect(board.type('events on\n')).toEqual(['ok']);
  const crowd = meshed(board);
  expect(board.run('rig.led')).toBe(true);
  expect(board.type('neigh')).toEqual([]);
  expect(board.type('bours\r\n')).toEqual([
    '= neighbour id=1 trust=2 requests=0',
    '= neighbour id=2 trust=2 requests=0',
    'ok',
  ]);
  expect(board.type('send 2 a b%00%ff%zz\xe9%\nsend 2\n')).toEqual(['ok', 'ok']);
  crowd.send(1, 0, 'hi \xff\n');
  crowd.send(1, 2, 'across');
  crowd.run(1500);
  expect(crowd.delivered.map(({ text }) => text).sort()).toEqual(['', 'a b\0\xff%zz\xe9%', 'across']);
  expect(board.lines).toContain('! message from=1 data=hi%20%FF%0A');
  expect(board.lines).toContain('! neighbour-found id=2');
  expect(board.type('routes\n')).toContain('= route to=2 via=2 hops=1');
  const secret = Buffer.from(revocationSecret(MASTER, 2)).toString('hex').replace(/../g, '%$&');
  expect(board.type(`revoke 1 ${secret}\n`)).toEqual(['error code=bad-secret']);
  expect(board.type(`revoke 2 ${secret}\n`)).toEqual(expect.arrayContaining(['! revoked id=2', 'ok']));
  expect(board.run("require('Storage').read('levee.r4').length")).toBe(17);
});

test('a board carries 1 KB both ways, reports an outcome, and broadcasts', (context) => {
  const board = boot(context);
  const crowd = meshed(board);
  expect(board.type(`post 1 ${'%FF'.repeat(1024)}\nbroadcast all\n`)).toEqual(['ok ticket=1', 'ok']);
  crowd.send(2, 0, 'z'.repeat(1024));
  crowd.run(1500);
  expect(crowd.delivered.map(({ text }) => text).sort()).toEqual(['all', 'all', '\xff'.repeat(1024)]);
  expect(board.lines).toContain('! outcome ticket=1 to=1 status=delivered');
  expect(board.lines).toContain(`! message from=2 data=${'z'.repeat(1024)}`);
});

test('a line may come in pieces, and one that was given up is not sent', (context) => {
  const board = boot(context);
  const crowd = meshed(board);
  const more = 'ok bytes=64';
  expect(board.type('[send 1 a\n+ b\n] c\n')).toEqual([more, more, 'ok']);
  expect(board.type('[send 1 lost\n[send 1 second\n]\n')).toEqual([more, more, 'ok']);
  expect(board.type('[send 1 lost\nevents off\n]rest\n')).toEqual([more, 'ok', 'error code=no-first-piece']);
  expect(board.type(`[send 1 \n+${'x'.repeat(3099)}\n]\n`)).toEqual([
    more,
    'error code=line-too-long',
    'error code=no-first-piece',
  ]);
  crowd.run(1500);
  expect(crowd.delivered.map(({ text }) => text)).toEqual(['a b c', 'second']);
});

test('bad commands get their codes', (context) => {
  const board = boot(context);
  const codes = {
    frobnicate: 'unknown-command',
    'send x hi': 'bad-argument',
    'send -1 hi': 'bad-argument',
    'send 12345678901 hi': 'bad-argument',
    'events maybe': 'bad-argument',
    'send 0 hi': 'bad-destination',
    'send 32 hi': 'bad-destination',
    [`send 1 ${'x'.repeat(1025)}`]: 'too-long',
    [`send 1 ${'x'.repeat(4000)}`]: 'line-too-long',
    [`broadcast ${'x'.repeat(201)}`]: 'too-long',
    'revoke 1 short': 'bad-secret',
  };
  for (const [line, code] of Object.entries(codes)) expect(board.type(`${line}\n`)).toEqual([`error code=${code}`]);
});

test.for([
  ['no-identity', { 'levee.id': undefined }],
  ['identity-version', { 'levee.id': identity(0).fill(9, 0, 1) }],
  ['identity-damaged', { 'levee.id': identity(0).subarray(0, 100) }],
  ['identity-capacity', { 'levee.id': identity(0, 16) }],
  ['no-wifi-details', { 'levee.wifi': undefined }],
] as const)('a board waits and says %s', ([problem, files], context) => {
  const board = boot(context, files);
  board.run('advance(5000)');
  expect(board.lines).toEqual([expect.stringMatching(`^! hello .* state=waiting problem=${problem}$`)]);
  expect(board.type('routes\n')).toEqual([`error code=waiting problem=${problem}`]);
  expect(board.sent).toEqual([]);
});

test('a garbled record does not take the boot count back', (context) => {
  const saved = Buffer.from([1, 0, 0, 0, 6, 0xff, 0xff, 0xff, 0xf9]);
  expect(boot(context, { 'levee.r0': saved, 'levee.r1': 'x'.repeat(999) }).lines[0]).toMatch(/ boot=7$/);
});

test('over UDP a repeat is acknowledged and not passed on, and other traffic is ignored', (context) => {
  const board = boot(context);
  const { address } = meshed(board);
  const stranger = addressOf(9);
  const junk = datagram(address, stranger, 7, [0x11]);
  board.sent.length = 0;
  const others = [datagram(stranger, address, 8, [0x11]), datagram(address, stranger, 9, [0x11], 1)];
  for (const one of [junk, junk, ...others, datagram(address, stranger, 10, Buffer.alloc(251)), Buffer.from('?')])
    board.run(`rig.message(${quoted(one)})`);
  expect(board.sent).toEqual([datagram(stranger, address, 7), datagram(stranger, address, 7)]);
  expect(board.type('counters\n').filter((line) => line.includes('malformed'))).toEqual([
    '= drop reason=malformed count=1',
  ]);
});

test('over UDP a unicast that nobody acknowledges goes three times', (context) => {
  const board = boot(context);
  const crowd = meshed(board);
  board.type('send 1 first\n');
  crowd.run(500);
  board.type('send 1 unheard\n');
  for (let step = 0; step < 100; step++) board.run('advance(10)');
  const copies = board.sent.filter((one) => one.includes('unheard'));
  expect(copies.filter((one) => one.equals(copies[0]))).toHaveLength(3);
});

test.for(['release', 'master'])(
  'a board rejoins its Wi-Fi as the %s has it, and opens its socket again',
  (version, context) => {
    const board = boot(context);
    board.run(`rig.callsBackOnFailure = ${version === 'master'}`);
    const crowd = meshed(board);
    board.run("rig.up = false; rig.drop({ msg: 'BEACON_TIMEOUT' });");
    crowd.run(8000);
    board.run('rig.up = true');
    crowd.run(12_000);
    const states = ['joined', 'lost', 'NO_AP_FOUND', 'joined'];
    expect(board.lines.slice(1)).toEqual(states.map((state) => `! wifi text=${state}`));
    expect(board.type('neighbours\n')).toHaveLength(3);
    expect(board.run('rig.close(); rig.sockets')).toBe(3);
    expect(board.run('rig.isJoined')).toBe(true);
    board.type('exit\n');
    expect(board.run('rig.isJoined')).toBe(false);
  },
);

const JOINING_WIFI = `Modules.addCached('Wifi', 'exports.on = exports.setConfig = exports.disconnect = Math.abs; exports.connect = function (a, b, done) { setTimeout(done, 0, null); }');`;

/** With Espruino's own console, timers and clock. `before` runs at power-up, ahead of Levee. */
function powerUp(context: TestContext, radio: string, before: string) {
  const espruino = requireProgram('espruino', context);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'install.js'), install(cwd, imageFor(radio), { '.boot0': before }));
  spawnSync(espruino, ['install.js'], { cwd, input: '' });
  const child = spawn(espruino, [], { cwd });
  // Espruino ignores SIGTERM.
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (piece) => (output += piece));
  return async (typed: string, expected: RegExp) => {
    if (typed !== '') output = '';
    child.stdin.write(typed);
    await vi.waitFor(() => expect(output).toMatch(expected), 30_000);
  };
}

test('without the native library a board says so, and exit gives the console back', async (context) => {
  const hide = `var real = require; require = function (name) {
    if (name === 'levee' && Modules.getCached().indexOf(name) < 0) return real('absent');
    return real(name); };`;
  const talk = powerUp(context, 'espnow', hide);
  await talk('', /^! hello .* state=waiting problem=no-module-levee\r$/m);
  await talk('6*7\n', /^error code=waiting/);
  await talk('exit\n', /^ok\r\n/);
  await talk('print(6*7, Modules.getCached().indexOf("levee"))\n', /42 -1/);
});

test('setTime does not move the clock of a board, which wraps', async (context) => {
  // The first broadcast's counter is the clock. Each start of Wi-Fi is the moment to set the time back by a year.
  const standIns = `
    Modules.addCached('dgram', 'exports.createSocket = function () { return { on: Math.abs, bind: Math.abs,' +
      'send: function (data) { USB.println("counter " + new DataView(E.toArrayBuffer(data)).getInt32(19)); setTime(getTime() - 3e7); } }; }');
    ${JOINING_WIFI}
    USB.println('wrapped ' + ((4294967296.5 + 2147483648) | 0));`;
  const talk = powerUp(context, 'udp', standIns);
  await talk('', /wrapped -2147483648[^]*state=running[^]*(counter \d{1,5}\r\n){3}/);
});

test("a datagram that the chip cannot send is dropped whole, by Espruino's own sockets", async (context) => {
  // This driver takes the place of the computer's network. It fails every other send as network_esp32.c does, with -1
  // added to the 8 bytes of its header, and prints where each was meant to go.
  const standIns = `
    var sockets = 0, sends = 0, places = [];
    require('NetworkJS').create({
      create: function () { return ++sockets; }, close: Math.abs, accept: function () { return -1; }, recv: function () { return ''; },
      send: function (socket, text) {
        var head = E.toUint8Array(text.substr(0, 8));
        if (places.push(head.slice(0, 4).join('.') + ':' + (head[4] + 256 * head[5])) === 4) USB.println('sent to ' + places + '.');
        return sends++ % 2 === 0 ? 7 : 8 + head[6] + 256 * head[7];
      }
    });
    ${JOINING_WIFI}`;
  await powerUp(context, 'udp', standIns)('', /sent to (127\.0\.0\.1:4000[,.]){4}/);
});
