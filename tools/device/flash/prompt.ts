/** Reaches the prompt of whichever interpreter a board runs, or its set-up console, and checks that it is the expected one. */
import { BOARDS } from '../../../boards/index.js';
import type { BoardProfile, Interpreter as InterpreterName } from '../../../boards/index.js';
import { IDENTITY_FILE } from '../../../firmware/shared/identity.js';
import type { Plan } from '../../image/request.js';
import { InputError } from '../../input-error.js';
import type { Lines } from '../serial/lines.js';
import { SilentBoardError, pulseReset } from '../serial/port.js';
import { printable } from '../serial/printable.js';
import { parseLine } from '../serial/protocol.js';
import { StartLog, espNowAdvice } from './advice.js';
import { EspruinoUploader, INTERRUPT } from './espruino.js';
import { checkCore } from './espruino-fit.js';
import { NativeUploader } from './native.js';
import { NodemcuUploader } from './nodemcu.js';
import type { Interpreter, Uploader } from './uploader.js';

interface Kind {
  readonly name: InterpreterName;
  readonly title: string;
  /** Without this file, Levee stays off the air at power-up. */
  readonly startupFile: string;
  readonly Uploader: new (lines: Lines) => Uploader;
}

export interface Prompt {
  readonly kind: Kind;
  readonly uploader: Uploader;
  readonly interpreter: Interpreter;
}

const KINDS: readonly Kind[] = [
  { name: 'espruino', title: 'Espruino', startupFile: '.bootcde', Uploader: EspruinoUploader },
  { name: 'nodemcu', title: 'NodeMCU', startupFile: 'init.lua', Uploader: NodemcuUploader },
  { name: 'native', title: 'a sketch with Levee', startupFile: IDENTITY_FILE, Uploader: NativeUploader },
];

/** The first line end finishes whatever was half typed. */
const EXIT = '\nexit\n';
/** What either interpreter's prompt makes of that word. */
const PROMPT_REPLY = /ReferenceError|Lua error|\bnil$/;
const EXIT_TIMEOUT_MS = 1000;
/** A board that is starting has its console free only for a moment before a stuck program takes it. */
const KNOCK_MS = 100;
/** Time for a person to press reset, and for the board to start. */
const KNOCKING_MS = 8000;

/** True as soon as Levee has left the console, or a prompt has it anyway. */
async function knock(lines: Lines, text: string, timeoutMs: number): Promise<boolean> {
  const match = (line: string): true | undefined =>
    parseLine(line)?.mark === 'ok' || PROMPT_REPLY.test(line) || undefined;
  return (await lines.ask(text, match, timeoutMs)) ?? false;
}

/** Asks once for each kind, the expected one first, and does not reset the board. */
export async function tryEach(lines: Lines, expected: InterpreterName): Promise<Prompt | undefined> {
  await knock(lines, EXIT, EXIT_TIMEOUT_MS);
  const rank = ({ name }: Kind): number => Number(name !== expected);
  for (const kind of KINDS.toSorted((a: Kind, b: Kind): number => rank(a) - rank(b))) {
    const uploader = new kind.Uploader(lines);
    const interpreter = await uploader.detect();
    if (interpreter) return { kind, uploader, interpreter };
  }
  return undefined;
}

async function catchAtStart(lines: Lines): Promise<void> {
  const next = (await pulseReset(lines.port)) ? 'Resetting it.' : 'Press its reset button now.';
  process.stderr.write(`The board is silent or busy. ${next}\n`);
  for (let waitedMs = 0; waitedMs < KNOCKING_MS; waitedMs += KNOCK_MS) {
    if (await knock(lines, EXIT + INTERRUPT, KNOCK_MS)) return;
  }
}

async function seekPrompt(lines: Lines, expected: InterpreterName, startingMs: number): Promise<Prompt | undefined> {
  const startedMs = performance.now();
  let prompt = await tryEach(lines, expected);
  while (!prompt && performance.now() - startedMs < startingMs) prompt = await tryEach(lines, expected);
  if (prompt) return prompt;
  await catchAtStart(lines);
  return tryEach(lines, expected);
}

/** A board is left `startingMs` to start by itself before it is reset. */
export async function reachPrompt(lines: Lines, expected: InterpreterName, startingMs: number): Promise<Prompt> {
  const log = new StartLog();
  const stopListening = lines.listen({ line: (line: string): void => log.hear(line), lost: (): void => undefined });
  const prompt = await seekPrompt(lines, expected, startingMs).finally(stopListening);
  if (prompt) return prompt;
  throw new SilentBoardError(lines.port.path, log.advice(lines.port, expected));
}

export function checkProfile({ kind, interpreter }: Prompt, board: BoardProfile): void {
  if (kind.name === board.interpreter && interpreter.chip === board.chip) return;
  const fitting = `${interpreter.chip}-${kind.name}`;
  const chip = interpreter.chip === undefined ? 'a chip that is no ESP32' : `an ${printable(interpreter.chip)}`;
  const fixes = [
    ...(Object.hasOwn(BOARDS, fitting) ? [`Use --board ${fitting}.`] : []),
    ...(interpreter.chip === board.chip ? ['To change its firmware, add --image.'] : []),
  ];
  const fix = fixes.join(' ') || `Levee runs on: ${Object.keys(BOARDS).join(', ')}.`;
  throw new InputError(`this board runs ${kind.title} on ${chip}, which is not ${board.name}. ${fix}`);
}

export function checkModules({ kind, interpreter }: Prompt, plan: Plan): void {
  if (plan.radio !== 'espnow') return;
  if (interpreter.missingModules.length === 0) return checkCore(interpreter.core, plan);
  throw new InputError(
    kind.name === 'espruino'
      ? `this is stock Espruino, which has no ESP-NOW. ${espNowAdvice(interpreter.chip)}`
      : `this NodeMCU lacks: ${printable(interpreter.missingModules.join(', '))}. Build one with them, and write it ` +
          'with --image.',
  );
}

/** The two interpreters spell the same MAC differently, and a board keeps its id when it changes interpreter. */
export function serialOf({ interpreter }: Prompt): string {
  const digits = interpreter.serial.toLowerCase().replace(/[^\da-z]/g, '');
  if (!/^\w{1,40}$/.test(digits)) throw new Error('the board gives no serial number. Write its interpreter again.');
  return digits.replace(/..(?!$)/g, '$&:');
}

/** Reaching the prompt stopped the board's program, which should not stay so for a mistake in a command. */
export async function restartIfRefused<T>({ uploader }: Prompt, checks: Promise<T>): Promise<T> {
  try {
    return await checks;
  } catch (error) {
    await uploader.restart();
    throw error;
  }
}
