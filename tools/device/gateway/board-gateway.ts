/** A `Gateway` over the console protocol. It outlives its board's restarts, and ends when the board is lost. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Data, MeshEvent, SendStatus } from '../../../src/api/contract.js';
import { MESSAGE_BYTES } from '../../../src/core/limits.js';
import { SETTLE_MS, STATUS_TRIES, fieldNumber, mustBeRunning } from '../inspect/board.js';
import type { Board } from '../inspect/board.js';
import type { ReceivedMessage } from '../../package/received.js';
import { RefusedError } from '../serial/board-console.js';
import type { Answer } from '../serial/board-console.js';
import { SilentBoardError, UnpluggedError } from '../serial/port.js';
import { escapeText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import type { Gateway, GatewayOutcome, GatewaySendOptions } from './contract.js';
import { eventIn, messageIn, outcomeIn } from './news.js';
import { GATEWAY_LOST, PendingOutcomes } from './pending.js';

/** A board that has hung says nothing, so it is asked this often. */
const CHECK_MS = 2000;
/** A board that is well answers at once, and one that is not must not hold up `close`. */
const PARTING_MS = 500;
const REFUSALS: readonly string[] = ['bad-destination', 'too-long', 'full', 'rate-limited'] satisfies SendStatus[];

/** Undefined if no board would take so much. */
function wordOf(data: Data): string | undefined {
  if (typeof data !== 'string' && !Array.isArray(data) && !(ArrayBuffer.isView(data) && 'length' in data))
    throw new TypeError('A message is text, an array of bytes or a Uint8Array. For an object, use JSON.stringify.');
  if (data.length > MESSAGE_BYTES) return undefined;
  const bytes = typeof data === 'string' ? Buffer.from(data) : Uint8Array.from(data);
  return bytes.length > MESSAGE_BYTES ? undefined : escapeText(bytes);
}

/** In a turn of its own, so that a handler that throws is an ordinary uncaught error and spoils no reading. */
function tell<News>(handlers: readonly ((news: News) => void)[], news: News | undefined): void {
  if (news !== undefined) for (const handler of handlers) setImmediate(handler, news);
}

export class BoardGateway implements Gateway {
  readonly id: number;
  readonly closed: Promise<Error | undefined>;
  private readonly messageHandlers: ((message: ReceivedMessage) => void)[] = [];
  private readonly eventHandlers: ((event: MeshEvent) => void)[] = [];
  private readonly pending: PendingOutcomes = new PendingOutcomes();
  private readonly stopListening: () => void;
  private readonly checks: NodeJS.Timeout;
  private announceClosed!: (fault: Error | undefined) => void;
  /** The latest, by which a restart shows even if its greeting was garbled. */
  private status: Fields;
  private reportsEvents: boolean = false;
  /** A command went unanswered. A late answer would be taken for the next one's. */
  private isOutOfStep: boolean = false;
  private isCheckDue: boolean = false;
  private turn: Promise<unknown> = Promise.resolve();
  private interrupt: ((error: Error) => void) | undefined;
  /** What any call fails with from now on. */
  private ending: Error | undefined;

  constructor(private readonly board: Board) {
    this.status = board.status;
    this.id = fieldNumber(board.status, 'id');
    this.closed = new Promise((resolve: (fault: Error | undefined) => void): void => {
      this.announceClosed = resolve;
    });
    this.stopListening = board.client.onEvent(
      (event: Item): void => this.hear(event),
      (): void => this.end(this.unplugged()),
    );
    this.checks = setInterval((): void => this.checkSoon(), CHECK_MS);
  }

  async send(to: number, data: Data, { reliable, onOutcome }: GatewaySendOptions = {}): Promise<SendStatus> {
    const word = wordOf(data);
    if (!Number.isInteger(to) || to < 0 || to >= fieldNumber(this.status, 'capacity')) return 'bad-destination';
    if (word === undefined) return 'too-long';
    if (onOutcome === undefined) return this.offer(`${reliable ? 'post' : 'send'} ${to} ${word}`);
    return this.inTurn((): Promise<SendStatus> =>
      this.post(to, word, (outcome: GatewayOutcome): void => tell([onOutcome], outcome)),
    );
  }

  async broadcast(data: Data): Promise<SendStatus> {
    const word = wordOf(data);
    return word === undefined ? 'too-long' : this.offer(`broadcast ${word}`);
  }

  onMessage(handler: (message: ReceivedMessage) => void): void {
    this.messageHandlers.push(handler);
  }

  onEvent(handler: (event: MeshEvent) => void): void {
    this.eventHandlers.push(handler);
    this.checkSoon();
  }

  async close(): Promise<void> {
    this.end(undefined);
    await this.closed;
  }

  private offer(command: string): Promise<SendStatus> {
    return this.inTurn(async (): Promise<SendStatus> => {
      const answer = await this.ask(command);
      return typeof answer === 'string' ? answer : 'accepted';
    });
  }

