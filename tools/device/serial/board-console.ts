import { SAFE_LINE_BYTES } from '../../../firmware/espruino/serial-limits.js';
import type { Lines } from './lines.js';
import { SilentBoardError } from './port.js';
import type { UnpluggedError } from './port.js';
import { escapeText, fieldText, parseLine } from './protocol.js';
import type { Fields, Item } from './protocol.js';

/** A board under a flood answers between frames. */
const ANSWER_TIMEOUT_MS = 5000;

/** A piece's mark and its line end. */
const PIECE_FRAMING_BYTES = 2;

export interface Answer {
  readonly rows: readonly Item[];
  /** Of the `ok` line. */
  readonly fields: Fields;
}

/** The board answered `error`. The message leaves out the command's arguments, which may be secret. */
export class RefusedError extends Error {
  constructor(
    command: string,
    readonly code: string,
  ) {
    super(`the board refused "${command.split(' ')[0]}": ${code}.`);
  }
}

function lineBytesIn({ fields }: Answer): number {
  const bytes = Number(fields.get('bytes'));
  return Number.isInteger(bytes) && bytes >= SAFE_LINE_BYTES ? bytes : Infinity;
}

/** NodeMCU needs no pieces and Levee's first release has none, so both refuse the first as a command. */
function withoutPieces(error: unknown): number {
  if (error instanceof RefusedError) return Infinity;
  throw error;
}

/** A client of the console protocol. */
export class BoardConsole {
  /** Answers carry no number, so commands take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  /** The longest line, with its end, that this board is known to take whole. */
  private lineBytes: number = SAFE_LINE_BYTES;

  constructor(private readonly lines: Lines) {}

  /** Fails with `RefusedError`, `SilentBoardError` or `UnpluggedError`. */
  command(command: string, timeoutMs: number = ANSWER_TIMEOUT_MS): Promise<Answer> {
    const answer = this.turn.then((): Promise<Answer> => this.deliver(command, timeoutMs));
    this.turn = answer.catch((): void => undefined);
    return answer;
  }

  async send(to: number, data: string | Uint8Array): Promise<void> {
    await this.command(`send ${to} ${escapeText(data)}`);
  }

  /** Returns the function that stops listening. */
  onEvent(onEvent: (event: Item) => void, onLost?: (error: UnpluggedError) => void): () => void {
    return this.lines.listen({
      line: (text: string): void => {
        const line = parseLine(text);
        if (line?.mark === '!') onEvent(line);
      },
      lost: (error: UnpluggedError): void => onLost?.(error),
    });
  }

  /** The next event of this kind, or undefined after `timeoutMs`. Call it before whatever causes the event. */
  nextEvent(kind: string, timeoutMs: number): Promise<Item | undefined> {
    const match = (text: string): Item | undefined => {
      const line = parseLine(text);
      return line?.mark === '!' && line.kind === kind ? line : undefined;
    };
    return this.lines.ask('', match, timeoutMs);
  }

  /** Espruino loses parts of a long line, so one goes in pieces, each answered before the next. */
  private async deliver(command: string, timeoutMs: number): Promise<Answer> {
    if (!/^[ -~]+$/.test(command)) throw new Error('a console command is one line of ASCII. Escape the text in it.');
    const exchange = (line: string): Promise<Answer> => this.exchange(command, line, timeoutMs);
    if (command.length < this.lineBytes) return exchange(command);
    let at = this.lineBytes - PIECE_FRAMING_BYTES;
    this.lineBytes = await exchange(`[${command.slice(0, at)}`).then(lineBytesIn, withoutPieces);
    if (this.lineBytes === Infinity) return exchange(command);
    const room = this.lineBytes - PIECE_FRAMING_BYTES;
    for (; command.length - at > room; at += room) await exchange(`+${command.slice(at, at + room)}`);
    return exchange(`]${command.slice(at)}`);
  }

  private async exchange(command: string, sent: string, timeoutMs: number): Promise<Answer> {
    const rows: Item[] = [];
    const match = (text: string): Answer | undefined => {
      const line = parseLine(text);
      if (line?.mark === '=') rows.push(line);
      if (line?.mark === 'error') throw new RefusedError(command, fieldText(line.fields, 'code'));
      return line?.mark === 'ok' ? { rows, fields: line.fields } : undefined;
    };
    const answer = await this.lines.ask(`${sent}\n`, match, timeoutMs);
    if (answer) return answer;
    throw new SilentBoardError(this.lines.port.path, 'Press its reset button. If it has no Levee, run "levee flash".');
  }
}
