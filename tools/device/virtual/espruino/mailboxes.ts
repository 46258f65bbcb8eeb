/**
 * The outer end of the real Espruino's mailboxes. What is typed goes this way too: Espruino for Linux reads its standard
 * input only every 50 ms, in a thread that shares a queue with the interpreter and takes no lock.
 */
import { existsSync, readFileSync, renameSync, rmSync, watch, writeFileSync } from 'node:fs';
import type { FromAir, Launch, ToAir } from '../contract.js';
import { joinWithHeldPins } from './held-pins.js';
import type { Files, Mail } from './stand-ins/linux.js';

const CTRL_C = 3;
/** A quarter of Espruino's input queue. */
const TYPED_BYTES = 256;
/** In case the file system reports a change late or not at all. */
const SWEEP_MS = 20;
/** A board that leaves its mail for this long is taken to be in a loop, which only a real Ctrl-C can end. */
const STUCK_MS = 3000;
/** Frames and keys for a board that is too busy to empty its mailbox are lost from here on. */
const WAITING_MESSAGES = 64;
const WAITING_BYTES = 1024 * 1024;

/** Returns the function that takes what is typed. `press` writes to the interpreter's own input. */
export function serveMailboxes(launch: Launch, files: Files, press: (key: Buffer) => void): (bytes: Buffer) => void {
  const waiting: FromAir[] = [];
  let typed = Buffer.alloc(0);
  let postedMs = 0;
  let owesInterrupt = false;
  const post = joinWithHeldPins(launch, (message: FromAir): void => {
    if (message.type === 'sent' || message.type === 'hold' || waiting.length < WAITING_MESSAGES) waiting.push(message);
    sweep();
  });

  /** Espruino acts on Ctrl-C ahead of its queue, so one travels alone. */
  function takeTyped(): string {
    const interrupt = typed.indexOf(CTRL_C);
    const piece = typed.subarray(0, Math.min(TYPED_BYTES, interrupt < 0 ? Infinity : Math.max(interrupt, 1)));
    typed = typed.subarray(piece.length);
    owesInterrupt = interrupt >= 0;
    return piece.toString('base64');
  }

  function deliver(): void {
    if (existsSync(files.toBoard)) {
      if (!owesInterrupt || performance.now() - postedMs < STUCK_MS) return;
      owesInterrupt = false;
      press(Buffer.of(CTRL_C));
    } else if (waiting.length + typed.length > 0) {
      const mail: Mail = { typed: takeTyped(), messages: waiting.splice(0) };
      writeFileSync(`${files.toBoard}.new`, JSON.stringify(mail));
      renameSync(`${files.toBoard}.new`, files.toBoard);
      postedMs = performance.now();
    } else owesInterrupt = false;
  }

  function sweep(): void {
    deliver();
    const text = existsSync(files.fromBoard) ? readFileSync(files.fromBoard, 'utf8') : '';
    if (!text.endsWith('\n')) return;
    rmSync(files.fromBoard);
    for (const message of JSON.parse(text) as ToAir[]) post(message);
  }

  watch('.', sweep);
  setInterval(sweep, SWEEP_MS);
  return (bytes: Buffer): void => {
    if (typed.length < WAITING_BYTES) typed = Buffer.concat([typed, bytes]);
    owesInterrupt ||= bytes.includes(CTRL_C);
    sweep();
  };
}
