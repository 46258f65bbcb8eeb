/** What `levee doctor` learns from one board. */
import { setTimeout as sleep } from 'node:timers/promises';
import { adapterAdvice } from '../flash/advice.js';
import { NO_TABLES, fieldNumber, greetBoard, isRunning, readTables } from '../inspect/board.js';
import type { Board, Tables } from '../inspect/board.js';
import { RefusedError } from '../serial/board-console.js';
import { SilentBoardError } from '../serial/port.js';
import type { Port } from '../serial/port.js';
import type { Fields } from '../serial/protocol.js';
import { runSelfTest } from './self-test.js';
import type { SelfTest } from './self-test.js';

/** Room for the console's longest line, the message in it, and the copy of the keys that the self-test holds. */
export const LOW_MEMORY_BYTES = 4096;

export interface Examination {
  readonly port: string;
  readonly status: Fields;
  /** Its `drops` are only those of the time spent listening, since an old count says nothing of the present. */
  readonly tables: Tables;
  /** Null for a board that is waiting, is low on memory, or has a program from before the self-test. */
  readonly selfTest: SelfTest | null;
}

/** A waiting board may lack the module that measures it. */
export function isLowOnMemory(status: Fields): boolean {
  return isRunning(status) && fieldNumber(status, 'free') < LOW_MEMORY_BYTES;
}

function unlessRefused(error: unknown): null {
  if (error instanceof RefusedError) return null;
  throw error;
}

/** Takes charge of `port`. A board that gives no answer cannot be examined, but its port may say why. */
export function admit(port: Port): Promise<Board> {
  return greetBoard(port).catch((error: unknown): never => {
    if (error instanceof SilentBoardError) error.message += adapterAdvice(port);
    throw error;
  });
}

export async function examine({ path, client, status }: Board, listenMs: number): Promise<Examination> {
  if (!isRunning(status)) return { port: path, status, tables: NO_TABLES, selfTest: null };
  const before = await readTables(client);
  await sleep(listenMs);
  const after = await readTables(client);
  const drops = Object.entries(after.drops)
    .map(([reason, count]: [string, number]): [string, number] => [reason, count - (before.drops[reason] ?? 0)])
    .filter(([, count]: [string, number]): boolean => count > 0);
  // Last, since the board hears nothing while it runs.
  const selfTest = isLowOnMemory(status) ? null : await runSelfTest(client).catch(unlessRefused);
  return { port: path, status, tables: { ...after, drops: Object.fromEntries(drops) }, selfTest };
}
