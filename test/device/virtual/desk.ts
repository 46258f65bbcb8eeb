/** Virtual boards with a prompt to type at, which go when the test ends. */
import { onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import { Lines } from '../../../tools/device/serial/lines.js';
import { openPort } from '../../../tools/device/serial/port.js';
import { startAir } from '../../../tools/device/virtual/air.js';
import type { Air, BoardOptions } from '../../../tools/device/virtual/contract.js';
import { requireEspruino } from '../../compiler/runtimes/espruino.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { startVirtualBoard } from './start.js';

export const ENGINES = ['node', 'stock', 'native'] as const;

const ANSWER_MS = 30_000;

export function requireEngine(engine: BoardOptions['engine'], context: TestContext) {
  requireProgram('python3', context);
  if (engine === 'stock') requireProgram('espruino', context);
  if (engine === 'native') requireEspruino('native', context);
}

export async function openAir() {
  const air = await startAir();
  onTestFinished(() => air.close());
  return air;
}

export async function plugIn(air: Air, options: Partial<BoardOptions>) {
  const board = await startVirtualBoard({ board: 'esp32c3-espruino', air, folder: scratchFolder(), ...options });
  onTestFinished(() => board.close());
  const port = await openPort(board.port);
  onTestFinished(() => port.close());
  const lines = new Lines(port);
  /** Types `text`, and gives what follows `@` on the next line that has one. */
  async function type(text: string) {
    const heard: string[] = [];
    const answer = await lines.ask(text, (line) => (heard.push(line), /@(.*)/.exec(line)?.[1]), ANSWER_MS);
    if (answer === undefined) throw new Error(`No answer to ${text}:\n${heard.join('\n')}`);
    return answer;
  }
  /** The value of an expression, or the message of what it throws. */
  async function run(code: string) {
    const printed = `print('@' + JSON.stringify((${code}) ?? null))`;
    const answer = await type(`\x10try { ${printed}; } catch (e) { print('@' + JSON.stringify(e.message)); }\n`);
    return JSON.parse(answer) as unknown;
  }
  return { board, port, lines, type, run };
}
