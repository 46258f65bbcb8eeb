/** Puts a compiled application after NodeMCU's core, as more pieces for its loader. */
import type { Bundle } from '../core/bundle.js';
import { readPieces, TABLE, writePieces } from '../core/lua-pieces.js';
import { FIRMWARE_FUNCTION, MARKED_NAME, START } from './link.js';
import type { Linked } from './link.js';

/** The loader takes the first slots for functions, so the application's go between the core's functions and its variables. */
export function joinForLua(core: Bundle, { functions, variables }: Linked): Bundle {
  const { slots, definitions, start } = readPieces(core.pieces);
  const moved = (code: string): string =>
    code.replace(
      new RegExp(`"(?:[^"\\\\]|\\\\.)*"|\\b${TABLE}\\[(\\d+)\\]`, 'g'),
      (text: string, slot?: string): string =>
        Number(slot) > definitions.length ? `${TABLE}[${Number(slot) + functions.size}]` : text,
    );
  const names = [...functions.keys()];
  const place = (name: string): string => {
    if (FIRMWARE_FUNCTION.test(name)) return `${TABLE}.${name}`;
    const slot = functions.has(name)
      ? definitions.length + names.indexOf(name)
      : slots + names.length + variables.indexOf(name);
    return `${TABLE}[${slot + 1}]`;
  };
  const own = [...functions].map(
    ([name, code]: [string, string]): string =>
      `${place(name)}=${code.replace(MARKED_NAME, (_: string, used: string): string => place(used))}\n`,
  );
  return {
    ...writePieces({
      slots: slots + functions.size + variables.length,
      definitions: [...definitions.map(moved), ...own],
      // The mesh goes on even if the heap has no room to load the application.
      start: `${moved(start)}xpcall(function() ${place(START)}() end,function(e) ${TABLE}.leveeReport("app-error",tostring(e)) end)\n`,
    }),
    appBytes: own.join('').length,
    functions: core.functions + functions.size,
    variables: core.variables + variables.length,
  };
}
