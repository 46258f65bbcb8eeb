/**
 * The real Espruino as a board that runs only when it is told to, on a clock of the test's. Its timers, serial port and
 * radio drivers are stand-ins. It opens no socket.
 */
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Image } from '../../../tools/image/image.js';
import { identityFile } from '../../../tools/device/flash/board-files.js';
import { linkedCore } from '../../../tools/device/virtual/espruino/stand-ins/core.js';
import { quoted, storing } from '../../compiler/runtimes/espruino.js';
import { MASTER } from '../../compiler/runtimes/mesh.js';

export type Files = Record<string, string | Uint8Array | undefined>;

export const CHANNEL = 6;
const WIFI = 'shed\nhunter2\n127.0.0.1\n4000';

export function identity(id: number, capacity = 32) {
  return Buffer.from(identityFile({ master: MASTER, capacity, channel: CHANNEL, members: [] }, id).content);
}

/** Puts the files in `folder`, and returns the code that copies them to Storage. */
export function install(folder: string, image: Image, more: Files = {}) {
  const files: Files = {
    ...Object.fromEntries(image.files.map(({ name, bytes }) => [name, bytes])),
    'levee.id': identity(0, image.plan.capacity),
    'levee.wifi': WIFI,
    ...more,
  };
  return Object.entries(files)
    .map(([name, content]) => {
      if (content === undefined) return '';
      writeFileSync(join(folder, name), content);
      return storing(name, name, Buffer.byteLength(content));
    })
    .join('');
}

const STAND_INS = `
  var rig = { now: 0, out: [], timers: [], made: 0, sockets: 0, up: true };
  function note(kind, text) { rig.out.push(kind + btoa(text)); }
  function getTime() { return 1.7e9 + (rig.now + 0.5) / 1000; }
  function setTimeout(task, ms) { rig.timers.push({ id: ++rig.made, time: rig.now + ms, task: task, every: 0 }); return rig.made; }
  function setInterval(task, ms) { rig.timers.push({ id: ++rig.made, time: rig.now + ms, task: task, every: ms }); return rig.made; }
  function clearTimeout(id) { rig.timers = rig.timers.filter(function (one) { return id !== undefined && one.id !== id; }); }
  function advance(ms) {
    rig.now += ms;
    if (rig.setClock) rig.setClock(rig.now);
    rig.timers.slice().forEach(function (one) {
      if (one.time > rig.now || rig.timers.indexOf(one) < 0) return;
      if (one.every) one.time += one.every; else clearTimeout(one.id);
      one.task();
    });
  }
  var Port = { println: function (line) { note('L', line); }, on: function (_, input) { rig.input = input; }, removeAllListeners: Math.abs };
  var D2 = { write: function (on) { rig.led = on; } };
  E.getConsole = function () { return 'Port'; };
  E.setConsole = function () {};
  function provide(name, members) { Modules.addCached(name, ''); Object.assign(require(name), members); }
  provide('Wifi', {
    on: function (_, listener) { rig.drop = listener; },
    setConfig: function () {},
    connect: function (name, options, done) {
      setTimeout(function () {
        rig.isJoined = rig.up && name + options.password === 'shedhunter2';
        if (!rig.isJoined) rig.drop({ msg: 'NO_AP_FOUND' });
        if (rig.isJoined || rig.callsBackOnFailure) done(rig.isJoined ? null : 'NO_AP_FOUND');
      }, 10);
    },
    disconnect: function () { rig.isJoined = false; }
  });
  provide('dgram', { createSocket: function () {
    var listeners = {};
    return {
      on: function (event, listener) { listeners[event] = listener; },
      bind: function () { rig.sockets++; Object.assign(rig, listeners); },
      close: function () { if (listeners.close) setTimeout(listeners.close, 0); },
      send: function (data, port, address) { if (address + port === '127.0.0.14000') note('F', data); }
    };
  } });
  function __name(named) { return named; }
  function provideRadio() {
    var real = require('levee'), members = {};
    'copy equal find findLeast load read16 read32 store write16 write32 sign verify signListed verifyListed digest revokes setKeys'.split(' ')
      .forEach(function (name) { members[name] = real[name]; });
    members.radioStart = members.radioStop = members.radioRemovePeer = members.radioRestart = function () { return 0; };
    members.radioAddPeer = function () { return true; };
    members.randomBelow = function (bound) { return (rig.now * 7919) % bound; };
    members.radioSend = function (addresses, at, frame, length) {
      note('F', E.toString(addresses.subarray(at, at + 6), frame.subarray(0, length)));
      return 0;
    };
    members.radioListen = function (frame, source, onFrame, onResult) {
      rig.hear = function (from, bytes) { source.set(from); frame.set(bytes); onFrame(bytes.length); rig.idle(); };
      rig.result = function (acknowledged) { onResult(acknowledged); rig.idle(); };
    };
    // Espruino's own idle loop never has a turn here.
    rig.idle = real.coreTurn;
    rig.setClock = real.airClock;
    rig.setClock(0);
    provide('levee', Object.assign(members, (${String(linkedCore)})(real, members, 250)));
  }
`;

