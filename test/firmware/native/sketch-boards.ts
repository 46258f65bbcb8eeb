/** Virtual native boards with nothing between a test and their console, so that it sees every byte. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import type { TestContext } from 'vitest';
import { identityFile } from '../../../tools/device/flash/board-files.js';
import { macOfNode } from '../../../tools/device/virtual/addresses.js';
import { startAir } from '../../../tools/device/virtual/air.js';
import { startChild } from '../../../tools/device/virtual/child.js';
import { newMesh } from '../../../tools/device/virtual/desk.js';
import { compileBoard } from '../../../tools/device/virtual/native/compile.js';
import { planOf } from '../../../tools/image/request.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';

export const BOARD = 'esp32c3-native';
const STRICT = ['-Wall', '-Wextra', '-Werror', '-fno-sanitize-recover=all'];

export function compile(sketch: string, context: TestContext, sanitizers = 'address,undefined') {
  requireProgram('g++', context);
  return compileBoard(planOf({ board: BOARD, led: '7' }), sketch, [...STRICT, `-fsanitize=${sanitizers}`]);
}

export function until<T>(look: () => T) {
  return vi.waitFor(look, { timeout: 25_000, interval: 10 });
}

/** Starts boards of one mesh. They end with the test, which fails if one has written to its standard error. */
export async function openMesh() {
  const air = await startAir();
  const mesh = newMesh();
  const root = scratchFolder();
  const boards: { end(): Promise<void>; errors(): string }[] = [];
  onTestFinished(async () => {
    await Promise.all(boards.map((board) => board.end()));
    await air.close();
    expect(boards.map((board) => board.errors()).join('')).toBe('');
  });

  /** `files` are paths in the board's flash. It has its identity unless that is given as undefined. */
  function start(program: string, id: number, files: Record<string, string | undefined> = {}) {
    const [folder, mac] = [join(root, String(id)), macOfNode(id)];
    mkdirSync(join(folder, 'files'), { recursive: true });
    for (const [name, content] of Object.entries({ 'files/levee.id': identityFile(mesh, id).content, ...files }))
      if (content !== undefined) writeFileSync(join(folder, name), content);
    const wires = air.wiresOf(mac);
    const launch = { airPort: air.port, mac, board: BOARD, without: [], lowPins: wires.lowPins() };
    const child = startChild(program, [JSON.stringify(launch)], folder);
    let [printed, errors] = ['', ''];
    child.process.stdout.setEncoding('latin1').on('data', (text: string) => (printed += text));
    child.process.stderr.setEncoding('latin1').on('data', (text: string) => (errors += text));
    const lines = (pattern: RegExp) =>
      printed
        .split('\r\n')
        .slice(0, -1)
        .filter((line) => pattern.test(line));
    const board = {
      ...child,
      folder,
      wires,
      lines,
      errors: () => errors,
      logs: () => lines(/^! log /).map((line) => decodeURIComponent(line.slice('! log text='.length))),
      /** Waits until so many lines match, and gives them all. */
      see: (pattern: RegExp, count = 1) =>
        until(() => {
          expect(lines(pattern).length, `${pattern} in ${printed.slice(-1500)}${errors}`).toBeGreaterThanOrEqual(count);
          return lines(pattern);
        }),
      async ask(command: string) {
        const before = lines(/^(ok|error)\b/).length;
        child.process.stdin.write(`${command}\n`);
        return (await board.see(/^(ok|error)\b/, before + 1))[before];
      },
      /** Sends a reliable message, and gives its outcome. */
      async post(to: number, text: string) {
        const [, ticket] = /^ok ticket=(\d+)$/.exec(await board.ask(`post ${to} ${text}`))!;
        return (await board.see(new RegExp(`^! outcome ticket=${ticket} `)))[0].split('status=')[1];
      },
    };
    boards.push(board);
    return board;
  }
  return { air, start };
}
