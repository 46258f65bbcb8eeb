import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { NodemcuUploader } from '../../tools/flash/nodemcu.js';
import { BoardConsole } from '../../tools/serial/board-console.js';
import { Lines } from '../../tools/serial/lines.js';
import { openPort } from '../../tools/serial/port.js';
import { startAir } from '../../tools/virtual/air.js';
import type { Air } from '../../tools/virtual/contract.js';
import { scratchFolder } from '../support/scratch.js';
import { startVirtualBoard } from '../virtual/start.js';
import { BOARD } from './files.js';

export const BOOT_MS = 30_000;

export async function openAir() {
  const air = await startAir();
  onTestFinished(() => air.close());
  return air;
}

/** A virtual board that has `files` in its flash already. `heard` has every line that it prints. */
export async function plugIn(files: Record<string, string | Uint8Array>, without: string[] = [], air?: Air) {
  const folder = scratchFolder();
  const flash = join(folder, 'spiffs');
  mkdirSync(flash);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(flash, name), content);
  const board = await startVirtualBoard({ board: BOARD, air: air ?? (await openAir()), folder, without });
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
