/** `levee send`. */
import type { SendStatus } from '../../../src/api/contract.js';
import { BROADCAST_BYTES, MESSAGE_BYTES } from '../../../src/core/limits.js';
import { BROADCAST } from '../../../src/core/node-id.js';
import { REVOCATION_SECRET_BYTES } from '../../../src/platform/contract.js';
import { BoardGateway } from '../gateway/board-gateway.js';
import type { GatewayOutcome } from '../gateway/contract.js';
import { InputError, count } from '../../input-error.js';
import { CAPACITIES, readWhole } from '../keys/limits.js';
import { RefusedError } from '../serial/board-console.js';
import { escapeText, fieldText } from '../serial/protocol.js';
import { mustBeRunning, withBoard } from './board.js';
import type { Board } from './board.js';

/** What `levee keys revoke` prints, with or without its first word. */
const TOKEN = new RegExp(`^(?:revoke\\s+)?(\\d{1,9})\\s+((?:%[\\da-f]{2}){${REVOCATION_SECRET_BYTES}})$`, 'i');

export interface SendOptions {
  readonly port?: string;
  readonly revoke?: string;
  readonly reliable?: true;
  readonly broadcast?: true;
}

const REASONS: Readonly<Record<string, string>> = {
  unreachable: 'the node was not reached. Check that it is on and in range',
  unwanted: "the node's application refused it",
  restarted: 'the node restarted meanwhile',
  unacknowledged: 'no acknowledgement came',
  'gateway-lost': 'this board restarted, fell silent or was unplugged',
};

export function readDestination(typed: string): number {
  return readWhole('the destination', typed, { least: 0, most: CAPACITIES.most - 1 });
}

function tooLong(what: string, mostBytes: number): InputError {
  return new InputError(`the ${what} is too long: the limit is ${count(mostBytes)} bytes. Send it in parts.`);
}

/** Puts a board's refusal of `send`, `ping` or `revoke` in words, and throws it. */
export function explainRefusal(error: unknown, { status }: Board, id: number): never {
  const code = error instanceof RefusedError ? error.code : '';
  if (code === 'too-long' || code === 'line-too-long')
    throw new InputError(
      'the message is too long for this board. Send it in parts, or run "levee flash" to update it.',
    );
  if (code === 'rate-limited') throw new Error('the board has broadcast too often. Try again in a second.');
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
    if (input.length > MESSAGE_BYTES) break;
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

async function readMessage(words: readonly string[], what: string, mostBytes: number): Promise<Buffer> {
  const message = words.length > 0 ? Buffer.from(words.join(' ')) : await readInput();
  if (message.length > mostBytes) throw tooLong(what, mostBytes);
  return message;
}

async function broadcast(words: readonly string[], port: string | undefined): Promise<void> {
  const message = await readMessage(words, 'broadcast', BROADCAST_BYTES);
  await withBoard(port, async (board: Board): Promise<void> => {
    mustBeRunning(board);
    await board.client
      .command(`broadcast ${escapeText(message)}`)
      .catch((error: unknown): never => explainRefusal(error, board, BROADCAST));
    process.stdout.write(`Node ${fieldText(board.status, 'id')} has taken ${message.length} bytes for every node.\n`);
  });
}

async function deliver(board: Board, to: number, message: Buffer): Promise<void> {
  const gateway = new BoardGateway(board);
  const outcome = await new Promise(
    (onOutcome: (outcome: GatewayOutcome) => void, reject: (error: Error) => void): void => {
      gateway.send(to, message, { onOutcome }).then((status: SendStatus): void => {
        if (status !== 'accepted') reject(new RefusedError('post', status));
      }, reject);
    },
  ).finally((): Promise<void> => gateway.close());
  if (outcome.status === 'delivered')
    return void process.stdout.write(`Delivered ${message.length} bytes to node ${to}.\n`);
  const verdict = outcome.status === 'failed' ? 'failed' : 'may or may not have arrived';
  throw new Error(
    `the message to node ${to} ${verdict} (${outcome.reason}): ${REASONS[outcome.reason] ?? 'update Levee to learn more'}.`,
  );
}

export async function send(typedId: string | undefined, words: readonly string[], options: SendOptions): Promise<void> {
  if ([options.revoke !== undefined, options.reliable, options.broadcast].filter(Boolean).length > 1)
    throw new InputError('give only one of --reliable, --broadcast and --revoke.');
  if (options.revoke !== undefined) {
    if (typedId !== undefined) throw new InputError('--revoke takes no message. Put the whole token in quotes.');
    return release(options.revoke, options.port);
  }
  if (options.broadcast) return broadcast(typedId === undefined ? [] : [typedId, ...words], options.port);
  if (typedId === undefined) throw new InputError('name the id to send to, as in "levee send 3 hello".');
  const to = readDestination(typedId);
  const message = await readMessage(words, 'message', MESSAGE_BYTES);
  await withBoard(options.port, async (board: Board): Promise<void> => {
    mustBeRunning(board);
    const explain = (error: unknown): never => explainRefusal(error, board, to);
    if (options.reliable) return deliver(board, to, message).catch(explain);
    await board.client.send(to, message).catch(explain);
    process.stdout.write(`Node ${fieldText(board.status, 'id')} has taken ${message.length} bytes for node ${to}.\n`);
  });
}
