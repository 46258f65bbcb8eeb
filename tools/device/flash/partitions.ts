/** ESP-IDF's partition table, as esp_flash_partitions.h lays it out. */

export const PARTITIONS_AT = 0x8000;
export const PARTITION_MAGIC = 0xaa50;
export const PARTITION_TABLE_BYTES = 0xc00;

const PARTITION_BYTES = 32;
const KIND_AT = 2;
const START_AT = 4;
const LENGTH_AT = 8;

/** A partition's type in the high byte, and its subtype in the low one. */
export const PARTITION_KINDS = { factory: 0x0000, firstOta: 0x0010, otaChoice: 0x0100, nvs: 0x0102 };

export interface Partition {
  readonly kind: number;
  readonly start: number;
  readonly end: number;
}

/** Empty if `table` is no table. */
export function readPartitions(table: Buffer): Partition[] {
  const partitions: Partition[] = [];
  for (let at = 0; at < PARTITION_TABLE_BYTES && table.readUInt16BE(at) === PARTITION_MAGIC; at += PARTITION_BYTES) {
    const start = table.readUInt32LE(at + START_AT);
    partitions.push({ kind: table.readUInt16BE(at + KIND_AT), start, end: start + table.readUInt32LE(at + LENGTH_AT) });
  }
  return partitions;
}
