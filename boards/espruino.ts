/** Espruino's limits on the ESP32 family. They come from its source and its users' reports, and none from our hardware. */
import type { Chip } from './chips.js';

/** Espruino makes blocks of what heap is free at start. Users report about 4,000 with Bluetooth off, as Levee has it. */
export const ESPRUINO_BLOCKS = 4000;
/** Storage has 224 pages of 4 KB on all three chips. Half is left for a new copy to be written beside the old. */
export const ESPRUINO_FLASH_BYTES = 112 * 4096;

/** The size of a variable block, which follows from the most that the board's file allows. A C3's is 14 in the release. */
export const BLOCK_BYTES: Readonly<Record<Chip, number>> = { esp32: 14, esp32c3: 13, esp32s3: 14 };

/** Whether Espruino reads its console from the chip's own USB port. */
export function hasUsbConsole(chip: string | undefined): boolean {
  return chip === 'esp32c3' || chip === 'esp32s3';
}
