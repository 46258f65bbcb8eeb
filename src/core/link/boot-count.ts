import type { Bytes, Storage } from '../../platform/contract.js';
import { read32, write32 } from '../../platform/memory.js';
import type { NodeState } from '../node-state.js';
import { BOOT_CHECK_AT, BOOT_COUNT_AT, BOOT_RECORD, BOOT_RECORD_BYTES, SAVED_VERSION } from '../wire/saved.js';

/** The count in one record, or 0 if the record is missing or damaged. */
function readRecord(storage: Storage, record: number, buffer: Bytes): number {
  if (storage.read(record, buffer) !== BOOT_RECORD_BYTES || buffer[0] !== SAVED_VERSION) return 0;
  const count = read32(buffer, BOOT_COUNT_AT);
  return count > 0 && read32(buffer, BOOT_CHECK_AT) === ~count ? count : 0;
}

/** The latest boot count in flash, or 0 on a new board. It overwrites `buffer`, which needs `BOOT_RECORD_BYTES`. */
export function readBootCount(storage: Storage, buffer: Bytes): number {
  const even = readRecord(storage, BOOT_RECORD, buffer);
  const odd = readRecord(storage, BOOT_RECORD + 1, buffer);
  return even > odd ? even : odd;
}

/**
 * The boot count is the one counter that a node keeps in flash. Every other counter starts again under a new boot
 * count, so saving it ahead of use reserves all their values with one write.
 *
 * It alternates between two records. A power cut can spoil only the one being written, whose value was never used.
 */
export class BootCount {
  /** The count in use, which is 1 on a board's first boot. Only this class changes it. */
  current: number;
  /** Whether `current` is in flash. Until it is, a later boot would repeat it, so nothing may rest on it. */
  saved = false;

  constructor(
    private readonly node: NodeState,
    private readonly storage: Storage,
  ) {
    this.current = (readBootCount(storage, node.txBuffer) + 1) | 0;
    this.save();
  }

  /** Takes the next boot count without a restart. It is unsaved until `save` succeeds. */
  advance(): void {
    this.current++;
    this.saved = false;
  }

  /** Writes `current` to flash, by way of the transmit buffer. */
  save(): void {
    const txBuffer = this.node.txBuffer;
    txBuffer[0] = SAVED_VERSION;
    write32(txBuffer, BOOT_COUNT_AT, this.current);
    write32(txBuffer, BOOT_CHECK_AT, ~this.current);
    // A count that has wrapped would not be read back, so each later boot would repeat it.
    this.saved = this.current > 0 && this.storage.write(BOOT_RECORD + (this.current & 1), txBuffer, BOOT_RECORD_BYTES);
  }
}
