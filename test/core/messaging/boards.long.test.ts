/** One application, in the simulator and on each interpreter. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import { fieldText } from '../../../tools/device/serial/protocol.js';
import { buildFirst } from '../../cli/levee.js';
import { requireEspruino } from '../../compiler/runtimes/espruino.js';
import { ESPRUINO, NODEMCU, running, setUpDesk, withLines } from '../../device/flash/desk.js';
import { Mesh, chain } from '../../support/mesh.js';
import tour from './tour-app.js';

const APP = join(import.meta.dirname, 'tour-app.ts');
const SAW = 'saw 0,0-200-255,1024,2,all claimed,delivered';

buildFirst();

test('in the simulator', () => {
  const mesh = new Mesh(chain(2));
  for (const node of [0, 1]) mesh.install(node, tour);
  expect(Buffer.from(mesh.until(10).arrivals.at(-1)!.payload).toString()).toBe(SAW);
});

test.for([
  [ESPRUINO, NODEMCU, 'native'],
  [NODEMCU, ESPRUINO, 'node'],
] as const)('from %s to %s, with the %s engine', { timeout: 300_000 }, async ([leader, echo, engine], context) => {
  if (engine === 'native') requireEspruino('native', context);
  const { air, plugIn, flash } = await setUpDesk();
  air.setLayout(() => false);
  const boards = [await plugIn(leader, { engine }), await plugIn(echo, { engine })];
  for (const id of [0, 1]) expect(await flash(boards[id], '--node', `${id}`, '--app', APP)).toEqual(running(id));
  await withLines(boards[1], async (lines) => {
    const texts: (string | undefined)[] = [];
    new BoardConsole(lines).onEvent(({ kind, fields }) =>
      texts.push(fieldText(fields, kind === 'message' ? 'data' : 'text')),
    );
    air.setLayout(() => true);
    await expect.poll(() => texts, { timeout: 60_000 }).toContain(SAW);
  });
});
