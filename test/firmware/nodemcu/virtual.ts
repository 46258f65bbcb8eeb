import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { NodemcuUploader } from '../../../tools/device/flash/nodemcu.js';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { openPort } from '../../../tools/device/serial/port.js';
import { startAir } from '../../../tools/device/virtual/air.js';
import { BROADCAST_MAC, ESP_NOW_FRAME_BYTES, LOOPBACK } from '../../../tools/device/virtual/contract.js';
import type { Air, FromAir, ToAir } from '../../../tools/device/virtual/contract.js';
import { scratchFolder } from '../../support/scratch.js';
import { startVirtualBoard } from '../../device/virtual/start.js';
import { BOARD } from './files.js';

export const BOOT_MS = 30_000;

export async function openAir() {
  const air = await startAir();
  onTestFinished(() => air.close());
  return air;
}

export function fullFrames(count: number) {
  const data = Buffer.alloc(ESP_NOW_FRAME_BYTES).toString('base64');
  return Array<FromAir>(count).fill({ type: 'frame', source: '02:00:00:00:00:09', destination: BROADCAST_MAC, data });
}

/** An air for one board, whose messages the test reads and writes itself. It acknowledges every frame. */
export async function openBareAir() {
  const heard: ToAir[] = [];
  /** These arrive just ahead of the next send result. */
  const beforeResult: FromAir[] = [];
  let link: Socket;
  const tell = (...messages: FromAir[]) => link.write(messages.map((one) => `${JSON.stringify(one)}\n`).join(''));
  const server = createServer({ noDelay: true }, (socket) => {
    link = socket;
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        const message = JSON.parse(line) as ToAir;
        heard.push(message);
        if (message.type === 'send')
          tell(...beforeResult.splice(0), { type: 'sent', serial: message.serial, acknowledged: true });
      });
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  const air = await openAir();
  return { port, wiresOf: (mac: string) => air.wiresOf(mac), heard, tell, beforeResult };
}

/** A virtual board that has `files` in its flash already. `heard` has every line that it prints. */
export async function plugIn(
  files: Record<string, string | Uint8Array>,
  without: string[] = [],
  air?: Pick<Air, 'port' | 'wiresOf'>,
) {
  const folder = scratchFolder();
  const flash = join(folder, 'spiffs');
  mkdirSync(flash);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(flash, name), content);
  const board = await startVirtualBoard({ board: BOARD, air: (air ?? (await openAir())) as Air, folder, without });
  const port = await openPort(board.port);
  onTestFinished(async () => {
    await port.close();
    await board.close();
  });
  const lines = new Lines(port);
  const heard: string[] = [];
  lines.listen({ line: (line) => heard.push(line), lost: () => {} });
  const hears = (pattern: RegExp, text = '') => lines.ask(text, (line) => pattern.exec(line)?.[0], BOOT_MS);
  await hears(/^NodeMCU/);
  return { board, flash, lines, heard, hears, console: new BoardConsole(lines), uploader: new NodemcuUploader(lines) };
}

/** Runs `lua` at power-up, before Levee. */
export function after(lua: string, files: Record<string, string | Uint8Array>) {
  return { ...files, 'init.lua': `${lua}\n${files['init.lua'].toString()}` };
}

export async function statusOf(board: Awaited<ReturnType<typeof plugIn>>) {
  return Object.fromEntries((await board.console.command('status', BOOT_MS)).fields);
}