  private async post(to: number, word: string, listener: (outcome: GatewayOutcome) => void): Promise<SendStatus> {
    const era = this.pending.era;
    this.pending.collect();
    try {
      const answer = await this.ask(`post ${to} ${word}`);
      if (typeof answer === 'string') return answer;
      if (era === this.pending.era) this.pending.expect(`${answer.get('ticket')} ${to}`, listener);
      else listener(GATEWAY_LOST);
    } catch (error) {
      if (error instanceof RefusedError) throw error;
      // The command was written, so the message may have left.
      listener(GATEWAY_LOST);
    } finally {
      this.pending.stopCollecting();
    }
    return 'accepted';
  }

  /** The fields of `ok`, or a refusal that the API has a word for. */
  private async ask(command: string): Promise<Fields | SendStatus> {
    try {
      return await this.command(command);
    } catch (error) {
      if (error instanceof RefusedError && REFUSALS.includes(error.code)) return error.code as SendStatus;
      // Any other refusal may be of half a line, with the answer to the other half still to come.
      this.isOutOfStep = true;
      throw error;
    }
  }

  /** It fails as soon as the gateway ends. */
  private command(command: string): Promise<Fields> {
    return new Promise((resolve: (fields: Fields) => void, reject: (error: Error) => void): void => {
      this.interrupt = reject;
      this.board.client.command(command).then(({ fields }: Answer): void => resolve(fields), reject);
    });
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const done = this.turn.then(async (): Promise<T> => {
      if (this.isOutOfStep) await this.check();
      if (this.ending) throw this.ending;
      return task();
    });
    this.turn = done.catch((): void => undefined);
    return done;
  }

  private checkSoon(): void {
    if (this.isCheckDue) return;
    this.isCheckDue = true;
    this.turn = this.turn.then((): Promise<void> => {
      this.isCheckDue = false;
      return this.check();
    });
  }

  /** Leaves the board in step and reporting what is wanted, or else ends the gateway. */
  private async check(): Promise<void> {
    for (let tries = 1; !this.ending; tries++) {
      try {
        const fields = await this.command('status');
        if (!fields.has('uptime')) throw new SilentBoardError(this.board.path, 'Press its reset button.');
        if (this.isOutOfStep) await sleep(SETTLE_MS);
        this.isOutOfStep = false;
        this.takeStatus(fields);
        if (this.ending || this.reportsEvents || this.eventHandlers.length === 0) return;
        this.reportsEvents = true;
        return void (await this.command('events on'));
      } catch (error) {
        this.isOutOfStep = true;
        this.reportsEvents = false;
        const mayPass = error instanceof SilentBoardError || error instanceof RefusedError;
        if (tries === STATUS_TRIES || !mayPass)
          this.end(error instanceof UnpluggedError ? this.unplugged() : (error as Error));
      }
    }
  }

  private takeStatus(status: Fields): void {
    const isYounger = fieldNumber(status, 'uptime') < fieldNumber(this.status, 'uptime');
    if (isYounger || status.get('boot') !== this.status.get('boot')) this.restarted(status);
    this.status = status;
    mustBeRunning({ ...this.board, status });
    if (fieldNumber(status, 'id') !== this.id)
      throw new Error(`the board on ${this.board.path} is no longer node ${this.id}. Open the gateway again.`);
  }

  private restarted(status: Fields): void {
    this.status = new Map([...this.status, ['uptime', '0'], ['boot', status.get('boot') ?? '']]);
    this.reportsEvents = false;
    this.pending.abandon();
  }

  private hear(event: Item): void {
    const { kind, fields } = event;
    if (kind === 'message') tell(this.messageHandlers, messageIn(fields));
    else if (kind === 'outcome') {
      this.pending.settle(`${fields.get('ticket')} ${fields.get('to')}`, outcomeIn(fields) ?? GATEWAY_LOST);
    } else if (kind === 'hello') {
      this.restarted(fields);
      this.checkSoon();
    } else tell(this.eventHandlers, eventIn(event));
  }

  private unplugged(): Error {
    return new Error(`the board on ${this.board.path} is gone. Plug it in, and open the gateway again.`);
  }

  private end(fault: Error | undefined): void {
    if (this.ending) return;
    this.ending = fault ?? new Error('the gateway is closed. Open another to send more.');
    this.interrupt?.(this.ending);
    clearInterval(this.checks);
    this.stopListening();
    this.pending.abandon();
    // After the outcomes that were abandoned.
    const announce = (): void => void setImmediate(this.announceClosed, fault);
    this.release(fault === undefined && this.reportsEvents).then(announce, announce);
  }

  private async release(stopsEvents: boolean): Promise<void> {
    // Printing them takes the board's time.
    if (stopsEvents) {
      const answered = this.board.client.command('events off', PARTING_MS).catch((): void => undefined);
      await Promise.race([answered, sleep(PARTING_MS, undefined, { ref: false })]);
    }
    await this.board.close();
  }
}
