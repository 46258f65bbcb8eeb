/** The input is a key store, with `$` for its secret and `@` for the fingerprint, which a fuzzer could not match. */
import assert from 'node:assert/strict';
import { InputError } from '../../../../tools/input-error.js';
import { fingerprint, formatStore, parseStore } from '../../../../tools/device/keys/format.js';
import { seededBytes } from '../../../../src/sim/random.js';
import { parsedOrRefused } from '../oracles.js';
import type { Target } from '../target.js';

const MASTER = seededBytes(1, 'store');
const SECRET = Buffer.from(MASTER).toString('hex');
const FINGERPRINT = fingerprint(MASTER);

export const keyStore: Target = {
  covers: /^tools\/keys\//,
  longestBytes: 16_384,
  words: ['"$"', '"@"', '"__proto__":', '"revoked"', '1e999', '-0', 'null', '/*', '//', '\\u001b', '['.repeat(64)],
  seeds: () => {
    const members = [
      { id: 0, state: 'revoked', bootFloor: 0 },
      { id: 3, state: 'revoked', serial: 'aa:bb', board: 'esp32-espruino', bootFloor: 65537 },
    ] as const;
    const store = formatStore({ master: MASTER, channel: 1, capacity: 8, members });
    return [JSON.stringify(JSON.parse(store.replace(SECRET, () => '$').replace(FINGERPRINT, '@'))), '['.repeat(8192)];
  },
  run: (input) => {
    const text = input.toString().replaceAll('$', SECRET).replaceAll('@', FINGERPRINT);
    const mesh = parsedOrRefused(() => parseStore({ name: 'store', text }));
    if (mesh instanceof InputError) return assert(!mesh.message.includes(SECRET.slice(0, 8)), 'The secret is shown');
    const ids = mesh.members.map(({ id }) => id);
    assert(ids.every((id, at) => id < mesh.capacity && id > (ids[at - 1] ?? -1)));
    const again = formatStore(parseStore({ name: 'store', text: formatStore(mesh) }));
    assert(again === formatStore(mesh), 'A store reads back as it was written');
  },
};
