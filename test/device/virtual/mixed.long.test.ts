import { expect, onTestFinished, test } from 'vitest';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { fieldText } from '../../../tools/device/serial/protocol.js';
import { startMesh } from '../../../tools/device/virtual/mesh.js';
import { requireProgram } from '../../support/programs.js';

/** Each kind is an end of one flow, and a relay of another. */
const LINE = ['esp32c3-native', 'esp32c3-espruino', 'esp32-nodemcu', 'esp32-native', 'esp32s3-espruino'];
const ENDS = [
  [0, 4],
  [0, 2],
  [2, 4],
];

test('a line of native, Espruino and NodeMCU boards delivers reliable messages both ways', async (context) => {
  requireProgram('python3', context);
  const news: string[] = [];
  const mesh = await startMesh({
    nodes: LINE.map((board) => ({ board })),
    line: true,
    store: undefined,
    onNews: (text) => news.push(text),
    onNotice: () => {},
  });
  onTestFinished(mesh.close);
  const boards = mesh.nodes.map(({ board }) => {
    const client = new BoardConsole(new Lines(board.borrowConsole()));
    const heard: string[] = [];
    client.onEvent(({ kind, fields }) => {
      const names = kind === 'message' ? ['from', 'data'] : ['to', 'status'];
      heard.push(names.map((name) => fieldText(fields, name)).join(' '));
    });
    return { client, heard };
  });
  for (const [id, { client }] of boards.entries()) {
    const neighbours = async () => (await client.command('neighbours')).rows;
    await expect.poll(neighbours, { timeout: 30_000 }).toHaveLength(id === 0 || id === LINE.length - 1 ? 1 : 2);
  }

  for (const [from, to] of ENDS.flatMap((ends) => [ends, ends.toReversed()])) {
    // Three frames.
    const text = `${from}-${to}.`.repeat(125);
    await boards[from].client.command(`post ${to} ${text}`);
    await expect.poll(() => boards[from].heard, { timeout: 30_000 }).toContain(`${to} delivered`);
    await expect.poll(() => boards[to].heard).toContain(`${from} ${text}`);
  }
  expect(news).toEqual([]);
}, 240_000);
