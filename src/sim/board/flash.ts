import type { Bytes, Storage } from '../../platform/contract.js';
import { copy } from '../../platform/memory.js';
import type { Random } from '../random.js';

/** What a power cut leaves of the record that was being written. */
export type Damage = 'short' | 'garbled' | 'missing';

/** A board's flash, which outlives its reboots. */
export class Flash implements Storage {
  writes = 0;
  /** If set, the power fails during the next write. */
  nextDamage: Damage | undefined = undefined;
  /** The rest of the call in which the power failed still runs here, and must leave no trace. */
  powered = false;
  private readonly records = new Map<number, Uint8Array>();

  constructor(
    private readonly random: Random,
    private readonly onPowerCut: () => void,
  ) {}

  read(record: number, into: Bytes): number {
    const bytes = this.records.get(record);
    if (bytes === undefined) return 0;
    copy(into, 0, bytes, 0, bytes.length);
    return bytes.length;
  }

  write(record: number, from: Bytes, length: number): boolean {
    if (!this.powered) return false;
    this.writes++;
    const bytes = new Uint8Array(length);
    copy(bytes, 0, from, 0, length);
    const damage = this.nextDamage;
    this.records.set(record, damage === undefined ? bytes : this.damaged(bytes, damage));
    if (damage === undefined) return true;
    this.nextDamage = undefined;
    this.onPowerCut();
    return false;
  }

  private damaged(bytes: Uint8Array, damage: Damage): Uint8Array {
    const written = this.random.below(bytes.length);
    if (damage !== 'garbled') return bytes.slice(0, damage === 'short' ? written : 0);
    return bytes.map((byte: number, at: number): number => (at < written ? byte : byte ^ (1 + this.random.below(255))));
  }
}
