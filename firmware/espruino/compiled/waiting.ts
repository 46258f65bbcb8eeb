/** The console of a board whose firmware has no core that this program can use. It only says so, and lets `levee flash` in. */
import { SECOND_MS } from '../../../src/core/limits.js';
import { BasicConsole } from '../../shared/basic-console.js';
import type { Greeter } from '../../shared/board.js';
import { buildFields } from '../../shared/protocol.js';
import type { EspruinoDevice } from '../device.js';
import { EspruinoText } from '../text.js';

class WaitingBoard implements Greeter {
  seconds = 0;
  reporting = false;

  constructor(
    private readonly board: string,
    readonly problem: string,
  ) {}

  state(): string {
    return `${buildFields(this.board, 'levee', 'espnow')} state=waiting problem=${this.problem}`;
  }

  details(): string {
    return '';
  }
}

let waiting: WaitingBoard;
let console: BasicConsole;

export function waitWithoutCore(device: EspruinoDevice, board: string, pieceBytes: number, problem: string): void {
  waiting = new WaitingBoard(board, problem);
  console = new BasicConsole(waiting, device, new EspruinoText());
  console.pieceBytes = pieceBytes;
  device.takeConsole((piece: string): void => console.input(piece));
  device.schedule(SECOND_MS, true, (): void => {
    waiting.seconds++;
  });
  device.print(`! hello ${waiting.state()}`);
}
