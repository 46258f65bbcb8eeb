/** MAC addresses, held as 48-bit numbers. */
import { BROADCAST, NONE } from '../../core/node-id.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, read32, write16, write32 } from '../../platform/memory.js';

export const BROADCAST_ADDRESS = 0xffff_ffff_ffff;

/** The last two bytes are the node's id. The first marks the address as locally administered. */
const FIRST_STATION_ADDRESS = 0x024c_5600_0000;
const IDS = 0x1_0000;

export function stationAddress(node: number): number {
  return FIRST_STATION_ADDRESS + node;
}

/** An ESP32's second address. */
export function accessPointAddress(node: number): number {
  return FIRST_STATION_ADDRESS + IDS + node;
}

/** The id in either address of a node, `BROADCAST`, or `NONE` for an address that none of `nodes` has. */
export function addressee(address: number, nodes: number): number {
  if (address === BROADCAST_ADDRESS) return BROADCAST;
  const offset = address - FIRST_STATION_ADDRESS;
  return offset >= 0 && offset < 2 * IDS && offset % IDS < nodes ? offset % IDS : NONE;
}

export function readAddress(from: Bytes, at: number): number {
  return read16(from, at) * 2 ** 32 + (read32(from, at + 2) >>> 0);
}

export function writeAddress(to: Bytes, at: number, address: number): void {
  write16(to, at, Math.floor(address / 2 ** 32));
  write32(to, at + 2, address | 0);
}
