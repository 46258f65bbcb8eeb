/** `--virtual`: boards that all hear one another, as on a desk, and a key store that lasts as long as they do. */
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';
import { DEFAULT_CAPACITY } from '../keys/limits.js';
import type { KeyStore } from '../keys/store.js';
import type { VirtualBoard } from '../virtual/contract.js';
import { openDesk } from '../virtual/desk.js';
import type { DeskOrder } from '../virtual/desk.js';

export async function withVirtualDesk<T>(
  requests: readonly ImageRequest[],
  task: (ports: readonly string[], store: KeyStore) => Promise<T>,
): Promise<T> {
  const [{ board }] = requests;
  if (planOf({ board }).board.interpreter === 'native') process.stderr.write('Building the libraries.\n');
  const { boards, store, close } = await openDesk(
    requests.map(({ stack, rogue, outsider }: ImageRequest): DeskOrder => ({
      board,
      library: { stack, rogue, outsider, capacity: DEFAULT_CAPACITY },
    })),
  );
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
