/** Bare virtual boards on one air, with a folder for their flash and a key store that last as long as they do. */
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MASTER_SECRET_BYTES } from '../../../src/keys/derive.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { startSweeper } from '../../cli/disk/sweeper.js';
import { DEFAULT_CAPACITY, DEFAULT_CHANNEL } from '../keys/limits.js';
import { KeyStore } from '../keys/store.js';
import { macOfNode } from './addresses.js';
import { startAir } from './air.js';
import { startVirtualBoard } from './board.js';
import type { Air, BoardOptions, VirtualBoard } from './contract.js';
import { diskError, explainDisk } from './host-disk.js';

export type DeskOrder = Pick<BoardOptions, 'board' | 'without' | 'library' | 'sketch'>;

export interface Desk {
  readonly air: Air;
  /** Holds the boards' flash. */
  readonly folder: string;
  /** In the order that they were asked for. */
  readonly boards: readonly VirtualBoard[];
  /** A new mesh's, which goes with the desk. */
  readonly store: KeyStore;
  /** It may be called again. */
  close(this: void): Promise<void>;
}

/** What `levee keys init` makes by default. */
export function newMesh(): Mesh {
  const master = randomBytes(MASTER_SECRET_BYTES);
  return { master, channel: DEFAULT_CHANNEL, capacity: DEFAULT_CAPACITY, members: [] };
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'levee-virtual-'));
  } catch (cause) {
    throw diskError(cause);
  }
}

/** Like `Promise.all`, but no task is still running when it rejects, so that all of them can be tidied up. */
export async function allEnded<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

/** The boards are booting when this returns. If it fails, nothing is left. */
export async function openDesk(orders: readonly DeskOrder[]): Promise<Desk> {
  const folder = makeFolder();
  const sweeper = startSweeper(folder);
  const boards: VirtualBoard[] = [];
  let air: Air | undefined;
  let closing: Promise<void> | undefined;
  const clear = async (): Promise<void> => {
    await Promise.all(boards.map((board: VirtualBoard): Promise<void> => board.close()));
    await air?.close();
    rmSync(folder, { recursive: true, force: true });
    await sweeper.end();
  };
  const close = (): Promise<void> => (closing ??= clear());
  try {
    const store = new KeyStore(join(folder, 'keys.json'));
    await store.create(newMesh());
    const started = (air = await startAir());
    await allEnded(
      orders.map(async (order: DeskOrder, node: number): Promise<void> => {
        const place = { air: started, folder: join(folder, String(node)), mac: macOfNode(node) };
        boards[node] = await startVirtualBoard({ ...order, ...place });
      }),
    ).catch(explainDisk(folder));
    return { air, folder, boards, store, close };
  } catch (error) {
    await close();
    throw error;
  }
}
