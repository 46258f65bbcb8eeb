/** The boards that `levee build` knows. Their figures come from the interpreters' sources, and none from hardware. */
import { STOCK_SLOWDOWN, microsOn } from './costs.js';
import { ESPRUINO_BLOCKS, ESPRUINO_FLASH_BYTES, ESPRUINO_INBOX_FRAMES } from './espruino.js';
import {
  luaBytesIn,
  NODEMCU_FLASH_BYTES,
  NODEMCU_INBOX_FRAMES,
  NODEMCU_MEGAHERTZ,
  nodemcuFreeBytes,
} from './nodemcu.js';
import type { Chip, Interpreter } from './chips.js';
import type { BoardProfile, Tables } from './profile.js';

export type { Chip, Interpreter } from './chips.js';
export type { BoardProfile, Tables } from './profile.js';

/** One set for all boards, since a mesh mixes them. */
const TABLES: Omit<Tables, 'workMs'> = {
  capacity: 32,
  queueFrames: 6,
  parkedFrames: 4,
  recentRequests: 32,
  // A probe asks after a frame of a second or two ago, which a flood of 40 a second must not have pushed out.
  trailFrames: 64,
  flows: 4,
  outgoingFragments: 13,
  reassemblies: 2,
};

/** Stock Espruino is too slow to need a long trail. */
export function onStockEspruino(tables: Tables): Tables {
  return { ...tables, workMs: tables.workMs * STOCK_SLOWDOWN, trailFrames: 16 };
}

const ESPRUINO_MEGAHERTZ: Readonly<Record<Chip, number>> = { esp32: 240, esp32c3: 160, esp32s3: 240 };
const INBOX_FRAMES: Readonly<Record<Interpreter, number>> = {
  espruino: ESPRUINO_INBOX_FRAMES,
  nodemcu: NODEMCU_INBOX_FRAMES,
};

function board(chip: Chip, interpreter: Interpreter): [string, BoardProfile] {
  const name = `${chip}-${interpreter}`;
  const budgets =
    interpreter === 'espruino'
      ? { memoryBudget: ESPRUINO_BLOCKS, flashBudgetBytes: ESPRUINO_FLASH_BYTES }
      : { memoryBudget: luaBytesIn(nodemcuFreeBytes(chip)), flashBudgetBytes: NODEMCU_FLASH_BYTES };
  const micros = microsOn(interpreter, interpreter === 'espruino' ? ESPRUINO_MEGAHERTZ[chip] : NODEMCU_MEGAHERTZ);
  const tables = { ...TABLES, workMs: Math.ceil(micros.originate / 1000) };
  const inboxFrames = INBOX_FRAMES[interpreter];
  return [name, { name, chip, interpreter, tables, micros, inboxFrames, ...budgets }];
}

export const BOARDS: Readonly<Record<string, BoardProfile>> = Object.fromEntries([
  board('esp32', 'espruino'),
  board('esp32c3', 'espruino'),
  board('esp32s3', 'espruino'),
  board('esp32', 'nodemcu'),
  board('esp32c3', 'nodemcu'),
  board('esp32s3', 'nodemcu'),
]);
