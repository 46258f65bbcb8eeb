/** Restarts a board that has been flashed, and holds it to its greeting. */
import { BoardConsole } from '../serial/board-console.js';
import type { Lines } from '../serial/lines.js';
import { printable } from '../serial/printable.js';
import { fieldBytes, fieldText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import type { Uploader } from './uploader.js';

/** NodeMCU compiles its program as it starts. */
const GREETING_TIMEOUT_MS = 45_000;
const JOINING_TIMEOUT_MS = 15_000;

const FIXES: readonly (readonly [problem: RegExp, fix: string])[] = [
  [/^no-module-|^integers-/, 'Write an interpreter that has what it lacks with "levee flash --image".'],
  [/^(old|other)-library$/, 'Its native library is not of this Levee. "levee doctor" says how to get one.'],
  [/^bluetooth-on$/, 'Wi-Fi cannot stay awake beside Bluetooth. Run "levee flash", which turns Bluetooth off.'],
  [/^set-up$/, 'A flash was cut short. Run "levee flash" again.'],
  [/^nvs-error-/, 'NVS did not open. Erase the flash, and upload the sketch with an "nvs" partition in its scheme.'],
  [/^no-pin-/, 'Check that --board names its chip.'],
  [/^radio-channel-/, 'Change "channel" in the key store to one from 1 to 11, and flash every board again.'],
  [/^radio-/, "Check the board's power supply, and that the mesh's channel is allowed in its firmware."],
];

/** What to do about the `problem` of a board that is waiting. */
export function fixFor(problem: string): string {
  return FIXES.find(([pattern]: (typeof FIXES)[number]): boolean => pattern.test(problem))?.[1] ?? 'Flash it again.';
}

function checkGreeting(hello: Item | undefined, id: number): void {
  if (!hello) throw new Error('the board was flashed, but did not greet. Press its reset button, or flash it again.');
  if (hello.fields.get('state') !== 'running') {
    const problem = fieldText(hello.fields, 'problem');
    throw new Error(`the board was flashed, but is waiting: ${problem}. ${fixFor(problem)}`);
  }
  if (hello.fields.get('id') !== String(id)) throw new Error(`the board did not start as node ${id}. Flash it again.`);
}

/** It is no failure, since the network may be somewhere else. */
function reportWifi(fields: Fields | undefined, password: string): void {
  const state = fields ? fieldBytes(fields, 'text').toString() : 'no answer';
  if (state === 'joined') return;
  const reason = printable(password === '' ? state : state.replaceAll(password, '(password)'));
  process.stderr.write(`levee: the board has not joined its network (${reason}). Check --wifi and the password.\n`);
}

/** `wifiPassword` is given for a board that is to join a network. */
export async function startBoard(
  lines: Lines,
  uploader: Uploader,
  id: number,
  wifiPassword: string | undefined,
): Promise<void> {
  const board = new BoardConsole(lines);
  let wifi: Item | undefined;
  const stopListening = board.onEvent((event: Item): void => {
    if (event.kind === 'wifi') wifi = event;
  });
  try {
    const [hello] = await Promise.all([board.nextEvent('hello', GREETING_TIMEOUT_MS), uploader.restart()]);
    checkGreeting(hello, id);
    if (wifiPassword === undefined) return;
    reportWifi((wifi ?? (await board.nextEvent('wifi', JOINING_TIMEOUT_MS)))?.fields, wifiPassword);
  } finally {
    stopListening();
  }
}
