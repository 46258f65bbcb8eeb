import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startVirtualMesh } from 'levee-mesh/virtual';
import type { VirtualMeshOptions } from 'levee-mesh/virtual';
import { expect, test } from 'vitest';
import { withMember } from '../../../src/keys/mesh.js';
import type { Member } from '../../../src/keys/mesh.js';
import { describeEvent } from '../../../tools/device/inspect/words.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { parseLine } from '../../../tools/device/serial/protocol.js';
import { newMesh } from '../../../tools/device/virtual/desk.js';
import { buildFirst } from '../../cli/levee.js';
import { setUpUser } from './command.js';

buildFirst();

test('three boards in a line carry a ping, and Ctrl-C leaves nothing', async () => {
  const { startMesh, run, leftovers } = setUpUser();
  const { ports, stop } = await startMesh('--line');
  expect((await run('ping', '2', '--count', '2', '--port', ports[0])).stdout).toContain('0 > 1 > 2');
  expect(leftovers()).not.toEqual([]);
  expect(await stop()).toEqual({
    status: 0,
    stdout: `{"boards":[${[0, 1, 2].map((id) => `{"id":${id},"port":"${ports[id]}"}`).join()}]}\n`,
    stderr: expect.stringMatching(/^The virtual esp32-espruino boards run on .*Espruino.*\n$/) as string,
  });
  expect(leftovers()).toEqual([]);
});

test.for([
  ['--nodes 0', '--nodes is "0". It must be a whole number from 1'],
  ['--nodes 33', 'there are 33 nodes, and the mesh has 32 ids'],
  ['--board esp32-espurino', 'there is no board "esp32-espurino"'],
  ['--board esp32-nodemcu --radio udp', '--radio udp is for stock Espruino'],
  ['--app missing.ts', 'cannot read "missing.ts"'],
  ['--app app.ts --nodes 1', 'Give --nodes 2 or more'],
  ['--store app.ts', 'is damaged'],
])('%s is refused with the cause', async ([words, cause]) => {
  const { run, leftovers } = setUpUser({ 'app.ts': 'export default () => {};' });
  const outcome = await run('virtual', ...words.split(' '));
  expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) as string });
  expect(leftovers()).toEqual([]);
});

test.for<[Member, string]>([
  [{ id: 2, state: 'flashed', serial: 'aa:bb', board: 'esp32-espruino', bootFloor: 1 }, 'belongs to the board aa:bb'],
  [{ id: 2, state: 'revoked', bootFloor: 0 }, 'is revoked'],
])('a store with %j is refused, and left as it was', async ([member, cause]) => {
  const { home, run } = setUpUser();
  const store = new KeyStore(join(home, 'keys.json'));
  await store.create(withMember(newMesh(), member));
  const before = readFileSync(store.path, 'utf8');
  const outcome = await run('virtual', '--store', store.path);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(`id 2 ${cause}`) as string });
  expect(readFileSync(store.path, 'utf8')).toBe(before);
});

test.for<[unknown, RegExp]>([
  ['app.ts', /options are an object/],
  [{ node: 2 }, /no option "node".*nodes/],
  [{ nodes: 2.5 }, /nodes is 2.5. It must be a whole number/],
  [{ app: () => {} }, /It must be the path of an application's file/],
  [{ board: [] }, /It must be a board's name/],
  [{ radio: 'lora' }, /no radio "lora"/],
  [{ board: ['esp32-espruino'], nodes: 2 }, /needs 2 entries/],
  [{ app: ['a.ts', 'b.ts'], nodes: 1 }, /needs 1 entry\./],
  [{ app: 'app.ts', nodes: 1 }, /Give it in a list/],
])('the library refuses %j', async ([options, message]) => {
  await expect(startVirtualMesh(options as VirtualMeshOptions)).rejects.toThrow(message);
});

test.for([
  ['! log text=21.5%20%C2%B0C%1B%5B2J', 'log: 21.5 °C\\u{1b}[2J'],
  ['! app-error text=Error%3A%20no%0Adoor', 'the application threw: Error: no\\u{a}door'],
])('%s is shown in words that are safe to print', ([line, words]) => {
  expect(describeEvent(parseLine(line)!)).toBe(words);
});
