import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs, { chmodSync, lstatSync, readdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeTogether, writeWhole } from '../../../tools/cli/disk/whole.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { ROOT } from '../levee.js';
import { newStore } from '../../device/keys/store.js';
import { scratchFolder } from '../../support/scratch.js';
import { snapshot } from './snapshot.js';

const modeOf = (path: string) => statSync(path).mode & 0o777;
const setChannel = (store: KeyStore, channel: number) => store.update((mesh) => ({ mesh: { ...mesh, channel } }));

/** Another process, which stops halfway through writing `path`. */
async function halfWriter(path: string) {
  const script = `
    const draft = new (await import('./tools/cli/disk/whole.ts')).Draft(process.argv[1]);
    draft.write('theirs');
    console.log();
    process.stdin.on('end', () => draft.commit()).resume();`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script, path], { cwd: ROOT });
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  return child;
}

test('a file keeps its mode, and a link stays a link even if it leads to nothing yet', () => {
  const folder = scratchFolder({ 'far/real': 'old' });
  chmodSync(join(folder, 'far/real'), 0o662);
  for (const name of ['real', 'absent']) {
    symlinkSync(`far/${name}`, join(folder, name));
    writeWhole(join(folder, name), 'new');
    expect(lstatSync(join(folder, name)).isSymbolicLink()).toBe(true);
  }
  expect(snapshot(join(folder, 'far'))).toEqual({ real: 'new', absent: 'new' });
  expect(modeOf(join(folder, 'real'))).toBe(0o662);
});

test('a name of the greatest length can be written, and a loop of links or a pipe is not replaced', () => {
  const folder = scratchFolder();
  writeWhole(join(folder, 'é'.repeat(127)), 'new');
  symlinkSync('loop', join(folder, 'loop'));
  spawnSync('mkfifo', [join(folder, 'pipe')]);
  expect(() => writeWhole(join(folder, 'loop'), '')).toThrow('ELOOP');
  expect(() => writeWhole(join(folder, 'pipe'), '')).toThrow('it is not a file');
  expect(readdirSync(folder)).toHaveLength(3);
});

test.for([1, 2, 3, 4, 5, 6])('a set is never mixed, and is put back if rename %i fails', (failing) => {
  const folder = scratchFolder({ a: 'old', c: 'old' });
  const { renameSync } = fs;
  let renames = 0;
  const kinds: number[] = [];
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (++renames === failing) throw new Error('a fault');
    renameSync(from, to);
    // What a kill at this moment would leave.
    const visible = Object.entries(snapshot(folder)).filter(([name]) => !name.startsWith('.'));
    kinds.push(new Set(visible.map(([, content]) => content)).size);
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  const files = ['a', 'b', 'c'].map((name) => ({ path: join(folder, name), content: 'new' }));
  expect(() => writeTogether(files)).toThrow('a fault');
  expect(snapshot(folder)).toEqual({ a: 'old', c: 'old' });
  writeTogether(files);
  expect(snapshot(folder)).toEqual({ a: 'new', b: 'new', c: 'new' });
  expect(Math.max(...kinds)).toBe(1);
});

test("a killed command's temporary file is removed, and a running one's is not", async () => {
  const folder = scratchFolder();
  const [killed, running] = await Promise.all(['killed', 'shared'].map((name) => halfWriter(join(folder, name))));
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  expect(readdirSync(folder)).toHaveLength(2);
  writeWhole(join(folder, 'shared'), 'ours');
  running.stdin.end();
  expect((await once(running, 'exit'))[0]).toBe(0);
  expect(snapshot(folder)).toEqual({ shared: 'theirs' });
});

test("those of another machine, and of Levee 0.1.0, go only once they are old, and a user's backups stay", () => {
  const stale = ['r.html.3141592653', '.x.levee-00000000-1-00000000.tmp'];
  const fresh = ['r.html.2718281828', '.y.levee-00000000-1-00000000.tmp'];
  const numbers = [1, 20261224, 2026122422, 2612242230, 202612242230, Math.floor(Date.now() / 1000) - 5000];
  const backups = ['other.3141592653', ...numbers.map((number) => `r.html.${number}`)];
  const folder = scratchFolder(Object.fromEntries([...stale, ...fresh, ...backups].map((name) => [name, ''])));
  for (const name of [...stale, ...backups]) utimesSync(join(folder, name), 0, 0);
  writeWhole(join(folder, 'r.html'), '');
  expect(readdirSync(folder).sort()).toEqual(['r.html', ...fresh, ...backups].sort());
});

test('stray copies of the secret go, but not the only copy of another', async () => {
  const [store, other] = [await newStore(), await newStore()];
  const folder = join(store.path, '..');
  const child = await halfWriter(store.path);
  child.kill('SIGKILL');
  await once(child, 'exit');
  store.read();
  expect(readdirSync(folder)).toEqual(['keys.json']);

  writeFileSync(`${store.path}.3141592653`, fs.readFileSync(store.path));
  writeFileSync(`${store.path}.271828182`, fs.readFileSync(store.path).subarray(0, 90));
  writeFileSync(`${store.path}.1414213562`, fs.readFileSync(other.path));
  await setChannel(store, 2);
  expect(readdirSync(folder).sort()).toEqual(['keys.json', 'keys.json.1414213562', 'keys.json.previous']);
});

test("the store's previous version lies beside the real file with its mode, and is named when the store is damaged", async () => {
  const store = await newStore();
  const previous = `${store.path}.previous`;
  const link = join(scratchFolder(), 'link.json');
  symlinkSync(store.path, link);
  chmodSync(store.path, 0o400);
  for (const channel of [2, 3, 3]) await setChannel(new KeyStore(link), channel);
  expect([store.path, previous].map(modeOf)).toEqual([0o400, 0o400]);
  expect([store.read().channel, new KeyStore(previous).read().channel]).toEqual([3, 2]);

  for (const damage of ['{', '{\0\0\0\0\0']) {
    writeWhole(store.path, damage);
    await expect(setChannel(new KeyStore(link), 4)).rejects.toThrow(`Its previous version, ${previous}, is whole`);
  }
  fs.rmSync(store.path);
  expect(() => store.read()).toThrow(`${previous}, is whole`);
  writeWhole(previous, '');
  expect(() => store.read()).toThrow('cannot be read either');
});
