/** The parts of Node that the command line's uploaders and parser use. tools/browser/site.ts puts them in its place. */
import CRC32 from 'crc-32';
import { notify } from './dom.js';

export { Buffer } from 'buffer';

/** What a terminal would be told, such as to press reset. */
export const process = { stderr: { write: (text: string): void => notify(text) } };

export function crc32(bytes: Uint8Array): number {
  return CRC32.buf(bytes) >>> 0;
}

export function randomInt(limit: number): number {
  return crypto.getRandomValues(new Uint32Array(1))[0] % limit;
}

function sleep(delayMs: number): Promise<void> {
  return new Promise((resolve: () => void): void => void window.setTimeout(resolve, delayMs));
}

export { sleep as setTimeout };
