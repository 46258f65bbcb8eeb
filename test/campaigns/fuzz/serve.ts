/** Node's end of bridge.c. It runs in a bundle whose conditions `instrument.ts` has wrapped. */
import { readSync, writeFileSync, writeSync } from 'node:fs';
import type { Target } from './target.js';

const SOCKET = 0;
const LENGTH_BYTES = 4;
const MOST_COUNT = 255;

/** Undefined once the fuzzer has finished. */
function receive(length: number) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const got = readSync(SOCKET, bytes, at, length - at, null);
    if (got === 0) return undefined;
    at += got;
  }
  return bytes;
}

/** At the end, `reachedPath` gets a byte for each branch, which is 0 if nothing took it. */
export async function serve(load: () => Promise<Target>, branches: number, reachedPath: string) {
  const [counters, reached] = [new Uint8Array(branches), new Uint8Array(branches)];
  const branch = (at: number, value: unknown) => {
    const way = value ? at + 1 : at;
    if (counters[way] < MOST_COUNT) counters[way]++;
    reached[way] = 1;
    return value;
  };
  Object.assign(globalThis, { branch });
  const target = await load();
  for (let head; (head = receive(LENGTH_BYTES));) {
    counters.fill(0);
    await target.run(receive(head.readUInt32LE())!);
    writeSync(SOCKET, counters);
  }
  writeFileSync(reachedPath, reached);
}
