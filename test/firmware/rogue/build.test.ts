import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { BOARDS } from '../../../boards/index.js';
import { LONE_ATTACKS } from '../../../src/attacks/index.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import { compiledEntry } from '../../../tools/image/compiled.js';
import { entrySources } from '../../../tools/image/entry.js';
import { isCompiled, planOf } from '../../../tools/image/request.js';
import type { ImageRequest } from '../../../tools/image/request.js';
import ts from '../../../tools/compiler/core/typescript.cjs';
import { identityFile } from '../../../tools/device/flash/board-files.js';
import { outsiderOf } from '../../../tools/device/flash/outsider.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { newMesh } from '../../device/keys/store.js';

const board = 'esp32-espruino';
const importsIn = (source: string) => ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName);

/** Every file that the bundler is given. What is not among them cannot be in the bundle. */
function sourcesOf(request: ImageRequest): string[] {
  const plan = planOf(request);
  const library = isCompiled(plan) ? [compiledEntry(plan, 'espruino')] : [];
  const entry = [...Object.values(entrySources(plan)), ...library].flatMap(importsIn);
  const files = new Set(entry.filter((path) => path.startsWith(PACKAGE_ROOT)));
  for (const file of files)
    for (const path of importsIn(readFileSync(file.replace(/js$/, 'ts'), 'utf8')))
      files.add(resolve(dirname(file), path));
  return [...files].map((file) => relative(PACKAGE_ROOT, file));
}

test.each(Object.keys(STACKS))('a default bundle of %s holds no attack code', (stack) => {
  for (const target of [{ board }, { board, radio: 'udp' }, { board: 'esp32-nodemcu' }]) {
    const files = sourcesOf({ ...target, stack });
    expect(files).toContain('src/core/node.js');
    expect(files.filter((file) => /attacks|rogue/.test(file))).toEqual([]);
  }
});

test("a rogue's bundle is given one attack and one dialect", () => {
  const files = sourcesOf({ board, rogue: 'black-hole' });
  expect(files.filter((file) => /^src\/attacks\/.*(floods|forgery|adaptive|-dialect)/.test(file)).sort()).toEqual([
    'src/attacks/dialects/levee-dialect.js',
    'src/attacks/forgery/black-hole.js',
  ]);
});

test('the entry imports every class of a rogue, for each attack and each stack', () => {
  const stacks = Object.keys(STACKS);
  Object.keys(LONE_ATTACKS).forEach((rogue, i) => {
    const source = entrySources(planOf({ board, rogue, stack: stacks[i % stacks.length] }))['board.ts'];
    for (const [, name] of source.matchAll(/new (?!ThisBuild)(\w+)/g))
      expect(source.split(`import { ${name} }`), name).toHaveLength(2);
  });
});

test.each([
  [{ rogue: 'blackhole' }, 'Did you mean "black-hole"?'],
  [{ rogue: 'rreq-flod' }, 'Did you mean "rreq-flood"?'],
  [{ rogue: 'constructor' }, 'there is no attack'],
  [{ rogue: '' }, 'there is no attack'],
  [{ rogue: 'wormhole' }, 'needs a second link'],
  [{ outsider: true }, 'Add --rogue ATTACK'],
])('%j is refused on every board', (request, message) => {
  for (const name of Object.keys(BOARDS)) expect(() => planOf({ board: name, ...request })).toThrow(message);
});

test("an outsider's keys are new each time, and only its channel and capacity are the mesh's", () => {
  const mesh = { ...newMesh(), channel: 6 };
  const [one, other] = [outsiderOf(mesh, undefined, 41), outsiderOf(mesh, 3, 0)];
  expect(one).toMatchObject({ id: 7, bootFloor: 42, mesh: { channel: 6, capacity: 8, members: [] } });
  expect(other.id).toBe(3);
  const identities = [mesh, one.mesh, other.mesh].map((keys) => Buffer.from(identityFile(keys, 7).content));
  expect(new Set(identities.map((identity) => identity.toString('hex'))).size).toBe(3);
});
