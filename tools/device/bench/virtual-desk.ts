/** `--virtual`: boards that all hear one another, as on a desk, and a key store that lasts as long as they do. */
import type { KeyStore } from '../keys/store.js';
import type { VirtualBoard } from '../virtual/contract.js';
import { openDesk } from '../virtual/desk.js';
import type { DeskOrder } from '../virtual/desk.js';

export async function withVirtualDesk<T>(
  board: string,
  nodes: number,
  task: (ports: readonly string[], store: KeyStore) => Promise<T>,
): Promise<T> {
  const { boards, store, close } = await openDesk(Array<DeskOrder>(nodes).fill({ board }));
  try {
    process.stderr.write(`The virtual ${board} boards run on ${boards[0].runtime}.\n`);
    return await task(
      boards.map(({ port }: VirtualBoard): string => port),
      store,
    );
  } finally {
    await close();
  }
}
