import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, readdirSync, statSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { BIN, SMALL_MESH, buildFirst, levee } from '../../cli/levee.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';

buildFirst();

const MESH = JSON.stringify(SMALL_MESH);
const SWEEP = 'compare s.json --stacks aodv,levee --vary radio.loss=0,0.3,0.5 --seeds 4'.split(' ');
const RUNS = 24;

const csvs = (folder: string) => ['runs.csv', 'summary.csv'].map((name) => readFileSync(join(folder, name), 'utf8'));
const saved = (folder: string) =>
  readdirSync(join(folder, 'runs'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(folder, 'runs', name));

/** Made once, by the first test that needs it. */
let whole: string[] | undefined;
function wholeCsvs(): string[] {
  if (whole) return whole;
  const folder = scratchFolder({ 's.json': MESH });
  expect(levee(folder, ...SWEEP, '--out', 'out').status).toBe(0);
  return (whole = csvs(join(folder, 'out')));
}

test('a row holds what `levee sim` gives for its values and seed', () => {
  const rows = parse<Record<string, string>>(wholeCsvs()[0], { columns: true });
  expect(rows).toHaveLength(RUNS);
  const folder = scratchFolder({ 's.json': JSON.stringify({ ...SMALL_MESH, radio: { loss: 0.3 } }) });
  const { stdout } = levee(folder, 'sim', 's.json', '--stack', 'aodv', '--seed', '3', '--json');
  const { meanDelayMs, routingBytes } = JSON.parse(stdout) as Record<string, number>;
  expect(rows.find((row) => row.stack === 'aodv' && row.seed === '3' && row['radio.loss'] === '0.3')).toMatchObject({
    meanDelayMs: String(meanDelayMs),
    routingBytes: String(routingBytes),
    detectionMs: '',
  });
});

test('three shards run by GNU parallel, and gathered, give the same CSV', (context) => {
  const parallel = requireProgram('parallel', context);
  const cwd = scratchFolder({ 's.json': MESH });
  const shard = [process.execPath, BIN, ...SWEEP, '--shard', '{}/3', '--out', 'part{}'];
  const env = { ...process.env, PARALLEL_HOME: cwd };
  const { status, stderr } = spawnSync(parallel, ['--quote', ...shard, ':::', '1', '2', '3'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  for (const part of ['part1', 'part2', 'part3']) {
    expect(saved(join(cwd, part))).toHaveLength(RUNS / 3);
    expect(existsSync(join(cwd, part, 'runs.csv'))).toBe(false);
    cpSync(join(cwd, part), join(cwd, 'all'), { recursive: true });
  }
  expect(levee(cwd, ...SWEEP, '--out', 'all').stderr).toContain(`${RUNS} of ${RUNS} runs are saved`);
  expect(csvs(join(cwd, 'all'))).toEqual(wholeCsvs());
});

test('a sweep that is killed resumes, repeats only what is missing or damaged, and gives the same CSV', async () => {
  const cwd = scratchFolder({ 's.json': MESH, 'out/runs/.keep': '' });
  const out = join(cwd, 'out');
  const child = spawn(process.execPath, [BIN, ...SWEEP, '--out', 'out'], { cwd, stdio: 'ignore' });
  const watcher = watch(join(out, 'runs'), () => saved(out).length >= 2 && child.kill('SIGKILL'));
  await once(child, 'exit');
  watcher.close();
  const [damaged, ...kept] = saved(out);
  expect(kept.length + 1).toBeLessThan(RUNS);
  writeFileSync(damaged, readFileSync(damaged).subarray(0, 100));
  const inodes = () => kept.map((path) => statSync(path).ino);
  const before = inodes();

  expect(levee(cwd, ...SWEEP, '--out', 'out').stderr).toContain(`${kept.length} of ${RUNS} runs are saved`);
  expect(inodes()).toEqual(before);
  expect(csvs(out)).toEqual(wholeCsvs());

  writeFileSync(join(cwd, 's.json'), JSON.stringify({ ...SMALL_MESH, seconds: 21 }));
  const other = levee(cwd, ...SWEEP, '--out', 'out');
  expect(other).toMatchObject({ status: 2, stdout: '' });
  expect(other.stderr).toMatch(/holds a different sweep.*another folder/);
  expect(csvs(out)).toEqual(wholeCsvs());
});
