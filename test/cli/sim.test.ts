import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { loopNotice } from '../../tools/cli/terminal/results.js';
import { scratchFolder } from '../support/scratch.js';
import { BIN, ROOT, SMALL_MESH, buildFirst, levee } from './levee.js';

buildFirst();

const MESH = JSON.stringify(SMALL_MESH);
const meshFolder = () => scratchFolder({ 'mesh.json': MESH, 'bad.json': '{"secnds": 1}' });

test('--json prints one object and nothing else, the same each time', () => {
  const run = () => levee(meshFolder(), 'sim', 'mesh.json', '--stack', 'AODV', '--seed', '7', '--json');
  const first = run();
  expect(first).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(first.stdout)).toMatchObject({ stack: 'aodv', seed: 7, nodes: 4, sent: 20, delivered: 20 });
  expect(run()).toEqual(first);
});

test('the default is a plain table, with no progress when there is no terminal', () => {
  const { status, stdout, stderr } = levee(meshFolder(), 'sim', 'mesh.json');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('mesh.json: 4 nodes on levee for 20 s, seed 1');
  expect(stdout).toMatch(/^0 -> 3 +20 +20 +100\.0% +\d\.\d s$/m);
  expect(stdout).not.toContain('\x1b');
});

test('with no scenario it runs the yard', () => {
  const { stdout } = levee(meshFolder(), 'sim', '--stack', 'ptv');
  expect(stdout).toContain('yard: 30 nodes on ptv for 300 s, seed 1\nrreq-flood from nodes 10, 15');
});

test.each([
  ['sim bad.json', 'bad.json, line 1: secnds is not a known key. Did you mean "seconds"?'],
  ['sim gone.json', '"gone.json" is neither a file nor a built-in scenario.'],
  ['sim --stack leve', '--stack is "leve", which is not known. Did you mean "levee"?'],
  ['sim --seed 0x10', '--seed is "0x10", but it must be a number.'],
  ['sim --seed -1', '--seed is -1, but it must be at least 0.'],
  ['sim --pcap no/where.pcap', 'where.pcap: there is no such file or folder.'],
  ['sim --jsno', 'Did you mean --json?'],
  ['sim one two', 'too many arguments'],
  ['smi', 'Did you mean sim?'],
])('levee %s exits 2', (line, expected) => {
  const { status, stdout, stderr } = levee(meshFolder(), ...line.split(' '));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^levee: /);
  expect(stderr).toContain(expected);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('--pcap does not write over a scenario, nor start a file for a bad one', () => {
  const folder = meshFolder();
  expect(levee(folder, 'sim', '--pcap', 'mesh.json').status).toBe(2);
  expect(readFileSync(join(folder, 'mesh.json'), 'utf8')).toBe(MESH);
  expect(levee(folder, 'sim', 'bad.json', '--pcap', 'out.pcap').status).toBe(2);
  expect(existsSync(join(folder, 'out.pcap'))).toBe(false);
});

test('--help has an example, and --version the version', () => {
  for (const args of [['--help'], ['sim', '--help']]) {
    const { status, stdout } = levee(ROOT, ...args);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Examples?:\n {2}levee sim/);
  }
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')) as { version: string };
  expect(levee(ROOT, '--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('a reader that closes the pipe causes no error', async () => {
  const child = spawn(process.execPath, [BIN, 'sim', 'mesh.json'], { cwd: meshFolder() });
  child.stdout.destroy();
  const [stderr] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ status: child.exitCode, stderr }).toEqual({ status: 0, stderr: '' });
});

test('a run with loops says how to replay it', () => {
  expect(loopNotice('my mesh.json', { stack: 'aodv', seed: 9, cpu: 'esp32-nodemcu' }, 2)).toMatch(
    /2 routing loops.*\n {2}levee sim ['"]my mesh.json['"] --stack aodv --seed 9 --cpu esp32-nodemcu/,
  );
  expect(loopNotice('yard', { stack: 'aodv', seed: 9, cpu: 'ideal' }, 0)).toBe('');
});
