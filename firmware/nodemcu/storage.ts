/** The core's records, each a file. */
import type { Bytes, Storage } from '../../src/platform/contract.js';
import { RECORD_FILE_PREFIX } from '../shared/identity.js';
import { putText, textOf } from './text.js';

/** Empty if it is missing. */
export function readFile(name: string): string {
  const file = io.open(name, 'r');
  if (file === undefined) return '';
  const content = file.read('a');
  file.close();
  return content ?? '';
}

export class FileStorage implements Storage {
  read(record: number, into: Bytes): number {
    const content = readFile(`${RECORD_FILE_PREFIX}${record}`);
    if (content.length > lastIndex(into) + 1) return 0;
    putText(into, content, content.length);
    return content.length;
  }

  /** Writes are buffered, so a full flash may show only when the file is closed. */
  write(record: number, from: Bytes, length: number): boolean {
    const file = io.open(`${RECORD_FILE_PREFIX}${record}`, 'w');
    if (file === undefined) return false;
    const isWritten = file.write(textOf(from, 0, length)) !== undefined;
    return file.close() !== undefined && isWritten;
  }
}
