/** A bundle's files in Espruino's Storage, and the variable blocks that it takes. */
import { BLOCK_BYTES } from '../../boards/espruino.js';
import { BENCH_FILE } from '../../firmware/shared/identity.js';
import type { Bundle } from '../compiler/core/bundle.js';
import type { Layout } from './layout.js';
import { isCompiled } from './request.js';
import type { Plan, RadioName } from './request.js';

const MAIN_FILE = 'levee.js';
const BOOT_FILE = '.bootcde';

/** Room for every record that a board can write before its next start, so that Storage never compacts under Levee. */
const SPARE_FLASH_BYTES = 32768;

/**
 * Functions read from Storage stay in flash. Compaction moves files, so it is done first, and by code that `eval` has
 * copied to memory.
 */
const BOOT_CODE =
  `eval("if(require('Storage').getFree()<${SPARE_FLASH_BYTES})require('Storage').compact();` +
  `eval(require('Storage').read('${MAIN_FILE}'))")`;

// Fitted to 32-bit builds of Espruino for Linux with a board's blocks. test/firmware/espruino/memory.test.ts checks the fit.
const BLOCKS_PER_FUNCTION: Readonly<Record<RadioName, number>> = { espnow: 5.1, udp: 4.5 };
const BLOCKS_PER_VARIABLE = 2.2;
const BLOCKS_BESIDE: Readonly<Record<RadioName, number>> = { espnow: 45, udp: 250 };
/** In place of that with the compiled core, whose host is an object of functions. */
const BLOCKS_BESIDE_COMPILED = 160;
/** The stock keyring keeps each key twice, padded. */
const KEY_BYTES_PER_ID: Readonly<Record<RadioName, number>> = { espnow: 0, udp: 32 };

/** An array's length is a number, or else a row for each id, times any number in it. */
function arrayBytes(code: string, capacity: number): number {
  let bytes = 0;
  for (const [, buffer, bits, size] of code.matchAll(/new (?:(ArrayBuffer)|[A-Za-z]+(\d+)Array)\(([\w$*]+)\)/g)) {
    const factors = size.split('*').map((one: string): number => (/^\d/.test(one) ? Number(one) : capacity));
    bytes += factors.reduce((a: number, b: number): number => a * b, buffer === undefined ? Number(bits) / 8 : 1);
  }
  return bytes;
}

export function layOutEspruino({ code, functions, variables }: Bundle, plan: Plan): Layout {
  const { board, radio, capacity } = plan;
  const tables = Math.ceil((arrayBytes(code, capacity) + capacity * KEY_BYTES_PER_ID[radio]) / BLOCK_BYTES[board.chip]);
  const beside = isCompiled(plan) ? BLOCKS_BESIDE_COMPILED : BLOCKS_BESIDE[radio];
  return {
    files: [
      { name: MAIN_FILE, bytes: Buffer.from(code) },
      ...(plan.bench && isCompiled(plan) ? [{ name: BENCH_FILE, bytes: Buffer.from('on') }] : []),
      { name: BOOT_FILE, bytes: Buffer.from(BOOT_CODE) },
    ],
    memory: beside + Math.ceil(functions * BLOCKS_PER_FUNCTION[radio] + variables * BLOCKS_PER_VARIABLE) + tables,
  };
}
