import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { keyRow } from '../../../src/keys/derive.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { ipOf } from '../../../tools/device/virtual/addresses.js';
import { quoted } from '../../compiler/runtimes/espruino.js';
import { MASTER } from '../../compiler/runtimes/mesh.js';
import { keysOf } from '../../compiler/runtimes/node-bundle.js';
import { ENGINES, openAir, plugIn, requireEngine } from './desk.js';

const WAIT = { timeout: 20_000 };
const bytes = (mac: string) => `new Uint8Array([0x${mac.split(':').join(',0x')}])`;

const LISTEN =
  `L = require('levee'), frame = new Uint8Array(251), source = new Uint8Array(6), log = [], L.radioListen(frame, source,
  function (length) { log.push([length, source[5], frame[0], frame[length - 1]]); }, function (acknowledged) { log.push(acknowledged); })`.replace(
    '\n',
    '',
  );

type Plugged = Awaited<ReturnType<typeof plugIn>>;

/** Types `code`, and gives the lines up to the banner of the next start. */
async function rebootBy({ lines, run }: Plugged, code: string) {
  await run('0');
  const heard: string[] = [];
  await lines.ask(`\x10${code}\n`, (line) => (heard.push(line), /espruino/i.test(line) || undefined), WAIT.timeout);
  return heard.join('\n');
}

const turnBluetoothOff = (board: Plugged) => rebootBy(board, 'ESP32.enableBLE(false)');

