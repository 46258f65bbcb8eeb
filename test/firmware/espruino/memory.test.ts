import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BLOCKS, BUNDLE_BYTES } from '../../perf/budgets.js';
import { BLOCK_BYTES, ESPRUINO_BLOCKS } from '../../../boards/espruino.js';
import { buildImage } from '../../../tools/image/image.js';
import { RADIOS, isCompiled } from '../../../tools/image/request.js';
import { requireEspruino, runScript } from '../../compiler/runtimes/espruino.js';
import { Crowd } from './crowd.js';
import { EspruinoBoard } from './espruino-board.js';

/** With the compiled core, nine tenths of a board's blocks are the application's. */
const GLUE_BLOCKS = 400;

test.for(RADIOS)('levee.js for %s fits its bytes', (radio) => {
  expect(buildImage({ board: 'esp32-espruino', radio }).files[0].bytes.length).toBeLessThanOrEqual(BUNDLE_BYTES);
});

test.for([
  ['the compiled core', {}, GLUE_BLOCKS],
  ['a rogue on espnow', { rogue: 'false-error' }, ESPRUINO_BLOCKS],
  ['an interpreted core on udp', { radio: 'udp' }, BLOCKS],
] as const)('an overloaded board with %s fits its blocks, and the estimate is near', ([, request, most], context) => {
  const espruino = requireEspruino('fixed', context, true);
  const [blockBytes] = runScript([espruino], 'put(process.memory().blocksize);');
  const chip = blockBytes === BLOCK_BYTES.esp32c3 ? 'esp32c3' : 'esp32';
  const image = buildImage({ board: `${chip}-espruino`, ...request });
  const board = new EspruinoBoard(espruino, image);
  onTestFinished(() => board.close());
  const crowd = new Crowd(board, 6);
  crowd.run(2000);
  crowd.overload(1500);
  // The compiled core's queues are too long for this crowd to fill, and take no blocks.
  if (!isCompiled(image.plan)) expect(board.type('counters\n').join()).toContain('reason=queue-full');
  expect(crowd.delivered.length).toBeGreaterThan(10);
  const blocks = board.blocks();
  expect(blocks).toBeLessThanOrEqual(most);
  expect(Math.abs(image.memory.used - blocks)).toBeLessThan(blocks / 20);
});

test('an application of 200 lines fits beside the mesh, and the estimate is near', (context) => {
  const espruino = requireEspruino('fixed', context, true);
  const [blocks] = runScript([espruino], 'put(process.memory().total);');
  if (blocks < 5000)
    context.skip('The stand-ins take over 1,000 blocks, and this build has too few for them and a board.');
  const image = buildImage({
    board: 'esp32-espruino',
    app: join(import.meta.dirname, '../../compiler/app/field/greenhouse.ts'),
  });
  const board = new EspruinoBoard(espruino, image);
  onTestFinished(() => board.close());
  const crowd = new Crowd(board, 2);
  crowd.run(3000);
  crowd.send(1, 0, 'median');
  crowd.run(500);
  expect(crowd.delivered).toContainEqual({ from: 0, to: 1, text: '20.4' });
  expect(board.blocks()).toBeLessThan(image.memory.budget);
  expect(Math.abs(image.memory.used - board.blocks())).toBeLessThan(board.blocks() / 10);
});
