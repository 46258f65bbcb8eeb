/**
 * Fits an image to a board's flash, as `esptool --flash_size detect` does in Espruino's own instructions. ESP-IDF
 * believes the size in the boot loader's header, and does not start if the flash is smaller. esptool-js can change
 * it too, but not in an image with padding before the boot loader, and it leaves the boot loader's digest wrong.
 */
import { createHash } from 'node:crypto';
import { InputError } from '../../input-error.js';
import type { InterpreterImage } from './interpreter-image.js';
import { PARTITIONS_AT, readPartitions } from './partitions.js';
import type { Partition } from './partitions.js';

const MEGABYTE = 1024 * 1024;
/** The most that an ESP32 or a C3 can address. A header may always claim less than there is. */
const MOST_CLAIMED_BYTES = 16 * MEGABYTE;

// From esp_app_format.h.
const SEGMENT_COUNT_AT = 1;
/** In the high four bits, as a power of two of megabytes. */
const SIZE_AT = 3;
const HAS_DIGEST_AT = 23;
const HEADER_BYTES = 24;
const SEGMENT_HEADER_BYTES = 8;
const SEGMENT_LENGTH_AT = 4;
const ALIGNMENT_BYTES = 16;

/** The digest follows the segments and a checksum's byte, which is the last of a block. */
function renewDigest(loader: Buffer): void {
  let end = HEADER_BYTES;
  for (let left = loader[SEGMENT_COUNT_AT]; left > 0 && end + SEGMENT_HEADER_BYTES <= loader.length; left--)
    end += SEGMENT_HEADER_BYTES + loader.readUInt32LE(end + SEGMENT_LENGTH_AT);
  end = (Math.floor(end / ALIGNMENT_BYTES) + 1) * ALIGNMENT_BYTES;
  const digest = createHash('sha256').update(loader.subarray(0, end)).digest();
  if (end + digest.length > loader.length) throw new InputError("this image's boot loader is damaged. Merge it again.");
  digest.copy(loader, end);
}

function megabytes(bytes: number): string {
  return `${Math.ceil((10 * bytes) / MEGABYTE) / 10} MB`;
}

/** Throws an `InputError` if the image, or a partition of its table, would pass the end of the flash. */
export function fitToFlash(image: InterpreterImage, flashBytes: number): InterpreterImage {
  const { address, loaderAt } = image;
  const data = Buffer.from(image.data);
  const tableAt = PARTITIONS_AT - address;
  const partitions = loaderAt === undefined ? [] : readPartitions(data.subarray(tableAt));
  const neededBytes = Math.max(address + data.length, ...partitions.map(({ end }: Partition): number => end));
  if (neededBytes > flashBytes) {
    throw new InputError(
      `this image needs ${megabytes(neededBytes)} of flash, and the board has ${megabytes(flashBytes)}. ` +
        'Nothing was written. Use a board with more, or build the image with smaller partitions.',
    );
  }
  if (loaderAt === undefined || flashBytes < MEGABYTE) return image;
  const loader = data.subarray(loaderAt, tableAt);
  const claimedBytes = neededBytes > MOST_CLAIMED_BYTES ? flashBytes : Math.min(flashBytes, MOST_CLAIMED_BYTES);
  const sizeAndSpeed = (Math.log2(claimedBytes / MEGABYTE) << 4) | (loader[SIZE_AT] & 0x0f);
  if (sizeAndSpeed === loader[SIZE_AT]) return image;
  loader[SIZE_AT] = sizeAndSpeed;
  if (loader[HAS_DIGEST_AT] === 1) renewDigest(loader);
  return { ...image, data };
}
