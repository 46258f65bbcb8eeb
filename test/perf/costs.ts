/** What the `levee` stack costs on each interpreter. */
import { INSTRUCTIONS, WORKS } from '../../boards/costs.js';
import type { Costs, Work } from '../../boards/costs.js';
import { findEspruino } from '../compiler/runtimes/espruino.js';
import { PROFILE } from '../compiler/runtimes/mesh.js';
import type { Bundle } from '../../tools/compiler/core/bundle.js';
import { count } from '../../tools/input-error.js';
import { EXIT_FAILURE } from '../../tools/cli/terminal/exit.js';
import type { Row } from '../../tools/cli/terminal/table.js';
import { findProgram } from '../../tools/device/virtual/programs.js';
import { BLOCKS, BUNDLE_BYTES, LUA_FORWARD_INSTRUCTIONS, staleWorks } from './budgets.js';
import { blocksOf, countOnEspruino } from './espruino.js';
import { bundleHub } from './hub.js';
import { countOnLua } from './lua.js';
import { need } from './outside.js';
import { Star } from './star.js';

export const TITLES: Record<Work, string> = {
  forward: 'Verify and forward a full data frame',
  forged: 'Reject a forged frame',
  replayed: 'Reject a replayed frame',
  blocked: "Reject a blocked neighbour's frame",
  request: 'Verify and relay a request',
  originate: 'Send a full message',
  deliver: 'Verify and deliver a full message',
  repeat: 'Verify a duplicate route request',
  hello: "Verify a neighbour's HELLO",
  beat: "A second's housekeeping, with a HELLO",
};
const ROWS = { ...TITLES, bytes: 'Bytes of code', blocks: 'Variable blocks' };
const LARGE = { ...PROFILE, capacity: 256 };

type Column = Partial<Record<keyof typeof ROWS, number>>;

export function warnIfStale(measured: Costs, recorded: Costs, where: string): void {
  const stale = staleWorks(measured, recorded);
  if (stale.length === 0) return;
  console.error(`boards/costs.ts is out of date on ${where} for: ${stale.join(', ')}. Copy these counts into it.`);
  process.exitCode = EXIT_FAILURE;
}

function espruinoColumns(star: Star, largeStar: Star): Record<string, Column> {
  const valgrind = need(findProgram('valgrind'), "Espruino's instructions. Install valgrind.");
  const stock = need(findProgram('espruino'), 'stock Espruino. Set ESPRUINO to its Linux build.');
  const native = need(findEspruino('native'), 'the native library. Set ESPRUINO_NATIVE to a build that has it.');
  const fixed = need(
    findEspruino('fixed'),
    'blocks. Set ESPRUINO_FIXED to a 32-bit build with the library and 16,383 blocks.',
  );
  const costs = (espruino: string | undefined, hub: Bundle, { calls }: Star, capacity: number): Costs | undefined =>
    valgrind && espruino ? countOnEspruino([valgrind, espruino], hub, calls, capacity) : undefined;
  const sizes = (hub: Bundle): Column => ({
    bytes: hub.code.length,
    blocks: fixed ? blocksOf(fixed, hub, PROFILE.capacity) : undefined,
  });
  const [nativeHub, stockHub] = [bundleHub('native', PROFILE), bundleHub('espruino', PROFILE)];
  const nativeCosts = costs(native, nativeHub, star, PROFILE.capacity);
  if (nativeCosts) warnIfStale(nativeCosts, INSTRUCTIONS.espruino, 'Espruino');
  return {
    'Espruino budget': { bytes: BUNDLE_BYTES, blocks: BLOCKS },
    Library: { ...nativeCosts, ...sizes(nativeHub) },
    [`${LARGE.capacity} ids`]: { ...costs(native, bundleHub('native', LARGE), largeStar, LARGE.capacity) },
    Stock: { ...costs(stock, stockHub, star, PROFILE.capacity), ...sizes(stockHub) },
  };
}

function luaColumns(star: Star, largeStar: Star): Record<string, Column> {
  const hub = bundleHub('nodemcu', PROFILE);
  const costs = countOnLua(hub, star.calls, PROFILE.capacity);
  warnIfStale(costs, INSTRUCTIONS.nodemcu, 'Lua');
  return {
    'Lua budget': { forward: LUA_FORWARD_INSTRUCTIONS },
    Lua: { ...costs, bytes: hub.code.length },
    [`Lua, ${LARGE.capacity} ids`]: countOnLua(bundleHub('nodemcu', LARGE), largeStar.calls, LARGE.capacity),
  };
}

export function costTable(): Row[] {
  const [star, largeStar] = [new Star(PROFILE), new Star(LARGE)];
  const columns = { ...espruinoColumns(star, largeStar), ...luaColumns(star, largeStar) };
  const row = (key: keyof Column): Row => [
    ROWS[key],
    ...Object.values(columns).map((column: Column): string => (column[key] === undefined ? '' : count(column[key]))),
  ];
  return [['', ...Object.keys(columns)], ...WORKS.map(row), row('bytes'), row('blocks')];
}
