/** `npm run soak -- espnow|udp`: whether a board's memory is flat after 100,000 frames. It needs ESPRUINO_FIXED. */
import { buildImage } from '../../tools/image/image.js';
import { findEspruino } from '../compiler/runtimes/espruino.js';
import { Crowd } from '../firmware/espruino/crowd.js';
import { EspruinoBoard } from '../firmware/espruino/espruino-board.js';

const FRAMES = 100_000;
const READINGS = 10;
/** A reading depends on which timers and datagrams are pending. One block lost in 1,000 frames would pass this. */
const SPREAD_BLOCKS = 60;

const espruino = findEspruino('fixed', true);
if (espruino === undefined) throw new Error('Set ESPRUINO_FIXED to a 32-bit build with the library and 16,383 blocks.');
const image = buildImage({ board: 'esp32-espruino', radio: process.argv[2] });
const board = new EspruinoBoard(espruino, image, { inMemory: true });
const crowd = new Crowd(board, image.plan.capacity - 1);
const readings: number[] = [];
crowd.run(6000);
while (readings.length < READINGS) {
  while (crowd.frames < ((readings.length + 1) * FRAMES) / READINGS) crowd.overload(1000);
  readings.push(board.blocks());
  console.log(`${crowd.frames} frames, ${crowd.delivered.length} messages: ${readings.at(-1)} blocks, code included`);
}
console.log(board.type('counters\n').join('\n'));
board.close();
if (Math.max(...readings) - Math.min(...readings) > SPREAD_BLOCKS) throw new Error('The memory in use is not flat.');
