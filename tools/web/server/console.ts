/** `levee console`. It never opens the key store. */
import type { AddressInfo } from 'node:net';
import type { Image } from '../../image/image.js';
import { rogueNotice } from '../../image/rogue.js';
import type { BuildOptions } from '../../image/write.js';
import { InputError } from '../../input-error.js';
import { CAPACITIES, readWhole } from '../../device/keys/limits.js';
import { serve } from './server.js';
import { buildSite } from './site.js';

type BundleOptions = Partial<Omit<BuildOptions, 'out'>>;

export interface ConsoleOptions extends BundleOptions {
  readonly listen?: string;
}

const PORTS = { least: 1, most: 65_535 };

async function imageFor({ board, capacity, ...request }: BundleOptions): Promise<Image | undefined> {
  const ids = capacity === undefined ? undefined : readWhole('--capacity', capacity, CAPACITIES);
  if (board !== undefined) {
    const image = (await import('../../image/image.js')).buildAndWarn({ ...request, board, capacity: ids });
    process.stdout.write(rogueNotice(image.plan));
    return image;
  }
  const stray = capacity === undefined ? Object.keys(request).at(0) : 'capacity';
  if (stray !== undefined) throw new InputError(`--${stray} describes a bundle. Add --board, or leave it out.`);
  return undefined;
}

export async function serveConsole({ listen, ...bundle }: ConsoleOptions): Promise<void> {
  const wanted = listen === undefined ? 0 : readWhole('--listen', listen, PORTS);
  const server = await serve(await buildSite(await imageFor(bundle)), wanted);
  const { address, port } = server.address() as AddressInfo;
  process.stdout.write(`Open http://${address}:${port}/ in Chrome, Chromium or Edge. Ctrl-C stops the server.\n`);
}
