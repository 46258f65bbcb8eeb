/** Virtual boards that have their files before they are switched on, and the built command to ask them with. */
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import type { Mesh } from '../../../src/keys/mesh.js';
import { buildImage } from '../../../tools/image/image.js';
import { bootFile, identityFile } from '../../../tools/device/flash/board-files.js';
import { readTables } from '../../../tools/device/inspect/board.js';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import { BLUETOOTH_OFF } from '../../../tools/device/virtual/espruino/script.js';
import { BIN } from '../../cli/levee.js';
import { ESPRUINO, setUpDesk, withLines } from '../flash/desk.js';
import type { DeskBoard } from '../flash/desk.js';
import { scratchFolder } from '../../support/scratch.js';

export const PATIENCE = { timeout: 60_000, interval: 200 };

interface Member {
  readonly mesh?: Partial<Mesh>;
  readonly stack?: string;
  readonly rogue?: string;
  readonly without?: string[];
  readonly library?: { capacity: number };
  /** Changes the program's text. */
  readonly edit?: (code: string) => string;
}

export async function setUpMesh(capacity?: number) {
  const desk = await setUpDesk(capacity);
  const mesh = desk.store.read();

  function member(id: number, { mesh: changes, stack = 'levee', rogue, without, library, edit = String }: Member = {}) {
    const image = buildImage({ board: ESPRUINO, stack, rogue, capacity: mesh.capacity });
    const folder = scratchFolder();
    const files = [
      // A first start, so that no stack waits as it does after a reboot.
      bootFile(0),
      identityFile({ ...mesh, ...changes }, id),
      ...image.files.map(({ name, bytes }, at) => ({ name, content: at === 0 ? edit(image.main) : bytes })),
    ];
    writeFileSync(join(folder, BLUETOOTH_OFF), '');
    mkdirSync(join(folder, 'storage'));
    for (const { name, content } of files)
      writeFileSync(join(folder, 'storage', `f${Buffer.from(name).toString('hex')}`), content);
    return desk.plugIn(ESPRUINO, { folder, without, library });
  }

  /** `output` grows as the command runs. */
  function start(args: string[], input: string | Buffer = '', program = [process.execPath, BIN]) {
    const child = spawn(program[0], [...program.slice(1), ...args], {
      env: { ...process.env, LEVEE_STORE: desk.store.path, TERM: 'xterm' },
    });
    onTestFinished(() => void child.kill());
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (text: Buffer) => (output.stdout += text.toString()));
    child.stderr.on('data', (text: Buffer) => (output.stderr += text.toString()));
    child.stdin.end(input);
    const done = new Promise<{ status: number | null } & typeof output>((resolve) =>
      child.on('close', (status) => resolve({ status, ...output })),
    );
    const shows = (text: string) => vi.waitFor(() => expect(output.stdout).toContain(text), PATIENCE);
    return { child, done, shows };
  }

  return { ...desk, mesh, member, start, run: (args: string[], input?: string | Buffer) => start(args, input).done };
}

export const on = (...boards: DeskBoard[]) => boards.flatMap(({ device }) => ['--port', device.port]);

export function hasNeighbours(board: DeskBoard, count: number) {
  return withLines(board, (lines) => {
    const client = new BoardConsole(lines);
    return vi.waitFor(async () => expect((await readTables(client)).neighbours).toHaveLength(count), PATIENCE);
  });
}
