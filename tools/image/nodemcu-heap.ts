/** The heap that a program needs on NodeMCU. The figures are fitted to its own VM: see docs/nodemcu.md. */
import { NODEMCU_QUEUE_SLOTS, NODEMCU_QUEUED_FRAME_BYTES } from '../../boards/nodemcu.js';

/** For garbage, the inbox, the compiler and the `crypto` module's own memory. */
const SCRATCH_BYTES = 22 * 1024;
/** Heap that is kept free of code. A flood can fill NodeMCU's task queue while any one task runs. */
export const RESERVE_BYTES = SCRATCH_BYTES + NODEMCU_QUEUE_SLOTS * NODEMCU_QUEUED_FRAME_BYTES;

/** The VM and the fixed tables, and then each id's columns and keys. */
const FIXED_BYTES = 21 * 1024;
const BYTES_PER_ID = 550;
/** Heap for each byte of Lua text. About half of the functions that can be dropped are in steady use. */
const PER_RESIDENT_BYTE = 7 / 4;
const PER_DROPPABLE_BYTE = 7 / 8;
/** Code in the flash code store takes heap only for its closures. The core's come with what its start makes. */
const STORED_START_BYTES = 5 * 1024;
const PER_STORED_BYTE = 1 / 4;
/** An application's library has more and smaller functions than the core, and the application has data. */
const PER_STORED_APP_BYTE = 2 / 5;
/** An application's code is in steady use, but for this much of its library, which deals with rare numbers and faults. */
const IDLE_APP_BYTES = 16 * 1024;

export const CODE_STORE_ADVICE =
  'Code takes no heap in the flash code store. Build NodeMCU with a store of 256 KB and put its luac.cross on PATH, ' +
  'and "levee flash" uses it. See docs/nodemcu.md.';

/** Lua sizes a column to a power of two. */
function dataBytes(capacity: number): number {
  return FIXED_BYTES + 2 ** Math.ceil(Math.log2(capacity)) * BYTES_PER_ID + RESERVE_BYTES;
}

/** The text of a program, by how its parts use the heap. */
export interface LuaSizes {
  /** The core's last piece, whose functions are never dropped. */
  readonly startBytes: number;
  readonly functionBytes: number;
  readonly appBytes: number;
}

/** The least heap in which a board that relays seldom loads a function. */
export function loadedHeapBytes(capacity: number, { startBytes, functionBytes, appBytes }: LuaSizes): number {
  const residentBytes = startBytes + Math.max(0, appBytes - IDLE_APP_BYTES);
  return dataBytes(capacity) + Math.ceil(residentBytes * PER_RESIDENT_BYTE + functionBytes * PER_DROPPABLE_BYTE);
}

/** The same for a program in the flash code store. */
export function storedHeapBytes(capacity: number, { startBytes, functionBytes, appBytes }: LuaSizes): number {
  const closureBytes = (startBytes + functionBytes) * PER_STORED_BYTE + appBytes * PER_STORED_APP_BYTE;
  return dataBytes(capacity) + STORED_START_BYTES + Math.ceil(closureBytes);
}
