/** The console's input: lines, and the commands in them. */
import { statusOf } from '../../src/api/names.js';
import { BROADCAST, NONE } from '../../src/core/node-id.js';
import { DROP_REASONS, SendOption, SendResult } from '../../src/core/outcomes.js';
import { KEY_BYTES, REVOCATION_SECRET_BYTES } from '../../src/platform/contract.js';
import type { Board } from './board.js';
import { boundedText } from './bounded-text.js';
import type { Build } from './build.js';
import type { CommonDevice, Text } from './device.js';
import { commandNames, dropNames, LINE_BYTES } from './protocol.js';

export class Console {
  /** The longest line, with its end, that the interpreter is sure to pass on whole. With 0, any is. */
  pieceBytes = 0;
  /** The pieces so far of a command that comes on several lines. */
  private pieces = '';
  private line = '';
  private overlong = false;
  private closed = false;

  constructor(
    private readonly firmware: Board,
    private readonly build: Build,
    private readonly device: CommonDevice,
    private readonly text: Text,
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

  private obey(line: string): void {
    if (this.build.setup !== undefined && this.build.setup.takes(line)) return;
    const command = this.text.firstWord(line);
    this.closed = command === 'exit' || command === 'restart';
    this.device.print(this.closed ? 'ok' : this.answer(command, this.text.afterWord(line)));
    if (command === 'exit') this.device.exit();
    if (command === 'restart') this.device.restart();
  }

  private answer(command: string, rest: string): string {
    const firmware = this.firmware;
    if (command === 'help') return `ok commands=${commandNames()}`;
    if (command === 'status')
      return `ok ${firmware.state()} uptime=${firmware.seconds} free=${this.device.freeBytes()}${firmware.details()}`;
    if (command === 'events') {
      if (rest !== 'on' && rest !== 'off') return 'error code=bad-argument';
      firmware.reporting = rest === 'on';
      return 'ok';
    }
    if (firmware.problem !== '') return `error code=waiting problem=${firmware.problem}`;
    if (this.build.bench !== undefined && command === 'bench') return this.build.bench.answer(rest);
    if (command === 'selftest') {
      const key = this.text.unescape(rest);
      return key.length === KEY_BYTES ? firmware.selfTest(key) : 'error code=bad-argument';
    }
    // The other stacks have no receipts, and would hand the trace to an application.
    if (command === 'ping' && this.build.stack !== 'levee') return 'error code=no-receipts';
    if (command === 'broadcast')
      return this.verdict(firmware.post(BROADCAST, this.text.unescape(rest), SendOption.None));
    if (command === 'send' || command === 'post' || command === 'ping' || command === 'revoke')
      return this.act(command, rest);
    if (command === 'neighbours' || command === 'routes') this.listNodes(command);
    else if (command === 'counters') this.listDrops();
    else {
      const answer = this.build.extension === undefined ? '' : this.build.extension.answer(command, rest);
      return answer === '' ? 'error code=unknown-command' : answer;
    }
    return 'ok';
  }

  private act(command: string, rest: string): string {
    const id = this.text.wholeNumber(this.text.firstWord(rest));
    const data = this.text.unescape(this.text.afterWord(rest));
    if (id < 0) return 'error code=bad-argument';
    if (command === 'revoke')
      return data.length === REVOCATION_SECRET_BYTES && this.firmware.revoke(id, data) ? 'ok' : 'error code=bad-secret';
    if (command === 'ping') return this.verdict(this.firmware.ping(id));
    const answer = this.verdict(
      this.firmware.post(id, data, command === 'post' ? SendOption.Reliable : SendOption.None),
    );
    return command === 'post' && answer === 'ok' ? `ok ticket=${this.firmware.ticket()}` : answer;
  }

  private verdict(result: SendResult): string {
    return result === SendResult.Accepted ? 'ok' : `error code=${statusOf(result)}`;
  }

  private listNodes(command: string): void {
    const node = this.firmware.node;
    for (let id = 0; id < this.build.profile.capacity; id++) {
      if (command === 'routes') {
        const via = node.nextHop(id, this.device.nowMs());
        // A short cut keeps the count of the route that it can fall back on.
        if (via !== NONE) this.device.print(`= route to=${id} via=${via} hops=${via === id ? 1 : node.hopCount(id)}`);
      } else if (this.firmware.levels[id] !== NONE)
        this.device.print(
          `= neighbour id=${id} trust=${node.trust(id)} requests=${node.requestRate(id, this.device.nowMs())}`,
        );
    }
  }

  private listDrops(): void {
    let names = dropNames();
    for (let reason = 0; reason < DROP_REASONS; reason++) {
      const count = this.firmware.node.drops[reason];
      if (count !== 0) this.device.print(`= drop reason=${this.text.firstWord(names)} count=${count}`);
      names = this.text.afterWord(names);
    }
  }
}
