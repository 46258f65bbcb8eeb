/** One desk with several faults at once. `doctor.long.test.ts` sets each cause up by itself. */
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import type { Finding } from '../../../tools/device/doctor/diagnose.js';
import { buildFirst } from '../../cli/levee.js';
import { DEFAULT_CAPACITY, statusOf } from '../flash/desk.js';
import { on, setUpMesh } from './desk.js';

buildFirst();

test('doctor names the fault of each board, and tests the HMAC of those that run', async () => {
  const { member, run } = await setUpMesh(DEFAULT_CAPACITY);
  const boards = await Promise.all([
    member(0, { mesh: { channel: 6, master: randomBytes(32) } }),
    member(1, { without: ['levee'] }),
  ]);
  await Promise.all(boards.map(statusOf));
  const { status, stdout, stderr } = await run(['doctor', '--json', '--seconds', '2', ...on(...boards)]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect((JSON.parse(stdout) as { boards: { findings: Finding[] }[] }).boards).toMatchObject([
    { findings: [{ cause: 'channel' }, { cause: 'keys' }], selfTest: { hmacCorrect: true } },
    { findings: [{ cause: 'missing-module' }], selfTest: null },
  ]);
});
