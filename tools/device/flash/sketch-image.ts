/** Where a sketch's image goes in flash. NVS holds the boot count, so it is left alone, as the vendors' uploads leave it. */
import { InputError, count } from '../../input-error.js';
import type { InterpreterImage } from './interpreter-image.js';
import { PARTITIONS_AT, PARTITION_KINDS, readPartitions } from './partitions.js';
import type { Partition } from './partitions.js';

export type Stretch = Pick<InterpreterImage, 'address' | 'data'>;

const ERASED = 0xff;
/** From esp_app_desc.h. A boot loader's image starts as a program's does, but lacks this. */
const DESCRIPTION_AT = 32;
const DESCRIPTION_MAGIC = 0xabcd5432;
const MERGED =
  'Nothing was written. Give --image the merged image: Arduino\'s SKETCH.ino.merged.bin, or that of "idf.py merge-bin".';

function ofKind(partitions: readonly Partition[], kind: number): Partition[] {
  return partitions.filter((partition: Partition): boolean => partition.kind === kind);
}

/** Merging fills the gaps between the parts with erased flash. An NVS partition with data of its own is written. */
function aroundNvs({ address, data }: InterpreterImage): Stretch[] {
  const stores = ofKind(readPartitions(Buffer.from(data.subarray(PARTITIONS_AT - address))), PARTITION_KINDS.nvs);
  if (stores.length === 0) {
    throw new InputError(
      "this image has no NVS partition, where Levee keeps a board's identity. Nothing was written. Build the sketch " +
        'with a partition scheme that has one.',
    );
  }
  const cut = (from: number, to: number): Stretch => ({
    address: from,
    data: data.subarray(from - address, to - address),
  });
  const stretches: Stretch[] = [];
  let from = address;
  for (const { start, end } of stores.sort((a: Partition, b: Partition): number => a.start - b.start)) {
    if (start < from || !cut(start, end).data.every((byte: number): boolean => byte === ERASED)) continue;
    stretches.push(cut(from, start));
    from = end;
  }
  return [...stretches, cut(from, Infinity)].filter((stretch: Stretch): boolean => stretch.data.length > 0);
}

/** With no choice saved by an update, the boot loader starts the factory partition, or else the first one for updates. */
function intoPartition({ data }: InterpreterImage, partitions: readonly Partition[]): Stretch[] {
  if (Buffer.from(data).readUInt32LE(DESCRIPTION_AT) !== DESCRIPTION_MAGIC) {
    throw new InputError(
      'this image is neither a sketch alone nor merged with its partition table at 0x8000. Nothing was written. ' +
        'Upload the sketch with the tool that built it, and run "levee flash" without --image.',
    );
  }
  const [home] = [...ofKind(partitions, PARTITION_KINDS.factory), ...ofKind(partitions, PARTITION_KINDS.firstOta)];
  if (home === undefined || ofKind(partitions, PARTITION_KINDS.nvs).length === 0)
    throw new InputError(`this image is a sketch alone, and the board has no partitions for it and for NVS. ${MERGED}`);
  if (data.length > home.end - home.start) {
    throw new InputError(
      `this sketch takes ${count(data.length)} bytes, and the board's partition for it has ` +
        `${count(home.end - home.start)}. ${MERGED}`,
    );
  }
  const choices = ofKind(partitions, PARTITION_KINDS.otaChoice).map(({ start, end }: Partition): Stretch => ({
    address: start,
    data: Buffer.alloc(end - start, ERASED),
  }));
  return [{ address: home.start, data }, ...choices];
}

/** `readTable` gives the board's own partition table, which says where a sketch without one belongs. */
export async function placeSketch(image: InterpreterImage, readTable: () => Promise<Buffer>): Promise<Stretch[]> {
  return image.loaderAt === undefined ? intoPartition(image, readPartitions(await readTable())) : aroundNvs(image);
}
