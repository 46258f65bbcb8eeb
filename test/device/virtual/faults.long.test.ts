/** A virtual mesh is not taken for a real one, and the computer's faults are not taken for a board's. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startVirtualMesh } from 'levee-mesh/virtual';
import { expect, onTestFinished, test } from 'vitest';
import { warningsOf } from '../../../tools/device/virtual/mesh.js';
import { BIN, buildFirst } from '../../cli/levee.js';
import { setUpUser } from './command.js';

buildFirst();

function inShell(script: string) {
  const command = [process.execPath, BIN, 'virtual', '--nodes', '1', '--json'];
  return spawnSync('/bin/sh', ['-c', script, 'sh', ...command], { encoding: 'utf8', timeout: 60_000 });
}

test("flash keeps a virtual board out of the user's own store, and takes the store that virtual names", async () => {
  const { home, start, run } = setUpUser();
  const mesh = start('virtual', '--nodes', '1');
  await Promise.all([run('keys', 'init'), mesh.shows('with --store')]);
  const [, store, port] = /boards end: (.*)\n[^]*--port ([\w/]+)/.exec(mesh.output.stdout)!;
  const ownStore = () => readFileSync(join(home, 'own-keys.json'), 'utf8');
  const before = ownStore();
  const flash = ['flash', '--board', 'esp32-espruino', '--port', port];
  expect(await run(...flash)).toMatchObject({ status: 2, stderr: expect.stringContaining('Add --store') as string });
  expect(ownStore()).toBe(before);
  expect((await run(...flash, '--store', store)).stdout).toContain('Node 0 is running');
});

test.runIf(existsSync('/dev/full'))('output that cannot be written ends the boards', () => {
  const { status, stderr, error } = inShell('exec "$@" >/dev/full');
  expect([status, error]).toEqual([1, undefined]);
  expect(stderr).toContain('standard output is incomplete');
});

test("a limit on the size of files is named as the computer's", () => {
  const { status, stderr } = inShell('ulimit -f 40; exec "$@"');
  expect(stderr).toContain("cannot hold the virtual boards' flash: the file would be larger");
  expect(status).toBe(1);
});

test('a level must be true or false', async () => {
  const mesh = await startVirtualMesh({ nodes: 1 });
  onTestFinished(() => mesh.close());
  expect(() => mesh.setInput(0, 4, 'x' as never)).toThrow('The level is "x". It must be true or false.');
});

test('only the warning about the heap is said to be about a real board', () => {
  const warnings = warningsOf({
    warnings: ['too large. Do this.', 'other.'],
    relief: { memory: 1, advice: 'Do this.' },
  });
  expect(warnings).toEqual([expect.stringMatching(/on a real board too large/), 'other.']);
});
