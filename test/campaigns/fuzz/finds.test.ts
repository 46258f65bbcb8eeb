/** Each fault that a fuzzer has found, as the input that shows it to that fuzzer's own checks. */
import { expect, test } from 'vitest';
import { Damage } from './targets/flash.js';
import { TARGETS } from './targets/index.js';

test.each<[string, string, string | number[]]>([
  [
    'frames-ft-aodv',
    "a broadcast whose payload is read as a request's originator",
    [...Buffer.from('60020160020160b8d8d8d8d8d8b8b8b8b8b8b8b8b8b87efe60b8d8d8d8d8d8b8b8b8b8b8b8b8b8b87efe', 'hex')],
  ],
  [
    'frames-hmac',
    'a repair for data whose hop limit is above any start',
    [...Buffer.from('420d2cd7c1ed7703f10700898989898972890202ff3001898989890d2c00000000000000', 'hex')],
  ],
  ['flash', 'a boot count that would wrap', [Damage.Count, 2, 0x7f, 0xff, 0xff, 0xff]],
  ['host-console', 'an event that has lost its id', '! neighbour-lost id=-1'],
  ['host-console', 'a level of trust that does not exist', '! trust id=2 value=7'],
  ['host-console', 'a count that is no whole number', '= neighbour id=1 trust=2 requests=1e999'],
  ['host-console', 'an origin too long for a number', `! message from=${'9'.repeat(400)} data=x`],
  ['key-store', 'brackets deeper than the stack', '['.repeat(16_384)],
  ['flow-file', 'an indented comment as the header', ' # source dn start""'],
  ['scenario-file', 'a line separator in a key that is quoted back', '{"version":1,"a\u2028b":1}'],
])('%s: %s', async (name, _, input) => {
  const target = await TARGETS[name]();
  await expect((async () => target.run(Buffer.from(input as string)))()).resolves.toBeUndefined();
});

// The compiled targets take a while to build, and have a long test.
test.each(Object.keys(TARGETS).filter((name) => !name.startsWith('compiled')))(
  '%s passes its own first seeds',
  async (name) => {
    const target = await TARGETS[name]();
    const seeds = target.seeds().slice(0, 12);
    expect(seeds).not.toEqual([]);
    for (const seed of seeds) await target.run(Buffer.from(seed));
  },
);
