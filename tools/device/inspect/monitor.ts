/** `levee monitor`. */
import { RefusedError } from '../serial/board-console.js';
import { SilentBoardError } from '../serial/port.js';
import type { Item } from '../serial/protocol.js';
import { NO_TABLES, isRunning, pause, readTables, withBoard, withEvents } from './board.js';
import type { Board } from './board.js';
import { JsonDisplay, PlainDisplay, ScreenDisplay } from './displays.js';
import type { Display } from './displays.js';

/** A board's tables change with its beat, once a second. */
const POLL_MS = 1000;

export interface MonitorOptions {
  readonly port?: string;
  readonly json?: true;
}

function chooseDisplay({ json }: MonitorOptions): Display {
  if (json) return new JsonDisplay();
  return process.stdout.isTTY && process.env.TERM !== 'dumb' ? new ScreenDisplay() : new PlainDisplay();
}

async function poll({ client }: Board, display: Display): Promise<void> {
  try {
    // Each time, since a board that has restarted has them off.
    await client.command('events on');
    const { fields } = await client.command('status');
    display.state(fields, isRunning(fields) ? await readTables(client) : NO_TABLES);
  } catch (error) {
    // A restart swallows a command, or half of one.
    if (error instanceof SilentBoardError) display.event({ kind: 'no-answer', fields: new Map() });
    else if (!(error instanceof RefusedError)) throw error;
  }
}

export function monitor(options: MonitorOptions): Promise<void> {
  return withBoard(options.port, async (board: Board): Promise<void> => {
    const display = chooseDisplay(options);
    const watch = async (stopped: AbortSignal): Promise<void> => {
      while (!stopped.aborted) {
        await poll(board, display);
        await pause(POLL_MS, stopped);
      }
    };
    try {
      await withEvents(board, (event: Item): void => display.event(event), watch);
    } finally {
      display.close?.();
    }
  });
}
