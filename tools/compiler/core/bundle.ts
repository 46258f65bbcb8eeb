/** The build step: from a TypeScript entry file to the text that a board runs. docs/portable-core.md describes it. */
import { discardStartOnly, dropParameters } from './blocks.js';
import { printForEspruino } from './espruino.js';
import { link } from './link.js';
import { rareFunctions } from './look-ups.js';
import { assertTypes } from './lua-types.js';
import { printForLua } from './lua.js';
import { list } from './names.js';
import { optimise } from './optimise/optimise.js';
import { eraseParts } from './parts/erase.js';
import { poolColumns } from './pools.js';
import { shareFunctions } from './share.js';
import { readSources } from './sources.js';
import type { Target } from './sources.js';

export interface BundleOptions {
  /** Keep long names and the layout, to read the result or to find a fault in it. */
  readonly readable?: boolean;
  /** For Espruino with the library of firmware/espruino/native compiled in, which then does the bulk operations. */
  readonly native?: boolean;
}

export interface Bundle {
  /** The entry's exports keep their names: as globals on Espruino, and in the table that the chunk returns on Lua. */
  readonly code: string;
  /** The same program in parts that can be loaded one after another. Espruino runs from flash and gets one. */
  readonly pieces: readonly string[];
  /** Those that outlast the start. */
  readonly functions: number;
  readonly variables: number;
  /** On Lua, how much of the code is an application and its library. */
  readonly appBytes?: number;
}

/** Throws a `BundleError` for any fault in the program. */
export function bundle(
  entry: string,
  target: Target,
  { readable = false, native = false }: BundleOptions = {},
): Bundle {
  const program = link(readSources(entry, target, native));
  eraseParts(program);
  program.spendsBytes = target === 'espruino';
  if (target === 'nodemcu') assertTypes(program);
  optimise(program);
  let gone = new Set<string>();
  if (target === 'espruino') {
    poolColumns(program);
    gone = discardStartOnly(program);
    // Only stock Espruino is short of blocks, since its keyring and its radio are interpreted too.
    const rare = native ? new Set<string>() : rareFunctions(program);
    shareFunctions(program, rare);
    dropParameters(program, rare);
  }
  const listing = list(program, readable);
  const kept = (names: Iterable<string>): number =>
    [...names].filter((name: string): boolean => !gone.has(name)).length;
  const counts = { functions: kept(program.functions.keys()), variables: kept(program.globals.keys()) };
  if (target === 'nodemcu') return { ...printForLua(listing, [...program.exported.values()], readable), ...counts };
  const code = printForEspruino(listing, readable, native);
  return { code, pieces: [code], ...counts };
}
