/** `levee send`. */
import { LINE_BYTES } from '../../firmware/shared/protocol.js';
import { REVOCATION_SECRET_BYTES } from '../../src/platform/contract.js';
import { InputError } from '../input-error.js';
import { CAPACITIES, readWhole } from '../keys/limits.js';
import { RefusedError } from '../serial/board-console.js';
import { fieldText } from '../serial/protocol.js';
import { mustBeRunning, withBoard } from './board.js';
import type { Board } from './board.js';

/** What `levee keys revoke` prints, with or without its first word. */
const TOKEN = new RegExp(`^(?:revoke\\s+)?(\\d{1,9})\\s+((?:%[\\da-f]{2}){${REVOCATION_SECRET_BYTES}})$`, 'i');

export interface SendOptions {
  readonly port?: string;
  readonly revoke?: string;
}

export function readDestination(typed: string): number {
  return readWhole('the destination', typed, { least: 0, most: CAPACITIES.most - 1 });
}

function tooLong(): InputError {
  return new InputError('the message is too long for one frame. Send it in parts.');
}

/** Puts a board's refusal of `send`, `ping` or `revoke` in words, and throws it. */
export function explainRefusal(error: unknown, { status }: Board, id: number): never {
  const code = error instanceof RefusedError ? error.code : '';
  if (code === 'too-long' || code === 'line-too-long') throw tooLong();
  if (code === 'full') throw new Error('the board has no room for another message. Try again in a few seconds.');
  if (code === 'bad-destination') {
    throw new InputError(
      `node ${fieldText(status, 'id')} cannot send to ${id}. ` +
        `Name another id below ${fieldText(status, 'capacity')} that is not revoked.`,
    );
  }
  if (code === 'bad-secret') {
    throw new InputError(
      `the board did not take the token for id ${id}. It must run the stack levee, with keys from the token's store.`,
    );
  }
  throw error;
}

/** It stops reading once no board would take it, so an endless input ends too. */
async function readInput(): Promise<Buffer> {
  if (process.stdin.isTTY) process.stderr.write('Type it, then press Enter and Ctrl-D.\n');
  let input = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    input = Buffer.concat([input, chunk as Buffer]);
    if (input.length > LINE_BYTES) break;
  }
  return input;
}

/** No message quotes the token, which may be a true one with a slip in it. */
async function release(typed: string, port: string | undefined): Promise<void> {
  const token = TOKEN.exec((typed === '-' ? (await readInput()).toString() : typed).trim());
  if (!token) throw new InputError('that is no token. Give --revoke the line from "levee keys revoke", in quotes.');
  const id = Number(token[1]);
  await withBoard(port, async (board: Board): Promise<void> => {
    mustBeRunning(board);
    await board.client
      .command(`revoke ${id} ${token[2]}`)
      .catch((error: unknown): never => explainRefusal(error, board, id));
    process.stdout.write(`Node ${fieldText(board.status, 'id')} has revoked id ${id}, and is telling the mesh.\n`);
  });
}

export async function send(typedId: string | undefined, words: readonly string[], options: SendOptions): Promise<void> {
  if (options.revoke !== undefined) {
    if (typedId !== undefined) throw new InputError('--revoke takes no message. Put the whole token in quotes.');
    return release(options.revoke, options.port);
  }
  if (typedId === undefined) throw new InputError('name the id to send to, as in "levee send 3 hello".');
  const to = readDestination(typedId);
  const message = words.length > 0 ? Buffer.from(words.join(' ')) : await readInput();
  if (message.length > LINE_BYTES) throw tooLong();
  await withBoard(options.port, async (board: Board): Promise<void> => {
    mustBeRunning(board);
    await board.client.send(to, message).catch((error: unknown): never => explainRefusal(error, board, to));
    process.stdout.write(`Node ${fieldText(board.status, 'id')} has taken ${message.length} bytes for node ${to}.\n`);
  });
}
