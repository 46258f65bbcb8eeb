/** Virtual boards, a key store and the built `levee flash`. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { BOARDS } from '../../../boards/index.js';
import { BoardConsole, RefusedError } from '../../../tools/device/serial/board-console.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { openPort } from '../../../tools/device/serial/port.js';
import { fieldText } from '../../../tools/device/serial/protocol.js';
import { startAir } from '../../../tools/device/virtual/air.js';
import type { BoardOptions, VirtualBoard } from '../../../tools/device/virtual/contract.js';
import { BIN } from '../../cli/levee.js';
import { newStore } from '../keys/store.js';
import { scratchFolder } from '../../support/scratch.js';
import { startVirtualBoard } from '../virtual/start.js';

export const ESPRUINO = 'esp32-espruino';
export const NODEMCU = 'esp32-nodemcu';
export const NATIVE = 'esp32-native';
/** A mesh of this size runs the default bundle, which the tests build once between them. */
export const DEFAULT_CAPACITY = BOARDS[ESPRUINO].tables.capacity;
/** Each would be code, were it pasted into a line of either language. */
export const SSID = '");E.reboot();//é\\';
export const PASSWORD = 'p"ss`]] ${word}\\';

export interface DeskBoard {
  readonly device: VirtualBoard;
  readonly profile: string;
  readonly folder: string;
}

export interface Outcome {
  readonly status: number;
  readonly output: string;
}

export async function setUpDesk(capacity?: number) {
  const [air, store, top] = [await startAir(), await newStore(capacity), scratchFolder()];
  const devices: VirtualBoard[] = [];
  onTestFinished(async () => {
    await Promise.all(devices.map((device) => device.close()));
    await air.close();
  });
  let plugged = 0;

  async function plugIn(profile: string, options: Partial<BoardOptions> = {}): Promise<DeskBoard> {
    const folder = options.folder ?? join(top, `${plugged++}`);
    const device = await startVirtualBoard({ board: profile, air, folder, engine: 'node', ...options });
    devices.push(device);
    return { device, profile, folder };
  }

  function flash({ device, profile }: DeskBoard, ...more: string[]): Promise<Outcome> {
    const env = {
      ...process.env,
      LEVEE_STORE: store.path,
      LEVEE_WIFI_PASSWORD: PASSWORD,
    };
    const args = [BIN, 'flash', '--port', device.port, '--board', profile, ...more];
    return new Promise((resolve) =>
      execFile(process.execPath, args, { env }, (error, stdout, stderr) =>
        resolve({ status: error ? Number(error.code) : 0, output: stdout + stderr }),
      ),
    );
  }

  return { air, store, plugIn, flash };
}

export function running(id: number) {
  return { status: 0, output: expect.stringMatching(`^Node ${id} is running`) as string };
}

export function refused(status: number, text: string) {
  return { status, output: expect.stringContaining(text) as string };
}

export async function withLines<T>({ device }: DeskBoard, task: (lines: Lines) => Promise<T>): Promise<T> {
  const port = await openPort(device.port);
  try {
    return await task(new Lines(port));
  } finally {
    await port.close();
  }
}

/** Waits for a board that is starting. */
export function statusOf(board: DeskBoard): Promise<Record<string, string>> {
  return withLines(board, async (lines) => {
    const client = new BoardConsole(lines);
    const ask = () =>
      client.command('status', 1000).then(
        ({ fields }) => Object.fromEntries(fields),
        () => undefined,
      );
    for (let tries = 0; tries < 30; tries++) {
      const status = await ask();
      if (status) return status;
    }
    throw new Error('The board gave no status.');
  });
}

/** A board refuses messages while too many wait for a route. */
function allowFull(error: unknown) {
  if (!(error instanceof RefusedError) || error.code !== 'full') throw error;
}

/** Sends `text` each second until it arrives, and gives the origin that the receiver names. */
export function deliver(sender: DeskBoard, receiver: DeskBoard, to: number, text: string) {
  return withLines(sender, (from) =>
    withLines(receiver, async (at) => {
      let origin: string | undefined;
      new BoardConsole(at).onEvent(({ kind, fields }) => {
        if (kind === 'message' && fieldText(fields, 'data') === text) origin = fields.get('from');
      });
      const client = new BoardConsole(from);
      for (let tenths = 0; tenths < 400 && origin === undefined; tenths++) {
        if (tenths % 10 === 0) await client.send(to, text).catch(allowFull);
        await sleep(100);
      }
      return origin;
    }),
  );
}
