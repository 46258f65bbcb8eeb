/** Fits a program to the NodeMCU board at hand: its channels, its flash code store and its real heap. */
import { luaBytesIn, NODEMCU_LAST_CHANNEL } from '../../../boards/nodemcu.js';
import { CODE_STORE_ADVICE } from '../../image/nodemcu-heap.js';
import { PROGRAM, STORE_IMAGE_FILE } from '../../image/nodemcu-names.js';
import { count, InputError, quote } from '../../input-error.js';
import { Progress } from '../../cli/terminal/progress.js';
import type { Load } from './load.js';
import { NodemcuUploader } from './nodemcu.js';
import type { Room } from './nodemcu.js';
import { findCompiler, makeStoreImage } from './store-image.js';
import type { StoreImage } from './store-image.js';
import type { Uploader } from './uploader.js';

/** NodeMCU maps its store into memory in pages of this size. */
const PAGE_BYTES = 0x10000;
/** SPIFFS needs room for its own records, and to move pages. */
const FILE_ROOM_PER_BYTE = 5 / 4;

/** A board may have a wider country saved by earlier firmware, so it is asked. Other interpreters are left alone. */
export async function checkChannel(uploader: Uploader, channel: number): Promise<void> {
  if (!(uploader instanceof NodemcuUploader) || channel <= NODEMCU_LAST_CHANNEL) return;
  if (await uploader.takesChannel(channel)) return;
  throw new InputError(
    `the mesh is on channel ${channel}, and NodeMCU has only channels 1 to ${NODEMCU_LAST_CHANNEL}. Change "channel" in ` +
      'the key store to one of those and flash every board again, or run Espruino on this board.',
  );
}

/** NodeMCU does not check that an image fits. It would write on into the next partition, which holds the files. */
function findObstacle(room: Room, { bytes, installedBytes, floatBytes }: StoreImage): string | undefined {
  if (installedBytes >= room.storeBytes) {
    const size = (Math.floor(installedBytes / PAGE_BYTES) + 1) * PAGE_BYTES;
    return (
      `it has ${count(room.storeBytes)} bytes, and the program takes ${count(installedBytes)}. Give the partition "lfs" ` +
      `a size of 0x${size.toString(16)} or more in NodeMCU's components/platform/partitions.csv, build NodeMCU again, ` +
      'and write it with --image.'
    );
  }
  if (room.storedModules.some((name: string): boolean => name !== PROGRAM))
    return `it holds other code, which would be lost. To give that up, load an image of ${PROGRAM}.lua with node.LFS.reload.`;
  if (floatBytes !== room.floatBytes)
    return "luac.cross has other floats than the board. Use the one that was built with the board's firmware.";
  if (bytes.length * FILE_ROOM_PER_BYTE > room.fileBytes)
    return `the board has no room for its image of ${count(bytes.length)} bytes. Remove files from it.`;
  return undefined;
}

/** Gives why the store cannot be used, if it cannot. */
async function fillStore(
  uploader: NodemcuUploader,
  room: Room,
  compiler: string,
  program: Uint8Array,
): Promise<string | undefined> {
  const image = makeStoreImage(compiler, program);
  if (typeof image === 'string')
    return `${quote(compiler)} ${image}. Use the luac.cross that was built with the board's firmware.`;
  const obstacle = findObstacle(room, image);
  if (obstacle !== undefined) return obstacle;
  const progress = new Progress('Uploading to the flash code store');
  await uploader
    .write(STORE_IMAGE_FILE, image.bytes, (sentBytes: number): void => progress.update(sentBytes / image.bytes.length))
    .finally((): void => progress.clear());
  uploader.storeAtRestart(STORE_IMAGE_FILE);
  return undefined;
}

/**
 * Between the upload and the restart. Returns what to tell the user. Nothing here is a failure, since the
 * program also runs from its file, and in a small heap only runs slower.
 */
export async function fitToBoard(uploader: Uploader, { files, memory, relief }: Load): Promise<string[]> {
  if (!(uploader instanceof NodemcuUploader) || memory === undefined) return [];
  const program = files[0].bytes;
  const [room, compiler] = [await uploader.room(), findCompiler()];
  const obstacle = compiler === undefined ? undefined : await fillStore(uploader, room, compiler, program);
  const isStored = compiler !== undefined && obstacle === undefined;
  const notes = isStored ? ['The program goes into the flash code store.'] : [];
  if (obstacle !== undefined) notes.push(`The flash code store is not used: ${obstacle}`);
  const heapBytes = luaBytesIn(room.heapBytes);
  const neededBytes = isStored ? (relief?.memory ?? memory.used) : memory.used;
  if (heapBytes < neededBytes) {
    const less = 'Use a smaller capacity or application, or build NodeMCU with fewer modules.';
    notes.push(
      `This board has about ${count(heapBytes)} bytes of heap for Lua, and the program needs about ${count(neededBytes)}, ` +
        `so it may be slow or run out of memory. ${compiler === undefined ? CODE_STORE_ADVICE : less}`,
    );
  }
  return notes;
}
