/** A flashed virtual board in a mesh: its switch, and what it has to tell whoever started it. */
import { describeEvent } from '../inspect/words.js';
import { BoardConsole } from '../serial/board-console.js';
import { Lines } from '../serial/lines.js';
import { UnpluggedError } from '../serial/port.js';
import { fieldText } from '../serial/protocol.js';
import type { Item } from '../serial/protocol.js';
import type { VirtualBoard } from './contract.js';

/** All the boards of a mesh start at once, and NodeMCU compiles its program first. */
const GREETING_MS = 120_000;
const NEWS_EVENTS = ['log', 'app-error', 'fault'];

export interface Watcher {
  /** Gets a line, safe to print, when an application logs or throws, and when a board restarts or stops by itself. */
  onNews(this: void, text: string): void;
}

/** For `catch`. The words for a real board that has gone would have a user look for its cable. */
export function explainStop(id: number): (cause: unknown) => never {
  return (cause: unknown): never => {
    if (!(cause instanceof UnpluggedError)) throw cause;
    throw new Error(`the interpreter of virtual board ${id} stopped before the board was running.`, { cause });
  };
}

export class MeshNode {
  /** The console, while the board is on. */
  private lines: Lines | undefined;
  /** Each switching waits for the one before. */
  private turn: Promise<unknown> = Promise.resolve();
  private isRetired = false;

  /** The board is off. */
  constructor(
    readonly id: number,
    readonly board: VirtualBoard,
    private readonly watcher: Watcher,
  ) {}

  /** Resolves once the board has greeted. */
  switchOn(): Promise<void> {
    return this.inTurn(async (): Promise<void> => {
      if (this.isRetired) throw new Error('The virtual mesh is closed.');
      if (this.lines === undefined) await this.start();
    });
  }

  switchOff(): Promise<void> {
    return this.inTurn(async (): Promise<void> => {
      void this.lines?.port.close();
      this.lines = undefined;
      await this.board.kill();
    });
  }

  /** Its end is no news from here on. */
  retire(): void {
    this.isRetired = true;
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.turn.then(task);
    this.turn = done.catch((): void => undefined);
    return done;
  }

  private async start(): Promise<void> {
    this.lines = new Lines(this.board.overhearConsole());
    const client = new BoardConsole(this.lines);
    let hasGreeted = false;
    client.onEvent(
      (event: Item): void => {
        if (NEWS_EVENTS.includes(event.kind) || (event.kind === 'hello' && hasGreeted)) this.tell(describeEvent(event));
        hasGreeted ||= event.kind === 'hello';
      },
      (): void => {
        this.lines = undefined;
        if (hasGreeted) this.tell('its firmware has crashed or ended');
      },
    );
    const greeting = client.nextEvent('hello', GREETING_MS);
    this.board.powerUp();
    const hello = await greeting.catch(explainStop(this.id));
    if (hello?.fields.get('state') === 'running') return;
    const fault = hello ? `is waiting: ${fieldText(hello.fields, 'problem')}` : 'did not greet';
    throw new Error(`virtual board ${this.id} was switched on, but ${fault}.`);
  }

  private tell(text: string): void {
    if (!this.isRetired) this.watcher.onNews(`Node ${this.id}: ${text}`);
  }
}
