import { buildImage } from '../../tools/build/image.js';
import type { ImageRequest } from '../../tools/build/image.js';
import { identityFile } from '../../tools/flash/board-files.js';
import { MASTER, PROFILE } from '../runtimes/mesh.js';

export const BOARD = 'esp32-nodemcu';

export function programFiles(request: Partial<ImageRequest> = {}): Record<string, Uint8Array> {
  return Object.fromEntries(buildImage({ board: BOARD, ...request }).files.map((file) => [file.name, file.bytes]));
}

export function identityFiles(id: number, channel = 6, capacity = PROFILE.capacity): Record<string, Uint8Array> {
  const { name, content } = identityFile({ master: MASTER, capacity, channel, members: [] }, id);
  return { [name]: content };
}
