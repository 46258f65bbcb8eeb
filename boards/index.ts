/** The boards that `levee build` knows. Their figures come from upstream's sources, and none from hardware. */
import { COMPILED_CODE_BYTES, COMPILED_INBOX_FRAMES, COMPILED_RAM_BYTES } from './compiled.js';
import { STOCK_SLOWDOWN, microsOn } from './costs.js';
import type { Costs } from './costs.js';
import { ESPRUINO_BLOCKS, ESPRUINO_FLASH_BYTES } from './espruino.js';
import {
  luaBytesIn,
  NODEMCU_FLASH_BYTES,
  NODEMCU_INBOX_FRAMES,
  NODEMCU_MEGAHERTZ,
  nodemcuFreeBytes,
} from './nodemcu.js';
import type { Chip, Interpreter } from './chips.js';
import type { BoardProfile, Tables } from './profile.js';
import { COMPILED_SIZES, INTERPRETED_SIZES } from './tables.js';

export type { Chip, Interpreter } from './chips.js';
export type { BoardProfile, Tables } from './profile.js';

/** Each chip's full speed, which Espruino and Arduino choose. */
const MEGAHERTZ: Readonly<Record<Chip, number>> = { esp32: 240, esp32c3: 160, esp32s3: 240 };

function workMsOf({ originate }: Costs): number {
  return Math.ceil(originate / 1000);
}

/** The tables of a core that the board's interpreter runs. On Espruino that is any but `levee` over ESP-NOW. */
export function interpretedTables({ chip, interpreter, tables }: BoardProfile, radio: 'espnow' | 'udp'): Tables {
  if (interpreter !== 'espruino') return tables;
  const workMs = workMsOf(microsOn('espruino', MEGAHERTZ[chip]));
  if (radio === 'espnow') return { ...INTERPRETED_SIZES, workMs };
  // Stock Espruino is too slow to need a long trail.
  return { ...INTERPRETED_SIZES, workMs: workMs * STOCK_SLOWDOWN, trailFrames: 16 };
}

type Figures = Omit<BoardProfile, 'name' | 'chip' | 'interpreter'>;

function nativeFigures(chip: Chip): Figures {
  const micros = microsOn('compiled', MEGAHERTZ[chip]);
  return {
    tables: { ...COMPILED_SIZES, workMs: workMsOf(micros) },
    micros,
    inboxFrames: COMPILED_INBOX_FRAMES,
    memoryBudget: COMPILED_RAM_BYTES,
    flashBudgetBytes: COMPILED_CODE_BYTES,
  };
}

function espruinoFigures(chip: Chip): Figures {
  return { ...nativeFigures(chip), memoryBudget: ESPRUINO_BLOCKS, flashBudgetBytes: ESPRUINO_FLASH_BYTES };
}

function nodemcuFigures(chip: Chip): Figures {
  const micros = microsOn('nodemcu', NODEMCU_MEGAHERTZ);
  return {
    tables: { ...INTERPRETED_SIZES, workMs: workMsOf(micros) },
    micros,
    inboxFrames: NODEMCU_INBOX_FRAMES,
    memoryBudget: luaBytesIn(nodemcuFreeBytes(chip)),
    flashBudgetBytes: NODEMCU_FLASH_BYTES,
  };
}

function boardsWith(interpreter: Interpreter, figuresOf: (chip: Chip) => Figures): [string, BoardProfile][] {
  return (Object.keys(MEGAHERTZ) as Chip[]).map((chip: Chip): [string, BoardProfile] => {
    const name = `${chip}-${interpreter}`;
    return [name, { name, chip, interpreter, ...figuresOf(chip) }];
  });
}

export const BOARDS: Readonly<Record<string, BoardProfile>> = Object.fromEntries([
  ...boardsWith('espruino', espruinoFigures),
  ...boardsWith('nodemcu', nodemcuFigures),
  ...boardsWith('native', nativeFigures),
]);
