/**
 * Puts a compiled application after Espruino's core.
 *
 * A function takes about eight variable blocks for as long as it exists, though its text stays in flash. So most of the
 * library's lie on shelves. A shelf is a function that makes any one of them when it is called for, and costs only that.
 */
import type { Bundle } from '../core/bundle.js';
import { FIRMWARE_FUNCTION, MAIN, MARKED_NAME, START } from './link.js';
import type { Linked } from './link.js';

/** Espruino reads past the text of the functions that come before the wanted one. */
const SHELF_BYTES = 1200;
/** Nearly every line of an application calls some of these, so they are always at hand. */
const BUSY = new Set(
  `get put lookUp hasOwn prototypeOf kindOf builtIn isArray isObject isIndexed isTruthy toKey toText toNumber add compare
  times int32 quotient append codeAt cutText peek take step withArguments`.split(/\s+/),
);
/**
 * For the estimate, as measured: what a function's scope and parameters add, twice over for the application's own,
 * which have data too, and what the handlers of `Mesh` take.
 */
const VARIABLES_PER_FUNCTION = 2;
const FIXED_VARIABLES = 110;

function shelve(functions: ReadonlyMap<string, string>): string[][] {
  const shelves: string[][] = [];
  let roomBytes = 0;
  for (const [name, code] of functions) {
    if (BUSY.has(name)) continue;
    if (code.length > roomBytes) {
      shelves.push([]);
      roomBytes = SHELF_BYTES;
    }
    shelves[shelves.length - 1].push(name);
    roomBytes -= code.length;
  }
  return shelves;
}

/** The application's names lie in a function's scope, so that the core's search of the globals stays short. */
export function joinForEspruino(core: Bundle, { functions, variables }: Linked): Bundle {
  const shelves = shelve(functions);
  const busy = [...functions.keys()].filter((name: string): boolean => BUSY.has(name));
  const places = new Map<string, string>();
  const shortName = (number: number): string => `$${number.toString(36)}`;
  [...busy, ...variables].forEach((name: string, at: number): unknown => places.set(name, shortName(at)));
  const first = places.size;
  shelves.forEach((names: string[], shelf: number): void =>
    names.forEach((name: string, at: number): unknown => places.set(name, `${shortName(first + shelf)}(${at})`)),
  );
  const pick = (name: string, at: number): string => `if(n===${at}){return ${functions.get(name)};}`;
  const declarations = [
    ...busy.map((name: string): string => `${places.get(name)}=${functions.get(name)}`),
    ...variables.map((name: string): string => places.get(name)!),
    ...shelves.map(
      (names: string[], shelf: number): string =>
        `${shortName(first + shelf)}=function(n){${names.map(pick).join('\n')}}`,
    ),
  ];
  const body = `var ${declarations.join(',\n')};\n${places.get(START)}();`.replace(
    MARKED_NAME,
    (_: string, name: string): string => (FIRMWARE_FUNCTION.test(name) ? name : places.get(name)!),
  );
  const code = `${core.code}(function(){"use strict";${body}})();\n`;
  const count = (name: string): number => functions.get(name)!.split('function(').length - 1;
  const lasting = busy.length + shelves.length + count(MAIN) + count(START);
  return {
    code,
    pieces: [code],
    functions: core.functions + lasting,
    variables: core.variables + variables.length + (lasting + count(MAIN)) * VARIABLES_PER_FUNCTION + FIXED_VARIABLES,
  };
}
