/** `--virtual`: boards that all hear one another, as on a desk, and a key store that lasts as long as they do. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes } from 'node:crypto';
import { MASTER_SECRET_BYTES } from '../../src/keys/derive.js';
import { DEFAULT_CAPACITY, DEFAULT_CHANNEL } from '../keys/limits.js';
import { KeyStore } from '../keys/store.js';
import { startAir } from '../virtual/air.js';
import { startVirtualBoard } from '../virtual/board.js';
import type { VirtualBoard } from '../virtual/contract.js';

export async function withVirtualDesk<T>(
  board: string,
  nodes: number,
  task: (ports: readonly string[], store: KeyStore) => Promise<T>,
): Promise<T> {
  const air = await startAir();
  const folder = mkdtempSync(join(tmpdir(), 'levee-bench-'));
  const boards: VirtualBoard[] = [];
  try {
    const store = new KeyStore(join(folder, 'keys.json'));
    const master = randomBytes(MASTER_SECRET_BYTES);
    await store.create({ master, channel: DEFAULT_CHANNEL, capacity: DEFAULT_CAPACITY, members: [] });
    for (let node = 0; node < nodes; node++)
      boards.push(await startVirtualBoard({ board, air, folder: join(folder, String(node)) }));
    process.stderr.write(`The virtual ${board} boards run on ${boards[0].runtime}.\n`);
    return await task(
      boards.map(({ port }: VirtualBoard): string => port),
      store,
    );
  } finally {
    await Promise.all(boards.map((one: VirtualBoard): Promise<void> => one.close()));
    await air.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
