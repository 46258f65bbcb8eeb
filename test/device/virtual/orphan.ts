/** Starts a board in the folder given, and names its port. */
import { startAir } from '../../../tools/device/virtual/air.js';
import { startVirtualBoard } from '../../../tools/device/virtual/board.js';

const [folder] = process.argv.slice(2);
const board = await startVirtualBoard({ board: 'esp32-espruino', air: await startAir(), folder, without: ['levee'] });
console.log(board.port);
