/** A mesh of virtual boards, flashed as `levee flash` does it. `levee virtual` and `levee-mesh/virtual` are its faces. */
import { availableParallelism } from 'node:os';
import { WIFI_FILE } from '../../../firmware/shared/identity.js';
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';
import type { BoardFile } from '../flash/board-files.js';
import { upload } from '../flash/flash.js';
import { buildLoads } from '../flash/load.js';
import type { Load } from '../flash/load.js';
import { reachPrompt } from '../flash/prompt.js';
import { KeyStore } from '../keys/store.js';
import { Lines } from '../serial/lines.js';
import type { VirtualBoard } from './contract.js';
import { allEnded, newMesh, openDesk } from './desk.js';
import type { Desk, DeskOrder } from './desk.js';
import { explainDisk } from './host-disk.js';
import { capacityFor } from './mesh-store.js';
import { MeshNode, explainStop } from './mesh-node.js';
import type { Watcher } from './mesh-node.js';

/** The virtual access point takes any name, and needs no password. */
const WIFI: BoardFile = { name: WIFI_FILE, content: Buffer.from('virtual\n') };
/** Flashing is mostly waiting. With many more at once, a board would be too slow for the uploader's patience. */
const BOARDS_PER_CORE = 4;
/** All the interpreters start at once, on a computer that may be busy. */
const STARTING_MS = 60_000;

export type NodeOrder = Pick<ImageRequest, 'board' | 'radio' | 'app'>;

export interface MeshOrder extends Watcher {
  /** In the order of their ids. */
  readonly nodes: readonly NodeOrder[];
  /** Whether each hears only the ids next to its own. */
  readonly line: boolean;
  /** It is made if it is missing. Without one the desk's is used, and never the user's own. */
  readonly store: string | undefined;
  /** Gets each warning of the builds, and whatever else a user should know. */
  onNotice(this: void, text: string): void;
  /** Gets a sentence as each step of the start begins. */
  readonly onStep?: (text: string) => void;
  /** Gives up starting. */
  readonly signal?: AbortSignal;
}

export interface RunningMesh {
  readonly nodes: readonly MeshNode[];
  readonly storePath: string;
  close(this: void): Promise<void>;
}

/** A virtual board has no heap to run out of, so the advice would do nothing for it. */
export function warningsOf({ warnings, relief }: Pick<Load, 'warnings' | 'relief'>): string[] {
  return warnings.map((warning: string): string =>
    relief !== undefined && warning.endsWith(relief.advice)
      ? `the virtual boards need no change, but on a real board ${warning}`
      : warning,
  );
}

function isNative({ board }: NodeOrder): boolean {
  return planOf({ board }).board.interpreter === 'native';
}

/** A native board's application is a sketch, which is part of the board and not of its flash. */
function requestOf(node: NodeOrder): ImageRequest {
  return isNative(node) ? { ...node, app: undefined } : node;
}

function deskOrderOf(node: NodeOrder, capacity: number): DeskOrder {
  const { board, radio, app } = node;
  if (isNative(node)) return { board, library: { capacity }, sketch: app };
  // `--radio udp` is for stock Espruino, so that is what it runs on.
  return { board, without: radio === 'udp' ? ['levee'] : [] };
}

/** It leaves the board off, so that the boards that are done take no time from the rest. */
async function flashBoard(board: VirtualBoard, id: number, image: Load, store: KeyStore): Promise<void> {
  const { plan } = image;
  const lines = new Lines(board.borrowConsole());
  try {
    const prompt = await reachPrompt(lines, plan.board.interpreter, STARTING_MS);
    await upload(lines, prompt, { store, image, chosenId: id, wifi: plan.radio === 'udp' ? WIFI : undefined });
  } finally {
    await board.kill();
    await lines.port.close();
  }
}

/** Runs `task` for each id, a few at a time, and starts no more once one has failed. */
async function forEachId(count: number, task: (id: number) => Promise<void>): Promise<void> {
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < count) await task(next++);
    } finally {
      next = count;
    }
  };
  await allEnded(Array.from({ length: BOARDS_PER_CORE * availableParallelism() }, work));
}

function layOut({ air, boards }: Desk, line: boolean): void {
  const ids = new Map(boards.map(({ mac }: VirtualBoard, id: number): [string, number] => [mac, id]));
  air.setLayout((from: string, to: string): boolean => !line || Math.abs(ids.get(from)! - ids.get(to)!) === 1);
}

/** Resolves once every board runs. If it fails, or is given up, nothing is left. */
export async function startMesh(order: MeshOrder): Promise<RunningMesh> {
  const { signal } = order;
  for (const node of order.nodes) planOf(requestOf(node));
  const named = order.store === undefined ? undefined : new KeyStore(order.store);
  const capacity = capacityFor(order.nodes.length, named);
  order.onStep?.('Building the programs.');
  const images = await buildLoads(order.nodes.map(requestOf), capacity);
  for (const warning of new Set(images.flatMap(warningsOf))) order.onNotice(`warning: ${warning}`);
  const desk = await openDesk(order.nodes.map((node: NodeOrder): DeskOrder => deskOrderOf(node, capacity)));
  const { boards, close } = desk;
  // Pulling the cables ends every wait at once.
  const unplug = (): void => boards.forEach((board: VirtualBoard): void => void board.close());
  signal?.addEventListener('abort', unplug);
  try {
    signal?.throwIfAborted();
    if (named?.exists() === false) {
      await named.create(newMesh());
      order.onNotice('there was no such key store, so a new one was made.');
    }
    const store = named ?? desk.store;
    order.onStep?.('Flashing the boards.');
    // Flashing ends with a trial start, which no other board hears. Then all start together, as in the simulator.
    desk.air.setLayout((): boolean => false);
    await forEachId(boards.length, (id: number): Promise<void> =>
      flashBoard(boards[id], id, images[id], store).catch(explainStop(id)).catch(explainDisk(desk.folder)),
    );
    signal?.throwIfAborted();
    order.onStep?.('Starting the mesh.');
    layOut(desk, order.line);
    const nodes = boards.map((board: VirtualBoard, id: number): MeshNode => new MeshNode(id, board, order));
    await allEnded(nodes.map((node: MeshNode): Promise<void> => node.switchOn()));
    const end = (): Promise<void> => {
      for (const node of nodes) node.retire();
      return close();
    };
    return { nodes, storePath: store.path, close: end };
  } catch (error) {
    await close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', unplug);
  }
}
