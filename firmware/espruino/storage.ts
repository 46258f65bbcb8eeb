/**
 * The core's records, each a file in Espruino's Storage. A write strikes the old file out and adds a new one, so a power
 * cut harms that record alone. Compaction, which moves running code, is done by the boot file before Levee starts.
 */
import type { Bytes, Storage } from '../../src/platform/contract.js';
import type { Text } from '../shared/device.js';
import { RECORD_FILE_PREFIX } from '../shared/identity.js';

/** Empty if it is missing. The string stays in flash. */
export function readFile(name: string): string {
  return require('Storage').read(name) || '';
}

export class EspruinoStorage implements Storage {
  constructor(private readonly text: Text) {}

  read(record: number, into: Bytes): number {
    const content = readFile(`${RECORD_FILE_PREFIX}${record}`);
    if (content.length > (into as Uint8Array).length) return 0;
    this.text.putText(into, content);
    return content.length;
  }

  write(record: number, from: Bytes, length: number): boolean {
    try {
      return require('Storage').write(`${RECORD_FILE_PREFIX}${record}`, this.text.textOf(from, 0, length));
    } catch {
      return false;
    }
  }
}
