/** A board that runs Levee, as `monitor`, `send`, `ping` and `doctor` reach it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { BoardConsole, RefusedError } from '../serial/board-console.js';
import { Lines } from '../serial/lines.js';
import { SilentBoardError, openPort } from '../serial/port.js';
import type { Port } from '../serial/port.js';
import { printable } from '../serial/printable.js';
import { CONSOLE_VERSION, fieldText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';

/** Opening its port resets many a board, and a line that was left half typed spoils the first command. */
export const STATUS_TRIES = 3;
/** Time for the answers to earlier tries to pass, or each would be taken for the answer to a later command. */
export const SETTLE_MS = 500;

export interface Board {
  readonly path: string;
  readonly client: BoardConsole;
  /** As it was when the port was opened. */
  readonly status: Fields;
  close(): Promise<void>;
}

export interface Neighbour {
  readonly id: number;
  readonly trust: number;
  readonly requests: number;
}

export interface Route {
  readonly to: number;
  readonly via: number;
  readonly hops: number;
}

export interface Tables {
  readonly neighbours: readonly Neighbour[];
  readonly routes: readonly Route[];
  /** Frames dropped since the board started, by reason. */
  readonly drops: Readonly<Record<string, number>>;
}

export const NO_TABLES: Tables = { neighbours: [], routes: [], drops: {} };

/** 0 if the board gave none, or noise has left something that is no whole number. */
export function fieldNumber(fields: Fields, name: string): number {
  const text = fields.get(name) ?? '';
  return /^-?\d{1,15}$/.test(text) ? Number(text) : 0;
}

export function isRunning(status: Fields): boolean {
  return status.get('state') === 'running';
}

async function firstStatus(client: BoardConsole): Promise<Fields> {
  for (let tries = 1; ; tries++) {
    try {
      const { fields } = await client.command('status');
      if (tries > 1) await sleep(SETTLE_MS);
      return fields;
    } catch (error) {
      if (tries === STATUS_TRIES || !(error instanceof SilentBoardError || error instanceof RefusedError)) throw error;
    }
  }
}

/** Takes charge of `port`, and closes it if no board that speaks the protocol is there. */
export async function greetBoard(port: Port): Promise<Board> {
  try {
    const client = new BoardConsole(new Lines(port));
    const status = await firstStatus(client);
    if (fieldNumber(status, 'protocol') !== CONSOLE_VERSION) {
      throw new Error(
        `the board on ${printable(port.path)} does not speak version ${CONSOLE_VERSION} of the console protocol. ` +
          'Run "levee flash", or update Levee.',
      );
    }
    return { path: printable(port.path), client, status, close: (): Promise<void> => port.close() };
  } catch (error) {
    await port.close();
    throw error;
  }
}

/** Opens `path`, or the only USB port, for as long as `task` runs. */
export async function withBoard<T>(path: string | undefined, task: (board: Board) => Promise<T>): Promise<T> {
  const board = await greetBoard(await openPort(path));
  try {
    return await task(board);
  } finally {
    await board.close();
  }
}

export function mustBeRunning({ path, status }: Board): void {
  if (!isRunning(status))
    throw new Error(`the board on ${path} is waiting: ${fieldText(status, 'problem')}. Run "levee doctor".`);
}

export async function readTables(client: BoardConsole): Promise<Tables> {
  const rows = async (command: string, kind: string): Promise<Fields[]> =>
    (await client.command(command)).rows
      .filter((row: Item): boolean => row.kind === kind)
      .map((row: Item): Fields => row.fields);
  const neighbours = (await rows('neighbours', 'neighbour')).map((row: Fields): Neighbour => ({
    id: fieldNumber(row, 'id'),
    trust: fieldNumber(row, 'trust'),
    requests: fieldNumber(row, 'requests'),
  }));
  const routes = (await rows('routes', 'route')).map((row: Fields): Route => ({
    to: fieldNumber(row, 'to'),
    via: fieldNumber(row, 'via'),
    hops: fieldNumber(row, 'hops'),
  }));
  const drops = (await rows('counters', 'drop')).map((row: Fields): [string, number] => [
    fieldText(row, 'reason'),
    fieldNumber(row, 'count'),
  ]);
  return { neighbours, routes, drops: Object.fromEntries(drops) };
}

/** Runs `task` with the board's events on. Ctrl-C aborts its signal, as does a reader of the output who has left. */
export async function withEvents(
  { client }: Board,
  onEvent: (event: Item) => void,
  task: (stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  process.stdout.once('error', stop);
  const stopListening = client.onEvent(onEvent);
  try {
    await client.command('events on');
    await task(stopping.signal);
    // Printing them takes the board's time.
    await client.command('events off');
  } finally {
    stopListening();
    process.off('SIGINT', stop).off('SIGTERM', stop);
    process.stdout.off('error', stop);
  }
}

/** Ends early, and quietly, on `signal`. */
export function pause(delayMs: number, signal: AbortSignal): Promise<void> {
  return sleep(delayMs, undefined, { signal }).catch((): void => undefined);
}
