import type { Storage } from '../../platform/contract.js';
import { read32, write32 } from '../../platform/memory.js';
import type { NodeState } from '../node-state.js';
import { BOOT_CHECK_AT, BOOT_COUNT_AT, BOOT_RECORD, BOOT_RECORD_BYTES, SAVED_VERSION } from '../wire/saved.js';

/**
 * The one counter that a node keeps in flash. Every other counter starts again under a new boot count, so saving it
 * ahead of use reserves all their values with one write.
 *
 * It alternates between two records. A power cut can spoil only the one being written, whose value was never used.
 */
export class BootCount {
  /** 1 on a board's first boot. */
  current: number;
  /** False while the flash refuses the write. A later boot would then repeat `current`, so nothing may rest on it. */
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

  save(): void {
    const txBuffer = this.node.txBuffer;
    txBuffer[0] = SAVED_VERSION;
    write32(txBuffer, BOOT_COUNT_AT, this.current);
    write32(txBuffer, BOOT_CHECK_AT, ~this.current);
    // A count that has wrapped would not be read back, so each later boot would repeat it.
    this.saved = this.current > 0 && this.storage.write(BOOT_RECORD + (this.current & 1), txBuffer, BOOT_RECORD_BYTES);
  }

  private read(record: number): number {
    const txBuffer = this.node.txBuffer;
    if (this.storage.read(record, txBuffer) !== BOOT_RECORD_BYTES || txBuffer[0] !== SAVED_VERSION) return 0;
    const count = read32(txBuffer, BOOT_COUNT_AT);
    return count > 0 && read32(txBuffer, BOOT_CHECK_AT) === ~count ? count : 0;
  }
}
