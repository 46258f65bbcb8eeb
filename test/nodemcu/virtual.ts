import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { NodemcuUploader } from '../../tools/flash/nodemcu.js';
import { BoardConsole } from '../../tools/serial/board-console.js';
import { Lines } from '../../tools/serial/lines.js';
import { openPort } from '../../tools/serial/port.js';
import { startAir } from '../../tools/virtual/air.js';
import { LOOPBACK } from '../../tools/virtual/contract.js';
import type { Air, FromAir, ToAir } from '../../tools/virtual/contract.js';
import { scratchFolder } from '../support/scratch.js';
import { startVirtualBoard } from '../virtual/start.js';
import { BOARD } from './files.js';

export const BOOT_MS = 30_000;

export async function openAir() {
  const air = await startAir();
  onTestFinished(() => air.close());
  return air;
}

/** An air for one board, whose messages the test reads and writes itself. It acknowledges every frame. */
export async function openBareAir() {
  const heard: ToAir[] = [];
  let link: Socket;
  const tell = (...messages: FromAir[]) => link.write(messages.map((one) => `${JSON.stringify(one)}\n`).join(''));
  const server = createServer({ noDelay: true }, (socket) => {
    link = socket;
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        const message = JSON.parse(line) as ToAir;
        heard.push(message);
        if (message.type === 'send') tell({ type: 'sent', serial: message.serial, acknowledged: true });
      });
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  onTestFinished(() => void server.close());
  return { port: (server.address() as AddressInfo).port, heard, tell };
}

/** A virtual board that has `files` in its flash already. `heard` has every line that it prints. */
export async function plugIn(
  files: Record<string, string | Uint8Array>,
  without: string[] = [],
  link?: Pick<Air, 'port'>,
) {
  const folder = scratchFolder();
  const flash = join(folder, 'spiffs');
  mkdirSync(flash);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(flash, name), content);
  const air = (link ?? (await openAir())) as Air;
  const board = await startVirtualBoard({ board: BOARD, air, folder, without });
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
