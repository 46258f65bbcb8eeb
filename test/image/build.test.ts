import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildImage } from '../../tools/image/image.js';
import { buildFirst, levee } from '../cli/levee.js';
import { scratchFolder } from '../support/scratch.js';

const BOARD = ['--board', 'esp32-espruino'];

buildFirst();

test('build writes the program, and prints its use of flash and memory', () => {
  const folder = scratchFolder();
  const { status, stdout } = levee(folder, 'build', ...BOARD, '--out', 'out');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Flash +[\d,]+ +of [\d,]+ +bytes.*\nMemory \(estimated\) +[\d,]+ +of 4,000 +blocks/);
  expect(readFileSync(join(folder, 'out', 'levee.js'), 'utf8')).toBe(buildImage({ board: BOARD[1] }).main);
});

test('with the compiled core, build also writes a native library that has all its own headers', () => {
  const folder = scratchFolder();
  expect(levee(folder, 'build', ...BOARD, '--out', 'out').stdout).toContain(join('out', 'levee-espruino'));
  const library = join(folder, 'out', 'levee-espruino');
  const names = readdirSync(library);
  const text = names.map((name) => readFileSync(join(library, name), 'utf8')).join('');
  const included = [...text.matchAll(/#include "(\w*levee\w*\.h)"/g)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(['levee_core.c', 'jswrap_levee_core.c', ...included]));
  const [, digest] = /LEVEE_LIBRARY_DIGEST "(\w+)"/.exec(text)!;
  expect(readFileSync(join(folder, 'out', 'levee.js'), 'utf8')).toContain(digest);
});

test.for([
  [['--board', 'esp32-espurino'], 'Did you mean "esp32-espruino"?'],
  [['--board', 'constructor'], 'there is no board'],
  [[...BOARD, '--stack', 'olsr'], 'there is no stack "olsr"'],
  [[...BOARD, '--radio', 'lora'], 'Choose from: espnow, udp.'],
  [['--board', 'esp32-nodemcu', '--radio', 'udp'], 'is for stock Espruino'],
  [[...BOARD, '--capacity', '1.5'], 'whole number'],
  [[...BOARD, '--capacity', '251'], 'which holds 250'],
  [[...BOARD, '--app', 'absent.ts'], 'there is no such file'],
  [[...BOARD, '--app', 'wrong.ts'], 'wrong.ts(3,13): error'],
  [[...BOARD, '--app', 'bare.ts'], 'is not an App'],
] as const)('build %j is refused', ([options, message]) => {
  const folder = scratchFolder({
    'wrong.ts':
      "import type { Mesh } from 'levee-mesh';\nexport default (mesh: Mesh) => {\n  mesh.send('1', 'hi');\n};",
    'bare.ts': 'export const app = 1;',
  });
  const { status, stderr } = levee(folder, 'build', ...options, '--out', 'out');
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});
