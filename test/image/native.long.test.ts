/** The library that `levee build` writes for a native board. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFirst, levee } from '../cli/levee.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';

buildFirst();

const build = (folder: string, ...more: string[]) =>
  levee(folder, 'build', '--board', 'esp32-native', '--out', 'out', ...more);

function contentsOf(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

test('the manifests list the sources, the archive has the same files, and the core needs no header', (context) => {
  const folder = scratchFolder();
  expect(build(folder)).toMatchObject({ status: 0, stderr: '' });
  const library = contentsOf(join(folder, 'out', 'Levee'));
  const sources = Object.keys(library).filter((name) => name.endsWith('.c'));
  expect(library['CMakeLists.txt'].match(/src\/\w+\.c/g)).toEqual(sources);
  expect(library['library.properties']).toContain('architectures=esp32\n');
  expect(JSON.parse(library['library.json'])).toMatchObject({ frameworks: ['arduino', 'espidf'] });
  expect(Object.keys(library).filter((name) => name.endsWith('.ino'))).toEqual(
    ['Relay', 'Sensor', 'Switch'].map((name) => `examples/${name}/${name}.ino`),
  );

  execFileSync(requireProgram('python3', context), ['-m', 'zipfile', '-e', 'out/Levee.zip', 'zip'], { cwd: folder });
  expect(contentsOf(join(folder, 'zip', 'Levee'))).toEqual(library);

  const alone = scratchFolder({ 'core.c': library['src/levee_core.c'], 'levee_core.h': library['src/levee_core.h'] });
  const flags = '-std=c99 -ffreestanding -Wall -Wextra -Werror -fsyntax-only core.c'.split(' ');
  execFileSync(requireProgram('gcc', context), flags, { cwd: alone });
});

test("only --rogue puts an attack in, and a second build keeps the user's files", () => {
  const folder = scratchFolder();
  const path = (name: string) => join(folder, 'out', 'Levee', name);
  const read = (name: string) => readFileSync(path(name), 'utf8');
  expect(build(folder, '--rogue', 'rreq-flood').stdout).toContain('It is a rogue: rreq-flood');
  expect(read('src/levee_core.c')).toContain('rogue=rreq-flood');
  expect(read('library.properties')).toContain('A ROGUE');
  writeFileSync(path('notes.txt'), 'mine');
  expect(build(folder).status).toBe(0);
  expect(read('src/levee_core.c') + read('library.properties')).not.toMatch(/rogue=|ROGUE/);
  expect(read('notes.txt')).toBe('mine');
});

test.for([
  [['--app', 'app.ts'], 'the application is a sketch'],
  [['--radio', 'udp'], 'leave --radio out'],
  [['--capacity', '251'], 'from 2 to 250'],
  [['--capacity', '1'], 'from 2 to 250'],
] as const)('%s is refused with the fix', ([options, fix]) => {
  const folder = scratchFolder();
  expect(build(folder, ...options)).toMatchObject({ status: 2, stderr: expect.stringContaining(fix) as string });
  expect(existsSync(join(folder, 'out'))).toBe(false);
});
