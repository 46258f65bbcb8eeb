import type { Storage } from '../../platform/contract.js';
import { read32, write32 } from '../../platform/memory.js';
import type { NodeState } from '../node-state.js';
import { BOOT_CHECK_AT, BOOT_COUNT_AT, BOOT_RECORD, BOOT_RECORD_BYTES, SAVED_VERSION } from '../wire/saved.js';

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
    const even = this.read(BOOT_RECORD);
    const odd = this.read(BOOT_RECORD + 1);
    this.current = ((even > odd ? even : odd) + 1) | 0;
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

  /** The count in one record, or 0 if the record is missing or damaged. */
  private read(record: number): number {
    const txBuffer = this.node.txBuffer;
    if (this.storage.read(record, txBuffer) !== BOOT_RECORD_BYTES || txBuffer[0] !== SAVED_VERSION) return 0;
    const count = read32(txBuffer, BOOT_COUNT_AT);
    return count > 0 && read32(txBuffer, BOOT_CHECK_AT) === ~count ? count : 0;
  }
}
