/** What a build is asked for, and the checks on it. */
import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { COMPILED_MOST_IDS } from '../../boards/compiled.js';
import { BOARDS } from '../../boards/index.js';
import type { BoardProfile } from '../../boards/index.js';
import { ATTACKS, LONE_ATTACKS } from '../../src/attacks/index.js';
import { STACKS } from '../../src/core/stacks/index.js';
import type { Target } from '../compiler/core/sources.js';
import { InputError, fileFault, quote } from '../input-error.js';
import { suggest } from '../suggest.js';
import { libraryDigest } from './espruino-digest.js';
import { readLedPin } from './led.js';

export const RADIOS = ['espnow', 'udp'] as const;
export type RadioName = (typeof RADIOS)[number];

export interface ImageRequest {
  /** A name in `BOARDS`. */
  readonly board: string;
  /** By default `levee`. */
  readonly stack?: string;
  /** By default `espnow`. */
  readonly radio?: string;
  /** It must be that of the board's identity. By default it is the profile's. */
  readonly capacity?: number;
  /** The path of a TypeScript file whose default export is an `App`. */
  readonly app?: string;
  /** A GPIO's number, or `none`. By default it is the chip's usual one, if it has one. */
  readonly led?: string;
  /** A name in `ATTACKS`. Without one, the bundle holds no attack code. */
  readonly rogue?: string;
  /** Whether the rogue is to act as one that lacks the mesh's keys. */
  readonly outsider?: boolean;
  /** Whether to add the link filter and the frame tap of `levee bench`. */
  readonly bench?: boolean;
}

export interface RoguePlan {
  readonly attack: string;
  readonly insider: boolean;
}

export interface Plan {
  readonly board: BoardProfile;
  readonly stack: string;
  readonly radio: RadioName;
  readonly capacity: number;
  /** An absolute path. */
  readonly app: string | undefined;
  /** A GPIO's number, or `NO_LED`. */
  readonly ledPin: number;
  readonly rogue: RoguePlan | undefined;
  readonly bench: boolean;
  /** That of the native library which the program needs. Only Espruino with the compiled core has one. */
  readonly libraryDigest: string | undefined;
}

function choose<Name extends string>(what: string, typed: string, names: readonly Name[]): Name {
  const name = names.find((one: Name): boolean => one === typed);
  if (name === undefined) throw new InputError(`there is no ${what} ${quote(typed)}. ${suggest(typed, names)}`);
  return name;
}

function findApp(path: string): string {
  const fix = 'Give --app the path of a .ts file.';
  let isFile: boolean;
  try {
    accessSync(path, constants.R_OK);
    isFile = statSync(path).isFile();
  } catch (error) {
    throw new InputError(`cannot read ${quote(path)}: ${fileFault(error)}. ${fix}`);
  }
  if (!isFile || !/(?<!\.d)\.ts$/.test(path)) throw new InputError(`${quote(path)} is not a TypeScript file. ${fix}`);
  return resolve(path);
}

function planRogue({ rogue, outsider = false }: ImageRequest): RoguePlan | undefined {
  if (rogue === undefined) {
    if (outsider) throw new InputError('--outsider is for a rogue. Add --rogue ATTACK, or leave --outsider out.');
    return undefined;
  }
  const attack = choose('attack', rogue, Object.keys(ATTACKS));
  if (Object.hasOwn(LONE_ATTACKS, attack)) return { attack, insider: !outsider };
  throw new InputError(
    `a board cannot run ${quote(attack)}, which needs a second link to its partner, and a board has one radio. ` +
      'Run it with "levee sim", or use "rushing", which is one end of it.',
  );
}

/** Whether the board's core is compiled. Espruino's library holds only the `levee` stack, with no attack. */
export function isCompiled({ board, stack, radio, rogue }: Pick<Plan, 'board' | 'stack' | 'radio' | 'rogue'>): boolean {
  if (board.interpreter !== 'espruino') return board.interpreter === 'native';
  return radio === 'espnow' && stack === 'levee' && rogue === undefined;
}

function planCapacity({ capacity }: ImageRequest, { name, tables }: BoardProfile, hasCompiledCore: boolean): number {
  if (capacity === undefined) return tables.capacity;
  if (!hasCompiledCore || capacity <= COMPILED_MOST_IDS) return capacity;
  throw new InputError(
    `a capacity of ${capacity} ids is too large for ${name}, which holds ${COMPILED_MOST_IDS}. Use a mesh that was ` +
      `made with "levee keys init --capacity ${COMPILED_MOST_IDS}" or less.`,
  );
}

/** The interpreter that a bundle is for. */
export function targetOf({ board: { name, interpreter } }: Plan): Target {
  if (interpreter !== 'native') return interpreter;
  throw new InputError(`${name} has no interpreter to take a bundle. "levee build" writes its library.`);
}

export function planOf(request: ImageRequest): Plan {
  const board = BOARDS[choose('board', request.board, Object.keys(BOARDS))];
  const radio = choose('radio', request.radio ?? 'espnow', RADIOS);
  if (radio === 'udp' && board.interpreter !== 'espruino') {
    const owner = board.interpreter === 'native' ? 'A native board' : 'NodeMCU';
    throw new InputError(`--radio udp is for stock Espruino. ${owner} has ESP-NOW of its own, so leave --radio out.`);
  }
  const stack = choose('stack', request.stack ?? 'levee', Object.keys(STACKS));
  const role = { board, stack, radio, rogue: planRogue(request), bench: request.bench === true };
  return {
    ...role,
    capacity: planCapacity(request, board, isCompiled(role)),
    app: request.app === undefined ? undefined : findApp(request.app),
    ledPin: readLedPin(request.led, board.chip),
    libraryDigest: board.interpreter === 'espruino' && isCompiled(role) ? libraryDigest() : undefined,
  };
}
