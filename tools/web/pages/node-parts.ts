/** The parts of Node's modules that the uploaders import. tools/web/server/site.ts puts them in their place. */
import CRC32 from 'crc-32';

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