describe.for(ENGINES)('on %s', (engine) => {
  test('a blank board says what it is, keeps its flash through a power cut, and boots from it', async (context) => {
    requireEngine(engine, context);
    const { board, lines, type, run } = await plugIn(await openAir(), { engine });
    expect(board.runtime).toMatch(
      { node: /^Node .* stand-ins/, stock: /^stock Espruino 2v/, native: /^Espruino 2v.* native/ }[engine],
    );
    expect(await run('S = require("Storage"), [process.env.BOARD, S.list()]')).toEqual(['ESP32C3_IDF4', []]);
    expect(await lines.ask('6 * 7\r\n', (line) => (line === '=42' ? line : undefined), WAIT.timeout)).toBe('=42');
    for (const name of ['net', 'http', 'fs', 'TelnetServer'])
      expect(await run(`require('${name}')`)).toBe(`Module "${name}" not found`);

    // The real ones would drive this computer's GPIO.
    expect(await run('[D2.write, digitalWrite, pinMode].map(String).join()')).not.toContain('native');

    await run('S.eraseAll(), S.write("a", "\\xff\\x00", 0, 4), S.write("a", atob("gAQ="), 2)');
    expect(await run('S.write("a", "xyz", 2)')).toBe('Too much data for file size');
    expect(await run('S.write("b", "x", 2)')).toBe('Unable to find or create file');
    await run(`S.write('.bootcde', 'print("\\\\x40" + E.CRC32(require("Storage").read("a")))')`);
    const checksum = String(crc32(Buffer.from([0xff, 0, 0x80, 4])));
    const booted = type('');
    await board.restart();
    expect(await booted).toBe(checksum);
    expect(await type('\x10E.reboot()\n')).toBe(checksum);
    await run('clearInterval(), old = 1');
    await lines.ask('\x03\x04\x10reset()\n', (line) => (/espruino/i.test(line) ? line : undefined), WAIT.timeout);
    expect(await run('[typeof old, typeof require("levee").radioSend]')).toEqual(['undefined', 'function']);
  });

  test.for([
    ['esp32', ['levee'], 'ESP32', [33, 39], [20, 24, 40]],
    ['esp32', [], 'ESP32_IDF4', [], []],
    ['esp32c3', [], 'ESP32C3_IDF4', [21], [22, 32]],
    ['esp32s3', ['crypto'], 'ESP32S3_IDF4', [21, 48], [22, 25, 49]],
  ] as const)(
    'an %s without %j is an %s, with its pins and modules',
    async ([chip, without, name, has, lacks], context) => {
      requireEngine(engine, context);
      const { run } = await plugIn(await openAir(), { engine, board: `${chip}-espruino`, without });
      expect(await run('process.env.BOARD')).toBe(name);
      expect(await run(`[${[...has, ...lacks].join()}].filter(n => global['D' + n] !== undefined)`)).toEqual(has);
      for (const module of [...without, 'tensorflow'])
        expect(await run(`require('${module}')`)).toMatch(/^Module .* not found/);
    },
  );

  test('outputs reach the outside, which holds inputs even through a reset', async (context) => {
    requireEngine(engine, context);
    const { board, lines, run } = await plugIn(await openAir(), { engine, board: 'esp32-espruino' });
    await run("D4.mode('output'), D33.write(1), digitalWrite(34, 1), D5.mode('input_pullup'), D5.write(1)");
    await expect
      .poll(() => [4, 33, 34, 5].map((pin) => board.output(pin)), WAIT)
      .toEqual([false, true, undefined, undefined]);
    expect(await run('[D4.toggle(), D5.read(), digitalRead(D35)]')).toEqual([true, true, 1]);
    await expect.poll(() => board.output(4), WAIT).toBe(true);
    board.setInput(5, false);
    await expect.poll(() => run('[D5.read(), digitalRead(D35)]'), WAIT).toEqual([false, 1]);
    await lines.ask('\x10reset()\n', (line) => (/espruino/i.test(line) ? line : undefined), WAIT.timeout);
    await expect.poll(() => run('D5.read()'), WAIT).toBe(false);
    expect(await run('digitalWrite(24, 1)')).toBe('Invalid pin');
  });

  test('a new board aborts if power saving ends, until Bluetooth is off, which erases its start-up file', async (context) => {
    requireEngine(engine, context);
    const board = await plugIn(await openAir(), { engine });
    const calls = ['require("levee").radioStart(6)', 'require("Wifi").setConfig({ powersave: "none" })'];
    for (const call of calls) expect(await rebootBy(board, call)).toContain('abort() was called');
    await board.run('require("Storage").write(".bootcde", "var mine;")');
    await turnBluetoothOff(board);
    await board.board.restart();
    expect(await board.run(`${calls.join()}, require("Storage").list()`)).toEqual([]);
    expect(await board.run('NRF.setScan()')).toContain('ESP_ERR_INVALID_STATE');
  });

  test("the levee module makes the tags of Node's keyring, and its radio has ESP-NOW's limits", async (context) => {
    requireEngine(engine, context);
    const air = await openAir();
    const a = await plugIn(air, { engine, mac: '02:00:00:00:00:0a' });
    const b = await plugIn(air, { engine: 'node', mac: '02:00:00:00:00:0b' });
    await Promise.all([a, b].map(turnBluetoothOff));
    for (const { run } of [a, b])
      expect(await run(`${LISTEN}, [L.radioStart(15), L.radioStart(6)]`)).toEqual([0x102, 0]);

    const { keys, hashes } = keysOf(1);
    await a.run(`L.setKeys(1, ${quoted(keys)}, ${quoted(hashes)})`);
    const expected = new Uint8Array(16);
    new HostKeyring(keyRow(MASTER, 1)).sign(5, 2, -7, expected, 0, 8, 8);
    expect(await a.run('L.sign(5, 2, -7, frame, 0, 8, 8), L.read32(frame, 12)')).toBe(
      Buffer.from(expected).readInt32BE(12),
    );

    await a.run(`to = ${bytes(b.board.mac)}, frame[0] = 200, frame[249] = 4`);
    expect(
      await a.run('[L.radioSend(to, 0, frame, 250), L.radioAddPeer(to, 0), L.radioSend(to, 0, frame, 251)]'),
    ).toEqual([RadioStatus.UnknownPeer, true, RadioStatus.Refused]);
    expect(await a.run('L.radioSend(to, 0, frame, 250)')).toBe(RadioStatus.Accepted);
    await expect.poll(() => b.run('log'), WAIT).toEqual([[250, 0x0a, 200, 4]]);
    await expect.poll(() => a.run('log'), WAIT).toEqual([true]);

    const fill =
      '(function () { var n = 0; while (L.radioAddPeer(new Uint8Array([2, 1, 0, 0, 0, n]), 0)) n++; return n; })()';
    expect(await a.run(`[${fill}, L.radioAddPeer(to, 0)]`)).toEqual([19, true]);
    await b.board.kill();
    expect(await a.run('L.radioSend(to, 0, frame, 1), L.radioRestart(), L.radioSend(to, 0, frame, 1)')).toBe(
      RadioStatus.UnknownPeer,
    );
    await a.run('L.radioAddPeer(to, 0), L.radioSend(to, 0, frame, 1)');
    await expect.poll(() => a.run('log'), WAIT).toEqual([true, false]);
  });

  test('plain stock firmware has no levee module, and broadcasts over Wi-Fi', async (context) => {
    requireEngine(engine, context);
    const air = await openAir();
    const [a, b] = [
      await plugIn(air, { engine, without: ['levee'] }),
      await plugIn(air, { engine, without: ['levee'] }),
    ];
    expect(await a.run('require("levee")')).toBe('Module "levee" not found');
    expect(await a.run('process.env.MODULES')).not.toContain('levee');
    for (const { run, type } of [a, b]) {
      await run(
        'log = [], s = require("dgram").createSocket("udp4"), s.on("message", function (text, from) { log.push(btoa(text), from.address); }), s.bind(7000), 0',
      );
      expect(
        await type('\x10require("Wifi").connect("home", {}, function (error) { print("\\x40" + error); })\n'),
      ).toBe('null');
    }
    await a.run('s.send("other port", 7001, "255.255.255.255"), s.send("\\x00\\xff\\n", 7000, "255.255.255.255")');
    await expect.poll(() => b.run('log'), WAIT).toEqual(['AP8K', ipOf(a.board.mac)]);
    expect(await a.run('log')).toEqual([]);
  });
});
