/** A limit on the size of files cuts a write short just as a full disk does. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { BIN, ROOT, SMALL_MESH, buildFirst, levee } from '../levee.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { snapshot } from './snapshot.js';

const CAUSE = 'the file would be larger than the system allows';

buildFirst();

function limited(
  context: TestContext,
  limitBytes: number,
  cwd: string,
  words: string[],
  output: number | 'pipe' = 'pipe',
) {
  const command = [`--fsize=${limitBytes}`, process.execPath, BIN, ...words];
  return spawnSync(requireProgram('prlimit', context), command, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', output, 'pipe'],
  });
}

test.for(['new store', 'store', 'capture', 'set of files', "sweep's manifest", "sweep's run", 'build cache'])(
  'a write of a %s that is cut short at any byte changes nothing',
  (kind, context) => {
    const folder = scratchFolder();
    const script = ['--import', 'tsx', 'test/cli/disk/every-byte.ts', requireProgram('prlimit', context), kind, folder];
    const { status, stdout, stderr } = spawnSync(process.execPath, script, { cwd: ROOT, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    // It went through at the very size of its largest file, and that file is no cut one.
    const files = Object.entries(snapshot(folder)).filter(([name]) => kind !== "sweep's run" || name !== 'sweep.json');
    expect(Number(stdout)).toBe(Math.max(...files.map(([, content]) => content.length)));
    expect(Number(stdout)).toBeGreaterThan(10);
  },
);

test.for([
  ['the key store', 'keys init --store k.json', 'keys revoke 3 --store k.json'],
  ['a report', 'sim s.json --report r.html', 'sim s.json --seed 2 --report r.html'],
  ['a capture', 'sim s.json --pcap c.pcap', 'sim s.json --seed 2 --pcap c.pcap'],
  ['a build', 'build --board esp32-espruino --out .', 'build --board esp32-espruino --radio udp --out .'],
])('a command that cannot finish %s exits 1 with the cause, and leaves the old one', ([, first, second], context) => {
  const [folder, trial] = [1, 2].map(() => scratchFolder({ 's.json': JSON.stringify(SMALL_MESH) }));
  for (const [cwd, command] of [
    [folder, first],
    [trial, first],
    [trial, second],
  ])
    expect(levee(cwd, ...command.split(' ')).status).toBe(0);
  const before = snapshot(folder);
  const written = Object.entries(snapshot(trial)).filter(([name, content]) => before[name] !== content);
  const neededBytes = Math.max(...written.map(([, content]) => content.length));
  for (const limitBytes of [neededBytes - 1, 0]) {
    const { status, stderr } = limited(context, limitBytes, folder, second.split(' '));
    expect([status, stderr]).toEqual([1, expect.stringContaining(CAUSE)]);
    expect(snapshot(folder)).toEqual(before);
  }
});

test("a sweep's tables stay as they were when its report does not fit, and its runs are kept", (context) => {
  const folder = scratchFolder({ 's.json': JSON.stringify(SMALL_MESH) });
  const sweep = 'compare s.json --stacks aodv --out out --seeds'.split(' ');
  levee(folder, ...sweep, '1');
  const before = snapshot(folder);
  const { status, stderr } = limited(context, 50_000, folder, [...sweep, '2']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(CAUSE)]);
  expect(snapshot(folder)).toMatchObject(before);
  expect(Object.keys(snapshot(folder))).toHaveLength(Object.keys(before).length + 1);
});

test('standard output that does not fit its file exits 1 with the cause', (context) => {
  const folder = scratchFolder({ 's.json': JSON.stringify(SMALL_MESH) });
  const words = ['sim', 's.json', '--json'];
  const { length } = levee(folder, ...words).stdout;
  const runWith = (limitBytes: number) => {
    const output = openSync(join(folder, 'result.json'), 'w');
    const { status, stderr } = limited(context, limitBytes, folder, words, output);
    closeSync(output);
    return [status, stderr];
  };
  const refusal = [1, `levee: standard output is incomplete: ${CAUSE}.\n`];
  expect([length - 1, 0, length].map(runWith)).toEqual([refusal, refusal, [0, '']]);
});
