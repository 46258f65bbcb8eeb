/** Virtual boards that are flashed in this process, with their consoles open and the air recorded. */
import { expect, onTestFinished, vi } from 'vitest';
import { ADDRESS_BYTES } from '../../../src/platform/contract.js';
import { flash } from '../../../tools/device/flash/flash.js';
import type { FlashOptions } from '../../../tools/device/flash/flash.js';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { openPort } from '../../../tools/device/serial/port.js';
import type { Port } from '../../../tools/device/serial/port.js';
import type { Item } from '../../../tools/device/serial/protocol.js';
import type { AirFrame } from '../../../tools/device/virtual/contract.js';
import { ESPRUINO, statusOf } from '../../device/flash/desk.js';
import type { DeskBoard } from '../../device/flash/desk.js';
import { setUpMesh } from '../../device/inspect/desk.js';

/** From the header in firmware/espruino/udp.ts, which only Espruino can load. */
const UDP_SOURCE_AT = 7;
const UDP_FRAME_AT = 15;

export const PATIENCE = { timeout: 60_000, interval: 200 };

/** The frame in a datagram, with the source that its header names. */
function unwrap(datagram: AirFrame): AirFrame {
  const source = Buffer.from(datagram.data.subarray(UDP_SOURCE_AT, UDP_SOURCE_AT + ADDRESS_BYTES)).toString('hex');
  return { ...datagram, source, data: datagram.data.subarray(UDP_FRAME_AT) };
}

export async function setUpRogueDesk() {
  const { air, store, plugIn, member } = await setUpMesh();
  const frames: AirFrame[] = [];
  air.tap((frame) => frames.push(frame.radio === 'udp' ? unwrap(frame) : frame));
  vi.stubEnv('LEVEE_WIFI_PASSWORD', '');
  onTestFinished(() => void vi.unstubAllEnvs());

  /** Flashes the board first, if there are `options`. */
  async function attach({ device, profile }: DeskBoard, options?: Partial<FlashOptions>) {
    const events: Item[] = [];
    let port: Port | undefined;
    let client: BoardConsole;
    onTestFinished(() => port?.close());

    async function reflash(changed: Partial<FlashOptions>) {
      await port?.close();
      port = undefined;
      const wifi = changed.radio === 'udp' ? 'desk' : undefined;
      await flash({ board: profile, port: device.port, store: store.path, wifi, ...changed });
      await connect();
    }

    async function connect() {
      port = await openPort(device.port);
      client = new BoardConsole(new Lines(port));
      client.onEvent((event) => events.push(event));
    }

    const command = (line: string) => client.command(line, PATIENCE.timeout);
    await (options ? reflash(options) : connect());
    return {
      device,
      events,
      reflash,
      command,
      ask: async (line: string) => Object.fromEntries((await command(line)).fields),
      /** Why each run has stopped, in order. */
      stops: () => events.filter(({ kind }) => kind === 'rogue-stopped').map(({ fields }) => fields.get('reason')),
      sent: () => frames.filter(({ board }) => board === device.mac),
    };
  }

  const addBoard = async (options: Partial<FlashOptions>) => attach(await plugIn(options.board ?? ESPRUINO), options);

  /** A board that has its files already, which is quicker. */
  async function addMember(...order: Parameters<typeof member>) {
    const board = await member(...order);
    await statusOf(board);
    return attach(board);
  }

  return { air, store, frames, addBoard, addMember };
}

export type RogueDeskBoard = Awaited<ReturnType<Awaited<ReturnType<typeof setUpRogueDesk>>['addBoard']>>;

/** Sends messages until one arrives. */
export async function expectDelivery(from: RogueDeskBoard, at: RogueDeskBoard, to: number) {
  at.events.length = 0;
  await vi.waitFor(async () => {
    await from.command(`send ${to} honest`);
    expect(at.events.map(({ fields }) => fields.get('data'))).toContain('honest');
  }, PATIENCE);
}
