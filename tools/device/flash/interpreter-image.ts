/** Works out where the image of an interpreter or a sketch belongs in flash. The layout is ESP-IDF's. */
import { readFileSync, statSync } from 'node:fs';
import { InputError, fileFault } from '../../input-error.js';
import { PARTITIONS_AT, PARTITION_MAGIC } from './partitions.js';

export interface InterpreterImage {
  readonly chip: string;
  readonly address: number;
  readonly data: Uint8Array;
  /** Where in `data` the boot loader is. Undefined for the program alone. */
  readonly loaderAt: number | undefined;
}

/** `imageId` is in an image's header. The chip's ROM looks for the boot loader at `loaderAt`. */
const CHIPS: Readonly<Record<string, { readonly imageId: number; readonly loaderAt: number }>> = {
  esp32: { imageId: 0, loaderAt: 0x1000 },
  esp32c3: { imageId: 5, loaderAt: 0 },
  esp32s3: { imageId: 9, loaderAt: 0 },
};

const IMAGE_MAGIC = 0xe9;
const IMAGE_CHIP_AT = 12;
/** Where both interpreters' partition tables put the program. A sketch goes where its board's table says. */
const PROGRAM_AT = 0x10000;
/** The most flash that a module has. */
const MOST_IMAGE_BYTES = 32 * 1024 * 1024;

/** The address of the file's first byte, and where in the file its first header is. */
function locate(data: Buffer): { address: number; headerAt: number } | undefined {
  // Nothing this short holds an interpreter or a Wi-Fi driver. It is a boot loader or a partition table by itself.
  if (data.length <= PROGRAM_AT) return undefined;
  const loaderAt = CHIPS.esp32.loaderAt;
  const hasTable = (address: number): boolean => data.readUInt16BE(PARTITIONS_AT - address) === PARTITION_MAGIC;
  if (data[0] !== IMAGE_MAGIC) {
    return data[loaderAt] === IMAGE_MAGIC && hasTable(0) ? { address: 0, headerAt: loaderAt } : undefined;
  }
  return { address: [0, loaderAt].find(hasTable) ?? PROGRAM_AT, headerAt: 0 };
}

function readImage(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MOST_IMAGE_BYTES) throw new Error("it is larger than any board's flash");
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileFault(error)}.`);
  }
}

/** Takes a merged image, which has the boot loader and the partition table too, or the program alone. */
export function loadInterpreterImage(path: string, chip: string): InterpreterImage {
  const data = readImage(path);
  const place = locate(data);
  if (!place) {
    throw new InputError(
      `${path} is not an interpreter's or a sketch's image. Give --image a .bin file: a merged image, or the program alone.`,
    );
  }
  const imageId = data.readUInt16LE(place.headerAt + IMAGE_CHIP_AT);
  if (imageId !== CHIPS[chip].imageId) {
    const other = Object.keys(CHIPS).find((name: string): boolean => CHIPS[name].imageId === imageId);
    throw new InputError(`${path} is for ${other ?? 'another chip'}, not ${chip}. Change --image or --board.`);
  }
  if (place.address !== PROGRAM_AT && place.address + place.headerAt !== CHIPS[chip].loaderAt) {
    throw new InputError(`${path} has its boot loader where an ${chip} does not look for it. Merge it again.`);
  }
  return { chip, address: place.address, data, loaderAt: place.address === PROGRAM_AT ? undefined : place.headerAt };
}