/** At the top level, so that the bundle's names are globals, as on a board. */
const SERVE = `
  rig.from = E.openFile('to-board', 'r');
  rig.to = E.openFile('from-board', 'w');
  while ((rig.size = rig.from.read(8))) {
    try { rig.value = eval(rig.from.read(parseInt(rig.size, 10))); note('V', JSON.stringify(rig.value) || 'null'); }
    catch (error) { note('E', error + error.stack); }
    rig.to.write(rig.out.join(' ') + '\\n');
    rig.out = [];
  }`;

export class EspruinoBoard {
  /** What the console has printed, and what the radio driver was given. A test takes them out. */
  readonly lines: string[] = [];
  readonly sent: Buffer[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'levee-'));
  private readonly to: number;
  private readonly from: number;
  private readonly buffer = Buffer.alloc(1 << 16);
  private readonly baseBlocks: number;

  /** Code in flash is slow on Linux, which reads it from a file. `inMemory` is quicker, and takes more blocks. `before` runs ahead of Levee. */
  constructor(
    espruino: string,
    readonly image: Image,
    { files = {}, inMemory = false, before = '' }: { files?: Files; inMemory?: boolean; before?: string } = {},
  ) {
    const cwd = this.folder;
    const radio = image.plan.radio === 'espnow' ? 'provideRadio();' : '';
    execFileSync('mkfifo', ['to-board', 'from-board'], { cwd });
    writeFileSync(join(cwd, 'rig.js'), `${install(cwd, image, files)}${STAND_INS}${radio}${SERVE}`);
    // It ends when its pipe closes.
    spawn(espruino, ['rig.js'], { cwd, stdio: 'ignore' }).unref();
    this.to = openSync(join(cwd, 'to-board'), 'w');
    this.from = openSync(join(cwd, 'from-board'), 'r');
    this.run(`${before}; 0`);
    this.baseBlocks = this.run('process.memory().usage') as number;
    const code = inMemory ? "require('fs').readFileSync('levee.js')" : "require('Storage').read('.bootcde')";
    this.run(`eval(${code}); 0`);
  }

  run(code: string): unknown {
    writeSync(this.to, String(code.length).padStart(8, '0') + code);
    let answer = '';
    while (!answer.endsWith('\n')) {
      const length = readSync(this.from, this.buffer);
      if (length === 0) throw new Error('Espruino has stopped.');
      answer += this.buffer.toString('latin1', 0, length);
    }
    let value: unknown;
    for (const item of answer.trim().split(' ')) {
      const bytes = Buffer.from(item.slice(1), 'base64');
      if (item[0] === 'E') throw new Error(`Espruino threw: ${bytes.toString()}`);
      if (item[0] === 'L' && bytes.length > 0) this.lines.push(bytes.toString('latin1'));
      if (item[0] === 'F') this.sent.push(bytes);
      if (item[0] === 'V') value = JSON.parse(bytes.toString());
    }
    return value;
  }

  /** The lines that typing brings. */
  type(text: string) {
    const { length } = this.lines;
    this.run(`rig.input(${quoted(Buffer.from(text, 'latin1'))})`);
    return this.lines.splice(length);
  }

  /** In use beyond the stand-ins'. */
  blocks() {
    return (this.run('process.memory().usage') as number) - this.baseBlocks;
  }

  close() {
    closeSync(this.to);
    closeSync(this.from);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
