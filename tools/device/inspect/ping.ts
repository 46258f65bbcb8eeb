/** `levee ping`. */
import { InputError } from '../../input-error.js';
import { readWhole } from '../keys/limits.js';
import { RefusedError } from '../serial/board-console.js';
import { fieldText } from '../serial/protocol.js';
import type { Item } from '../serial/protocol.js';
import { EXIT_FAILURE } from '../../cli/terminal/exit.js';
import { fieldNumber, mustBeRunning, pause, withBoard, withEvents } from './board.js';
import type { Board } from './board.js';
import { printJson } from './displays.js';
import { explainRefusal, readDestination } from './send.js';

const COUNTS = { least: 1, most: 100_000 };
const TIMEOUTS_SECONDS = { least: 1, most: 600 };
/** Relays ration each neighbour's probes, so pings are spaced out. */
const INTERVAL_MS = 1000;
/** The path's answers take another round trip, and more when they queue. They get this many, and the interval. */
const PATH_ROUND_TRIPS = 3;

export interface PingOptions {
  readonly port?: string;
  readonly count: string;
  readonly timeout: string;
  readonly json?: true;
}

interface Reply {
  /** By the board's clock, or null if no receipt came. */
  readonly ms: number | null;
  /** From this board on, as far as the nodes on it answered. */
  readonly path: readonly number[];
  readonly pathComplete: boolean;
}

/** The events that follow one ping. */
class Trace {
  ms: number | null = null;
  /** Aborted once the receipt has come or the search has failed, and once the whole path is known. */
  readonly answered: AbortController = new AbortController();
  readonly mapped: AbortController = new AbortController();
  private readonly nextHops: Map<number, number> = new Map();

  constructor(
    private readonly from: number,
    private readonly to: number,
  ) {}

  take({ kind, fields }: Item): void {
    const [id, value] = [fieldNumber(fields, 'id'), fieldNumber(fields, 'value')];
    if (kind === 'pong' && id === this.to) this.ms ??= value;
    if ((kind === 'pong' || kind === 'unreachable') && id === this.to) this.answered.abort();
    if (kind === 'hop' && this.ms !== null) this.nextHops.set(id, value);
    if (this.reply().pathComplete) this.mapped.abort();
  }

  reply(): Reply {
    const path = this.ms === null ? [] : [this.from];
    let next = this.nextHops.get(this.from);
    // A hostile relay may name any node, and so make a circle.
    while (next !== undefined && !path.includes(next)) {
      path.push(next);
      next = this.nextHops.get(next);
    }
    return { ms: this.ms, path, pathComplete: path.at(-1) === this.to && this.nextHops.get(this.to) === this.to };
  }
}

async function follow(board: Board, to: number, trace: Trace, timeoutMs: number, stopped: AbortSignal): Promise<void> {
  try {
    await board.client.command(`ping ${to}`);
  } catch (error) {
    // Earlier pings still wait for a route, so this one is lost like them.
    if (error instanceof RefusedError && error.code === 'full') return;
    explainRefusal(error, board, to);
  }
  await pause(timeoutMs, AbortSignal.any([stopped, trace.answered.signal]));
  if (trace.ms !== null)
    await pause(INTERVAL_MS + PATH_ROUND_TRIPS * trace.ms, AbortSignal.any([stopped, trace.mapped.signal]));
}

function describeReply(to: number, { ms, path, pathComplete }: Reply): string {
  if (ms === null) return `No answer from ${to}`;
  return `Answer from ${to} in ${ms} ms: ${path.join(' > ')}${pathComplete ? '' : ' (the rest did not answer)'}`;
}

function summarise(sent: number, timesMs: readonly number[]): string {
  const tally = `${timesMs.length} of ${sent} answered`;
  if (timesMs.length === 0) return `${tally}. "levee doctor" says why a board is alone.`;
  const sorted = [...timesMs].sort((a: number, b: number): number => a - b);
  return `${tally}. Least ${sorted[0]} ms, median ${sorted[(sorted.length - 1) >> 1]} ms, most ${sorted.at(-1)} ms.`;
}

export async function ping(typedId: string, options: PingOptions): Promise<void> {
  const to = readDestination(typedId);
  const count = readWhole('--count', options.count, COUNTS);
  const timeoutMs = 1000 * readWhole('--timeout', options.timeout, TIMEOUTS_SECONDS);
  await withBoard(options.port, async (board: Board): Promise<void> => {
    mustBeRunning(board);
    if (board.status.get('stack') !== 'levee') {
      throw new InputError(
        `the stack ${fieldText(board.status, 'stack')} has no receipts to answer a ping. ` +
          'Use "levee send", and "levee monitor" for the next hop and the hop count.',
      );
    }
    const from = fieldNumber(board.status, 'id');
    const replies: Reply[] = [];
    let trace: Trace | undefined;
    const run = async (stopped: AbortSignal): Promise<void> => {
      while (replies.length < count && !stopped.aborted) {
        trace = new Trace(from, to);
        await follow(board, to, trace, timeoutMs, stopped);
        if (stopped.aborted && trace.ms === null) return;
        replies.push(trace.reply());
        if (!options.json) process.stdout.write(`${describeReply(to, trace.reply())}\n`);
        if (replies.length < count) await pause(INTERVAL_MS, stopped);
      }
    };
    await withEvents(board, (event: Item): void => trace?.take(event), run);
    const timesMs = replies.flatMap(({ ms }: Reply): number[] => (ms === null ? [] : [ms]));
    if (options.json) printJson({ version: 1, from, to, sent: replies.length, answered: timesMs.length, replies });
    else process.stdout.write(`${summarise(replies.length, timesMs)}\n`);
    if (timesMs.length === 0) process.exitCode = EXIT_FAILURE;
  });
}
