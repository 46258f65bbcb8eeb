/** NodeMCU's limits. They come from its source and its users' reports, and none from our hardware. */
import type { Chip } from './chips.js';

/** ESP-IDF's default on every chip. NodeMCU neither changes it nor has a call that does. */
export const NODEMCU_MEGAHERTZ = 160;

/** ESP-IDF's default country has the channels from 1 to this, and NodeMCU has no call to name another country. */
export const NODEMCU_LAST_CHANNEL = 11;

/** The slots of NodeMCU's task queue of high priority, which frames share with timers and the console. */
export const NODEMCU_QUEUE_SLOTS = 100;
/** The heap that a full frame takes in that queue: 250 bytes, 16 of addresses and lengths, and the allocator's share. */
export const NODEMCU_QUEUED_FRAME_BYTES = 272;
/** The frames that the firmware takes from that queue and keeps for their turn. It is more than one message's fragments. */
export const NODEMCU_INBOX_FRAMES = 16;

/** Half of the 448 KB file system in NodeMCU's partitions.csv, which leaves room for a second copy or an image. */
export const NODEMCU_FLASH_BYTES = 229376;

/** The heap that is free for Lua once Wi-Fi is up. docs/nodemcu.md has how these were estimated. */
export function nodemcuFreeBytes(chip: Chip): number {
  return (chip === 'esp32c3' ? 170 : chip === 'esp32' ? 195 : 245) * 1024;
}

/** What Lua can count in a free heap. ESP-IDF's allocator adds about six bytes to each block, and blocks are small. */
export function luaBytesIn(freeBytes: number): number {
  return freeBytes - (freeBytes >>> 3);
}
