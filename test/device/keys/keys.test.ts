import { execFile } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { keyRow } from '../../../src/keys/derive.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { fieldBytes } from '../../../tools/device/serial/protocol.js';
import { BIN, ROOT, buildFirst, levee } from '../../cli/levee.js';
import { scratchFolder } from '../../support/scratch.js';
import { newStore } from './store.js';

const run = promisify(execFile);
const secretOf = (store: KeyStore) => Buffer.from(store.read().master).toString('hex');

buildFirst();

describe('levee keys', () => {
  test('init makes a private store, and never overwrites one', () => {
    const folder = scratchFolder();
    const path = join(folder, 'new/keys.json');
    expect(levee(folder, 'keys', 'init', '--channel', '6', '--capacity', '8', '--store', path).status).toBe(0);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(new KeyStore(path).read()).toMatchObject({ channel: 6, capacity: 8, members: [] });

    const before = readFileSync(path, 'utf8');
    const again = levee(folder, 'keys', '--store', path, 'init');
    expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') as string });
    expect(readFileSync(path, 'utf8')).toBe(before);
    expect(readdirSync(join(folder, 'new'))).toEqual(['keys.json']);
  });

  test('the store is in the configuration folder, unless LEVEE_STORE names one', async () => {
    const [home, cwd] = [scratchFolder(), scratchFolder()];
    const env = { HOME: home, APPDATA: home };
    expect((await run(process.execPath, [BIN, 'keys', 'init'], { cwd, env })).stdout).toContain(`Store: ${home}`);
    expect(readdirSync(cwd)).toEqual([]);
    await run(process.execPath, [BIN, 'keys', 'init'], { cwd, env: { ...env, LEVEE_STORE: 'own.json' } });
    expect(readdirSync(cwd)).toEqual(['own.json']);
  });

  test.each([
    ['--channel', '14'],
    ['--capacity', '1e2'],
  ])('init refuses %s %s', (flag, value) => {
    const folder = scratchFolder();
    const { status, stderr } = levee(folder, 'keys', 'init', flag, value, '--store', 'keys.json');
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${flag} is "${value}". It must be a whole number`)]);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('revoke prints a token that a board accepts for that id alone, and list shows no secret', async () => {
    const store = await newStore();
    const { stdout } = levee(ROOT, 'keys', 'revoke', '3', '--store', store.path);
    expect(stdout).toMatch(/^revoke 3 (%[\dA-F]{2}){16}\n$/);
    const token = fieldBytes(new Map([['token', stdout.trim().split(' ')[2]]]), 'token');
    const keyring = new HostKeyring(keyRow(store.read().master, 0));
    expect([keyring.revokes(3, token, 0), keyring.revokes(2, token, 0)]).toEqual([true, false]);

    const listed = levee(ROOT, 'keys', 'list', '--store', store.path).stdout;
    expect(listed).toMatch(/^3 +revoked/m);
    expect(listed).not.toContain(secretOf(store).slice(0, 8));
    expect(levee(ROOT, 'keys', 'revoke', '8', '--store', store.path).status).toBe(2);
  });

  test('commands that run at once lose nothing', async () => {
    const store = await newStore();
    const ids = [0, 1, 2, 3];
    await Promise.all(ids.map((id) => run(process.execPath, [BIN, 'keys', 'revoke', `${id}`, '--store', store.path])));
    expect(store.read().members.map(({ id }) => id)).toEqual(ids);
  });
});

describe('the key store', () => {
  const otherDigit = (digit: string) => (digit === '0' ? '1' : '0');
  const twice = '"nodes": [{"id":1,"state":"revoked","bootFloor":0},{"id":1,"state":"wiped","bootFloor":0}]';

  test.each<[string, (text: string) => string]>([
    ['it is empty', () => ''],
    ['line 4 is not valid JSON', (text) => text.slice(0, text.indexOf('"secret"') + 50)],
    ['does not match its fingerprint', (text) => text.replace(/(?<="secret": ")./, otherDigit)],
    ['"channel" is missing or not valid', (text) => text.replace('"channel": 1', '"channel": 99')],
    ['id 1 appears twice', (text) => text.replace('"nodes": []', twice)],
    ['has version 2', (text) => text.replace('"version": 1', '"version": 2, "more": true')],
  ])('says "%s", quotes no secret and changes nothing', async (message, damage) => {
    const store = await newStore();
    const secret = secretOf(store);
    const damaged = damage(readFileSync(store.path, 'utf8'));
    writeFileSync(store.path, damaged);
    const error = (await store.update((mesh) => ({ mesh })).catch((thrown: unknown) => thrown)) as Error;
    expect(error.message).toContain(message);
    expect(error.message).not.toContain(secret.slice(2, 10));
    expect(readFileSync(store.path, 'utf8')).toBe(damaged);
    expect(existsSync(`${store.path}.lock`)).toBe(false);
  });

  test('reads a copy that an editor on Windows has saved, and makes it private again', async () => {
    const store = await newStore();
    const secret = secretOf(store);
    writeFileSync(store.path, `\ufeff${readFileSync(store.path, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
    chmodSync(store.path, 0o644);
    expect(secretOf(store)).toBe(secret);
    expect(statSync(store.path).mode & 0o777).toBe(0o600);
  });

  test('is changed through a symbolic link, which stays one', async () => {
    const store = await newStore();
    const link = join(scratchFolder(), 'link.json');
    symlinkSync(store.path, link);
    await new KeyStore(link).update((mesh) => ({ mesh: { ...mesh, channel: 11 } }));
    expect([lstatSync(link).isSymbolicLink(), store.read().channel]).toEqual([true, 11]);
  });
});
