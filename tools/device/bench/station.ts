/** One board of a bench, as the host drives it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ADDRESS_BYTES } from '../../../src/platform/contract.js';
import { BoardConsole, RefusedError } from '../serial/board-console.js';
import type { Answer } from '../serial/board-console.js';
import type { Lines } from '../serial/lines.js';
import { SilentBoardError } from '../serial/port.js';
import { printable } from '../serial/printable.js';
import { escapeText, fieldBytes } from '../serial/protocol.js';
import type { Item } from '../serial/protocol.js';

/** NodeMCU compiles its program as it starts. */
const START_TIMEOUT_MS = 45_000;
/** A late answer would be taken for the next command's, so a busy board gets long. */
const ANSWER_TIMEOUT_MS = 10_000;
const CALL_ROUNDS = 20;
const CALL_PAUSE_MS = 250;

/** What a board's tap has counted of the frames that it sent. */
export interface Counts {
  readonly frames: number;
  readonly bytes: number;
  readonly skipped: number;
}

const NO_COUNTS: Counts = { frames: 0, bytes: 0, skipped: 0 };

export class Station {
  readonly console: BoardConsole;
  /** The address that its radio was heard to send from. */
  address: Buffer = Buffer.alloc(0);
  /** Since its latest start. */
  counts: Counts = NO_COUNTS;

  constructor(
    readonly lines: Lines,
    /** Its id in the mesh, which need not be its number in the scenario. */
    readonly id: number,
  ) {
    this.console = new BoardConsole(lines);
  }

  get name(): string {
    return `the board on ${printable(this.lines.port.path)}`;
  }

  command(command: string): Promise<Answer> {
    return this.console.command(command, ANSWER_TIMEOUT_MS);
  }

  /** It comes back deaf, with its tables empty. */
  async restart(): Promise<void> {
    const [hello] = await Promise.all([this.console.nextEvent('hello', START_TIMEOUT_MS), this.command('restart')]);
    if (hello?.fields.get('state') !== 'running')
      throw new SilentBoardError(this.lines.port.path, 'It did not start again. Check its power supply.');
    this.counts = NO_COUNTS;
  }

  /** It hears both lists, and only `mutual` hear it. */
  async setLinks(mutual: readonly Station[], oneWay: readonly Station[]): Promise<void> {
    const addresses = Buffer.concat([...mutual, ...oneWay].map((other: Station): Buffer => other.address));
    await this.bench(`links ${mutual.length} ${escapeText(addresses)}`.trimEnd());
  }

  async bench(order: string): Promise<void> {
    const { fields } = await this.command(`bench ${order}`);
    const read = (name: string): number => Number(fields.get(name)) || 0;
    this.counts = { frames: read('frames'), bytes: read('bytes'), skipped: read('skipped') };
  }
}

export function ignoreRefusal(error: unknown): void {
  if (!(error instanceof RefusedError)) throw error;
}

/** Has each board call until all the others have heard it, which gives the addresses and proves the desk's radio. */
export async function survey(stations: readonly Station[]): Promise<void> {
  const unheard = stations.map((caller: Station): Set<Station> => {
    return new Set(stations.filter((other: Station): boolean => other !== caller));
  });
  const stops = stations.map((hearer: Station): (() => void) =>
    hearer.console.onEvent(({ kind, fields }: Item): void => {
      const caller = Number(fields.get('from'));
      const address = fieldBytes(fields, 'address');
      if (kind === 'call' && address.length === ADDRESS_BYTES && unheard[caller]?.delete(hearer))
        stations[caller].address = address;
    }),
  );
  const firstUnheard = (): number => unheard.findIndex((hearers: Set<Station>): boolean => hearers.size > 0);
  try {
    for (let round = 0; round < CALL_ROUNDS && firstUnheard() >= 0; round++) {
      for (const [caller, station] of stations.entries()) {
        await station.setLinks([], []);
        if (unheard[caller].size > 0) await station.command(`bench call ${caller}`).catch(ignoreRefusal);
      }
      await sleep(CALL_PAUSE_MS);
    }
  } finally {
    for (const stop of stops) stop();
  }
  const caller = firstUnheard();
  if (caller < 0) return;
  const [hearer] = unheard[caller];
  throw new Error(`${hearer.name} does not hear ${stations[caller].name}. Move them closer, and check their aerials.`);
}
