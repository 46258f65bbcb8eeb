import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bench } from '../../../tools/device/bench/bench.js';
import { InputError } from '../../../tools/input-error.js';
import { scratchFolder } from '../../support/scratch.js';

const line = (nodes: number) => ({ kind: 'line', nodes, spacingMetres: 200 });
const flood = { node: 1, attack: 'rreq-flood', perSecond: 60 };
const fast = { from: 0, to: 2, perSecond: 10, bytes: 100 };

// None of these ports exists, so a refusal that came late would be about that.
test.each([
  ['neither kind of board', {}, { ports: undefined }, 'either --ports'],
  ['both kinds of board', {}, { virtual: true }, 'either --ports'],
  ['too few ports', {}, { ports: 'a,b' }, 'has 3 nodes, and --ports names 2'],
  ['one port twice', {}, { ports: 'a,b,a' }, '"a" twice'],
  ['an empty port', {}, { ports: 'a,,b' }, 'empty entry'],
  ['an unknown board', {}, { board: 'esp8266' }, 'no board "esp8266"'],
  ['too many nodes', { layout: line(21) }, {}, 'a bench holds 20'],
  ['another radio', { radio: { preset: 'wifi-2m' } }, {}, 'radio.preset'],
  ['a wormhole', { attackers: [{ ...flood, attack: 'wormhole' }] }, {}, 'second link'],
  ['a flood that would jam', { attackers: [{ ...flood, perSecond: 101 }] }, {}, 'up to 100'],
  ['an endless attack', { seconds: 700, attackers: [flood] }, {}, 'stopSeconds'],
  ['flows that fill a serial port', { flows: [fast, { ...fast, from: 1 }] }, {}, 'flows to node 2'],
  ['a revocation in the usual store', { events: [{ atSeconds: 1, node: 1, action: 'revoke' }] }, {}, '--store'],
])('refuses %s before it opens a port', async (_, scenario, options, text) => {
  const path = join(scratchFolder(), 'desk.json');
  writeFileSync(path, JSON.stringify({ seconds: 10, layout: line(3), flows: [], ...scenario }));
  const run = bench(path, { board: 'esp32-espruino', ports: 'a,b,c', ...options });
  await expect(run).rejects.toThrow(text);
  await expect(run).rejects.toBeInstanceOf(InputError);
});
