/**
 * What users have stored must go on opening. Levee 0.1.0 (commit 42dc156) wrote all that is in files/, so never write
 * them again with a later one. The mesh's secret is 32 zero bytes. The board and the console are those of its node 0, a
 * virtual board. The sweep's report is left out for its size, and nothing reads one.
 */
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { readHoldings } from '../../../tools/device/flash/board-files.js';
import { passwordIn } from '../../../tools/device/flash/wifi.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { BoardConsole, RefusedError } from '../../../tools/device/serial/board-console.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { fieldBytes, parseLine } from '../../../tools/device/serial/protocol.js';
import { ROOT, buildFirst, levee } from '../../cli/levee.js';
import { FakePort } from '../../device/flash/fake-port.js';
import { programFiles } from '../../firmware/nodemcu/files.js';
import { BOOT_MS, plugIn } from '../../firmware/nodemcu/virtual.js';
import { scratchFolder } from '../../support/scratch.js';

const FILES = `${ROOT}test/package/released/files`;
const BOOT_COUNT = 30_925_880;
const SWEEP = 'compare scenario.json --stacks aodv,levee --out sweep --seeds'.split(' ');

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const boardFiles = () =>
  Object.fromEntries(readdirSync(`${FILES}/board`).map((name) => [name, readFileSync(`${FILES}/board/${name}`)]));
/** Each command that was typed, and the lines that followed it. */
const transcript = () =>
  read(FILES, 'console.txt')
    .split(/^> /m)
    .slice(1)
    .map((turn) => turn.trimEnd().split('\n'));

function copy(): string {
  const folder = scratchFolder();
  cpSync(FILES, folder, { recursive: true });
  return folder;
}

buildFirst();

test('a key store opens, gives the token that it gave, and takes a change', () => {
  const folder = copy();
  const keys = (...words: string[]) => levee(folder, 'keys', ...words, '--store', 'keys.json').stdout;
  expect(keys('list')).toMatch(
    /^Mesh 315e4c2f: channel 6, ids 0 to 31\n[^]*^1 +flashed +esp32-espruino +02:00:00:00:00:02$/m,
  );
  expect(read(FILES, 'console.txt')).toContain(`> ${keys('revoke', '5').trim()}\n`);
  keys('revoke', '1');
  expect(new KeyStore(join(folder, 'keys.json')).read().members).toMatchObject([
    { id: 0, state: 'flashed', serial: '02:00:00:00:00:01', bootFloor: 30_925_878 },
    { id: 1, state: 'revoked' },
    { id: 5, state: 'revoked' },
  ]);
});

test("flash reads a board's identity, boot count, revocations and network", async () => {
  const files = boardFiles();
  const uploader = { read: (name: string) => Promise.resolve(files[name]) } as never;
  const mesh = new KeyStore(join(copy(), 'keys.json')).read();
  expect(await readHoldings(uploader, Object.keys(files), mesh)).toEqual({
    id: 0,
    bootCount: BOOT_COUNT,
    revoked: [5],
  });
  expect(passwordIn({ name: 'levee.wifi', content: files['levee.wifi'] })).toBe('public password');
});

test("today's program starts from those files, and gives every field that the console gave", async () => {
  const board = await plugIn({ ...programFiles(), ...boardFiles() });
  const status = Object.fromEntries((await board.console.command('status', BOOT_MS)).fields);
  expect(status).toMatchObject({
    state: 'running',
    id: '0',
    channel: '6',
    boot: `${BOOT_COUNT + 1}`,
    network: '1558518624',
  });
  for (const [command, ...lines] of transcript().filter(([command]) => command !== 'restart')) {
    const former = lines.map(parseLine).find((line) => line?.mark === 'ok' || line?.mark === 'error')!;
    const answer = board.console.command(command, BOOT_MS);
    if (former.mark === 'error') await expect(answer).rejects.toMatchObject({ code: former.fields.get('code') });
    else expect([...(await answer).fields.keys()]).toEqual(expect.arrayContaining([...former.fields.keys()]));
  }
});

test("a board's answers and events are understood", async () => {
  const port = new FakePort();
  const client = new BoardConsole(new Lines(port));
  const events = new Map<string, ReadonlyMap<string, string>>();
  client.onEvent(({ kind, fields }) => events.set(kind, fields));
  const answers: Record<string, unknown> = {};
  for (const [command, ...lines] of transcript()) {
    port.onWrite = () => port.say(`${lines.join('\r\n')}\r\n`);
    answers[command] = await client.command(command).then(
      ({ rows }) => rows.map(({ fields }) => Object.fromEntries(fields)),
      (error: RefusedError) => error.code,
    );
  }
  expect(answers).toMatchObject({
    neighbours: [{ id: '1', trust: '2', requests: '0' }],
    routes: [{ to: '1', via: '1', hops: '1' }],
    'send 99 nobody': 'bad-destination',
  });
  expect([...events.keys()]).toEqual(['hello', 'wifi', 'route-found', 'message', 'revoked']);
  expect(fieldBytes(events.get('message')!, 'data').toString()).toBe('café\n');
});

test('a scenario runs, and its result has every field that it had', () => {
  // The figures may change with the protocol. Their names and kinds may not.
  const shapeOf = (json: string) =>
    JSON.parse(json, (_key, value: unknown) => (typeof value === 'number' || value === null ? 0 : value)) as object;
  const { status, stdout } = levee(FILES, 'sim', 'scenario.json', '--json');
  expect(status).toBe(0);
  expect(shapeOf(stdout)).toMatchObject(shapeOf(read(FILES, 'result.json')));
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, nodes: 4, seconds: 20, sent: 20 });
});

test("a sweep's folder gives its figures again, and takes no runs of today's simulator", () => {
  const folder = copy();
  const rows = (top: string, name: string) => parse<object>(read(top, 'sweep', name), { columns: true });
  const { status, stdout } = levee(folder, ...SWEEP, '1');
  expect(status).toBe(0);
  expect(stdout).toContain("saved by a different version of Levee's simulator");
  expect(rows(folder, 'runs.csv')).toMatchObject(rows(FILES, 'runs.csv'));
  expect(rows(folder, 'summary.csv')).toEqual(expect.arrayContaining(rows(FILES, 'summary.csv')));
  expect(read(folder, 'sweep/report.html')).toContain('saved by a different version');

  expect(levee(folder, ...SWEEP, '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot add the rest') as string,
  });
  expect(readdirSync(join(folder, 'sweep/runs'))).toEqual(readdirSync(`${FILES}/sweep/runs`));
});
