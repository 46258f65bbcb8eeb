/** One connection to a board, which is asked for its state until the port goes. */
import { setTimeout as sleep } from 'node:timers/promises';
import { BoardConsole, RefusedError } from '../../device/serial/board-console.js';
import { Lines } from '../../device/serial/lines.js';
import { SilentBoardError, UnpluggedError } from '../../device/serial/port.js';
import type { Port } from '../../device/serial/port.js';
import type { Fields, Item } from '../../device/serial/protocol.js';
import { neighboursIn, routesIn, wholeField } from './knowledge.js';
import type { Neighbour, Route } from './knowledge.js';

/** A neighbour's count starts again each second, so it is read several times in one. */
const POLL_MS = 200;
/** The status and the routes change slowly, and asking takes time from the mesh. */
const POLLS_PER_SURVEY = 5;

export interface Watcher {
  changed(): void;
  event(event: Item): void;
  lost(): void;
}

export class Session {
  readonly lines: Lines;
  readonly board: BoardConsole;
  /** Undefined while Levee does not answer. */
  status: Fields | undefined;
  neighbours: readonly Neighbour[] = [];
  routes: readonly Route[] = [];
  /** Whether the last question went unanswered. */
  silent: boolean = false;
  /** How long a rogue's attack has left to run. Undefined while it is idle. */
  attackSeconds: number | undefined;
  private isIntroduced: boolean = false;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    port: Port,
    private readonly watcher: Watcher,
  ) {
    this.lines = new Lines(port);
    this.board = new BoardConsole(this.lines);
    this.board.onEvent(
      (event: Item): void => {
        if (event.kind === 'hello') this.forget();
        watcher.event(event);
      },
      (): void => watcher.lost(),
    );
  }

  /** Ends when the port goes. */
  async watch(): Promise<void> {
    for (let polls = 0; ; polls++) {
      try {
        await this.alone((): Promise<void> => this.poll(polls % POLLS_PER_SURVEY === 0));
      } catch (error) {
        if (error instanceof UnpluggedError) return;
        if (!(error instanceof SilentBoardError || error instanceof RefusedError)) throw error;
        this.forget();
        this.silent = true;
      }
      this.watcher.changed();
      await sleep(POLL_MS);
    }
  }

  /** Runs `task` with no polling meanwhile. An upload needs that, since the interpreter would take a question as code. */
  alone<T>(task: () => Promise<T>): Promise<T> {
    const result = this.turn.then(task);
    this.turn = result.catch((): void => undefined);
    return result;
  }

  /** A board that restarts has lost its tables, and reports no events until it is asked again. */
  forget(): void {
    this.status = undefined;
    this.neighbours = [];
    this.routes = [];
    this.attackSeconds = undefined;
    this.isIntroduced = false;
  }

  private async poll(isSurvey: boolean): Promise<void> {
    const isNew = !this.isIntroduced;
    if (isNew) {
      this.isIntroduced = true;
      // This ends whatever was half typed.
      this.lines.write('\n');
      await this.board.command('events on');
    }
    if (isNew || isSurvey) this.status = (await this.board.command('status')).fields;
    this.silent = false;
    if (this.status?.get('state') !== 'running') return;
    this.neighbours = neighboursIn((await this.board.command('neighbours')).rows);
    if (!isNew && !isSurvey) return;
    this.routes = routesIn((await this.board.command('routes')).rows);
    if (this.status?.has('rogue'))
      this.attackSeconds = wholeField((await this.board.command('rogue status')).fields, 'remaining');
  }
}
