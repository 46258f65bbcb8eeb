/** `npm run bench`: what the `levee` stack costs on each interpreter. docs/performance.md has the method. */
import { findEspruino } from '../test/runtimes/espruino.js';
import { PROFILE } from '../test/runtimes/mesh.js';
import { findProgram } from '../test/support/programs.js';
import type { Bundle } from '../tools/bundle/bundle.js';
import { BLOCKS, BUNDLE_BYTES, ESPRUINO_INSTRUCTIONS, LUA_FORWARD_INSTRUCTIONS } from './budgets.js';
import { blocksOf, countOnEspruino } from './espruino.js';
import { bundleHub } from './hub.js';
import type { Costs } from '../boards/costs.js';
import { countOnLua } from './lua.js';
import { Star } from './star.js';
import { WORKS } from '../boards/costs.js';

const TITLES: Record<keyof Costs, string> = {
  forward: 'Verify and forward a full data frame',
  forged: 'Reject a forged frame',
  replayed: 'Reject a replayed frame',
  blocked: "Reject a blocked neighbour's frame",
  request: 'Verify and relay a request',
  originate: 'Send a full message',
  deliver: 'Verify and deliver a full message',
  repeat: 'Verify a request that is no news',
  hello: "Verify a neighbour's HELLO",
  beat: "A second's housekeeping, with a HELLO",
};
const LARGE = { ...PROFILE, capacity: 256 };

type Row = Record<string, number | undefined>;

function need(program: string | undefined, what: string): string | undefined {
  if (program === undefined) console.error(`Left out: ${what}`);
  return program;
}

const valgrind = need(findProgram('valgrind'), "Espruino's instructions. Install valgrind.");
const stock = need(findProgram('espruino'), 'stock Espruino. Set ESPRUINO to its Linux build.');
const native = need(findEspruino('native'), 'the native library. Set ESPRUINO_NATIVE to a build that has it.');
const fixed = need(findEspruino('fixed'), 'blocks. Set ESPRUINO_FIXED to a build with the library and 16,383 blocks.');

function count(espruino: string | undefined, hub: Bundle, star: Star, capacity: number): Costs | undefined {
  if (valgrind === undefined || espruino === undefined) return undefined;
  return countOnEspruino([valgrind, espruino], hub, star.calls, capacity);
}

const [star, largeStar] = [new Star(PROFILE), new Star(LARGE)];
const hubs = {
  native: bundleHub('native', PROFILE),
  stock: bundleHub('espruino', PROFILE),
  lua: bundleHub('nodemcu', PROFILE),
};
const columns: Record<string, Partial<Costs> | undefined> = {
  budget: ESPRUINO_INSTRUCTIONS,
  native: count(native, hubs.native, star, PROFILE.capacity),
  [`native, ${LARGE.capacity} ids`]: count(native, bundleHub('native', LARGE), largeStar, LARGE.capacity),
  stock: count(stock, hubs.stock, star, PROFILE.capacity),
  'Lua budget': { forward: LUA_FORWARD_INSTRUCTIONS },
  Lua: countOnLua(hubs.lua, star.calls, PROFILE.capacity),
  [`Lua, ${LARGE.capacity} ids`]: countOnLua(bundleHub('nodemcu', LARGE), largeStar.calls, LARGE.capacity),
};

const rows: Record<string, Row> = {};
function note(title: string, column: string, value: number | undefined): void {
  if (value !== undefined) (rows[title] ??= {})[column] = value;
}
for (const work of WORKS)
  for (const [column, costs] of Object.entries(columns)) note(TITLES[work], column, costs?.[work]);
note('Bytes of code', 'budget', BUNDLE_BYTES);
note('Bytes of code', 'Lua', hubs.lua.code.length);
note('Variable blocks', 'budget', BLOCKS);
for (const column of ['native', 'stock'] as const) {
  note('Bytes of code', column, hubs[column].code.length);
  if (fixed !== undefined) note('Variable blocks', column, blocksOf(fixed, hubs[column], PROFILE.capacity));
}
console.table(rows);
