import { onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import { buildImage } from '../../../tools/image/image.js';
import type { Image } from '../../../tools/image/image.js';
import { requireProgram } from '../../support/programs.js';
import { Crowd } from './crowd.js';
import { EspruinoBoard } from './espruino-board.js';
import type { Files } from './espruino-board.js';

export const imageFor = (radio: string, app?: string) => buildImage({ board: 'esp32-espruino', radio, app });

export function boot(context: TestContext, files: Files = {}, image?: Image) {
  const espruino = requireProgram('espruino', context);
  const board = new EspruinoBoard(espruino, image ?? imageFor('udp'), { files, inMemory: true });
  onTestFinished(() => board.close());
  return board;
}

export function meshed(board: EspruinoBoard) {
  const crowd = new Crowd(board, 2);
  crowd.run(3000);
  return crowd;
}
