/** The storm's short form, and that its checks can fail. */
import { expect, test } from 'vitest';
import { FairShares } from '../../../src/core/guard/fair-shares.js';
import { RequestTrust } from '../../../src/core/guard/request-trust.js';
import { HmacKeyring } from '../../../src/platform/hmac-keyring.js';
import { runStorm } from './storm.js';
import { patched, range } from '../../support/mesh.js';

const SEEDS = range(12, 1);

const breachesOf = (seed: number, stack = 'levee') => runStorm({ seed, form: 'short', stack }).breaches;
const finds = (check: string, stack?: string) =>
  SEEDS.some((seed) => breachesOf(seed, stack).some((breach) => breach.check === check));

test.each(SEEDS)('levee keeps every promise through storm %i, and recovers', (seed) => {
  expect(breachesOf(seed)).toEqual([]);
});

test('a storm replays from its seed', () => {
  const run = (seed: number) => runStorm({ seed, form: 'short', stack: 'levee' }).result;
  expect(run(1)).toEqual(run(1));
  expect(run(1).attackFrames).toBeGreaterThan(0);
});

test('plain AODV accepts forgeries in a storm', () => {
  expect(finds('forgedAccepted', 'aodv')).toBe(true);
});

test.each([
  ['tags that are not checked', HmacKeyring.prototype, 'verify', true, 'forgedAccepted'],
  ['requests that are relayed without a limit', FairShares.prototype, 'admitRequest', true, 'flood'],
  ['trust that never comes back', RequestTrust.prototype, 'housekeep', undefined, 'mended'],
])('a storm notices %s', (_, prototype, method, answer, check) => {
  const isFound = patched(
    prototype,
    method,
    () => answer,
    () => finds(check),
  );
  expect(isFound).toBe(true);
});
