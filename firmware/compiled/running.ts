/** The firmware that the entry has made, for the functions that the core exports. */
import type { CompiledFirmware } from './firmware.js';

export let board: CompiledFirmware;

export function setBoard(firmware: CompiledFirmware): void {
  board = firmware;
}
