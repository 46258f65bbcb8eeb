/** Puts a compiled application after the core, which was built without it. */
import type { Bundle } from '../bundle/bundle.js';
import { readPieces, TABLE, writePieces } from '../bundle/lua-pieces.js';
import type { Target } from '../bundle/sources.js';
import { FIRMWARE_FUNCTION, MAIN, MARKED_NAME, START } from './link.js';
import type { Linked } from './link.js';

/** The application's names lie in a function's scope, so that the core's search of the globals stays short. */
function joinForEspruino(core: Bundle, { functions, variables }: Linked): Bundle {
  const names = [...functions.keys(), ...variables];
  const place = (name: string): string =>
    FIRMWARE_FUNCTION.test(name) ? name : `$${names.indexOf(name).toString(36)}`;
  // A function that a call makes comes after the plain ones, since Espruino declares nothing ahead.
  const isMade = ([, code]: [string, string]): number => Number(!code.startsWith('function'));
  const ordered = [...functions].sort((a: [string, string], b: [string, string]): number => isMade(a) - isMade(b));
  const definitions = ordered.map(([name, code]: [string, string]): string => `${place(name)}=${code}`);
  const body = `var ${[...definitions, ...variables.map(place)].join(',\n')};\n${place(START)}();`;
  const script = `(function(){"use strict";${body.replace(MARKED_NAME, (_: string, name: string): string => place(name))}})();\n`;
  const code = core.code + script;
  const parameters = [...script.matchAll(/function\(([^)]+)\)/g)].flatMap(([, list]: RegExpExecArray): string[] =>
    list.split(','),
  );
  return {
    code,
    pieces: [code],
    functions: core.functions + script.split('function(').length - 1,
    // A parameter takes one block, and a variable two.
    variables: core.variables + variables.length + Math.ceil(parameters.length / 2),
  };
}

/** The loader takes the first slots for functions, so the application's go between the core's functions and its variables. */
function joinForLua(core: Bundle, { functions, variables }: Linked): Bundle {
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
    residentBytes: own[names.indexOf(MAIN)].length + own[names.indexOf(START)].length,
    functions: core.functions + functions.size,
    variables: core.variables + variables.length,
  };
}

export function joinApp(core: Bundle, app: Linked, target: Target): Bundle {
  return target === 'espruino' ? joinForEspruino(core, app) : joinForLua(core, app);
}
