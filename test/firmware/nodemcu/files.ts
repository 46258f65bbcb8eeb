import { buildImage } from '../../../tools/image/image.js';
import type { ImageRequest } from '../../../tools/image/image.js';
import { identityFile } from '../../../tools/device/flash/board-files.js';
import { MASTER, PROFILE } from '../../compiler/runtimes/mesh.js';

export const BOARD = 'esp32-nodemcu';

export function programFiles(request: Partial<ImageRequest> = {}): Record<string, Uint8Array> {
  return Object.fromEntries(buildImage({ board: BOARD, ...request }).files.map((file) => [file.name, file.bytes]));
}

export function identityFiles(id: number, channel = 6, capacity = PROFILE.capacity): Record<string, Uint8Array> {
  const { name, content } = identityFile({ master: MASTER, capacity, channel, members: [] }, id);
  return { [name]: content };
}
