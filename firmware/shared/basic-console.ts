/** The console's lines, and the commands that need no node. It is all the console of a board that can have none. */
import { NONE } from '../../src/core/node-id.js';
import type { Greeter } from './board.js';
import { boundedText } from './bounded-text.js';
import type { CommonDevice, Text } from './device.js';
import { commandNames, LINE_BYTES } from './protocol.js';

export class BasicConsole {
  /** The longest line, with its end, that the interpreter is sure to pass on whole. With 0, any is. */
  pieceBytes = 0;
  /** The pieces so far of a command that comes on several lines. */
  private pieces = '';
  private line = '';
  private overlong = false;
  private closed = false;

  constructor(
    private readonly greeter: Greeter,
    protected readonly device: CommonDevice,
    protected readonly text: Text,
  ) {}

  /** Takes bytes from the serial port, in pieces of any size. */
  input(piece: string): void {
    let rest = piece;
    while (rest !== '' && !this.closed) {
      const end = this.text.lineEnd(rest);
      const part = end === NONE ? rest : this.text.cut(rest, 0, end);
      if (this.line.length + part.length > LINE_BYTES) this.overlong = true;
      this.line = this.overlong ? '' : boundedText(`${this.line}${part}`, LINE_BYTES);
      if (end === NONE) return;
      rest = this.text.cut(rest, end + 1, rest.length);
      const line = this.line;
      this.line = '';
      if (this.overlong) this.device.print('error code=line-too-long');
      else if (line !== '') {
        if (this.pieceBytes === 0) this.obey(line);
        else this.take(line);
      }
      this.overlong = false;
    }
  }

  /** The first piece starts with `[`, the last with `]` and the others with `+`. Any other line discards them. */
  private take(line: string): void {
    const mark = this.text.cut(line, 0, 1);
    const before = mark === '[' ? '' : this.pieces;
    this.pieces = '';
    if (mark !== '[' && mark !== '+' && mark !== ']') this.obey(line);
    else if (mark !== '[' && before === '') this.device.print('error code=no-first-piece');
    else if (before.length + line.length - 1 > LINE_BYTES) this.device.print('error code=line-too-long');
    else if (mark === ']') this.obey(`${before}${this.text.cut(line, 1, line.length)}`);
    else {
      this.pieces = boundedText(`${before}${this.text.cut(line, 1, line.length)}`, LINE_BYTES);
      this.device.print(`ok bytes=${this.pieceBytes}`);
    }
  }

  protected obey(line: string): void {
    const command = this.text.firstWord(line);
    this.closed = command === 'exit' || command === 'restart';
    this.device.print(this.closed ? 'ok' : this.answer(command, this.text.afterWord(line)));
    if (command === 'exit') this.device.exit();
    if (command === 'restart') this.device.restart();
  }

  /** Prints any rows and returns the last line, or returns nothing for a command that is a running node's to answer. */
  protected answer(command: string, rest: string): string {
    const board = this.greeter;
    if (command === 'help') return `ok commands=${commandNames()}`;
    if (command === 'status')
      return `ok ${board.state()} uptime=${board.seconds} free=${this.device.freeBytes()}${board.details()}`;
    if (command === 'events') {
      if (rest !== 'on' && rest !== 'off') return 'error code=bad-argument';
      board.reporting = rest === 'on';
      return 'ok';
    }
    return board.problem === '' ? '' : `error code=waiting problem=${board.problem}`;
  }
}
