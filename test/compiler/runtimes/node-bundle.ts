/** A stack, the platform's keyring and replay.ts, put together as firmware would do it. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import type { Profile } from '../../../src/core/profile.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import { keyRow } from '../../../src/keys/derive.js';
import { bundle } from '../../../tools/compiler/core/bundle.js';
import type { BundleOptions } from '../../../tools/compiler/core/bundle.js';
import type { Target } from '../../../tools/compiler/core/sources.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { inTemporaryFolder } from './folder.js';
import { MASTER, PROFILE } from './mesh.js';

/** `native` is Espruino with the native library. */
export type Platform = Target | 'native';

const pathOf = (path: string) => JSON.stringify(join(PACKAGE_ROOT, path));

export const importOf = (names: string, path: string) => `import { ${names} } from ${pathOf(path)};`;

export function bundleFor(entry: string, platform: Platform, options?: BundleOptions) {
  return bundle(entry, platform === 'native' ? 'espruino' : platform, { ...options, native: platform === 'native' });
}

/** `source` can use `id`, which is the first number of the input, and `keyring`. */
export function bundleProgram(source: string, platform: Platform, profile: Profile, options?: BundleOptions) {
  const text = `/// <reference path=${pathOf('test/compiler/runtimes/io.d.ts')} />
    ${importOf('BoardKeyring', `firmware/${platform === 'native' ? 'espruino/native' : platform}/keyring.js`)}
    const id = take();
    const keyring = new BoardKeyring(id, keys, hashes${platform === 'espruino' ? `, ${profile.frameBytes}` : ''});
    ${source}`;
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), text);
    return bundleFor(join(folder, 'entry.ts'), platform, options);
  });
}

export function bundleNode(stack: string, platform: Platform, options?: BundleOptions) {
  const source = `
    ${importOf(`${STACKS[stack].name} as create`, `src/core/stacks/${stack}.js`)}
    ${importOf('TapedWorld, replayCall', 'test/compiler/runtimes/replay.js')}
    const world = new TapedWorld();
    const host = { radio: world, keys: keyring, storage: world, entropy: world, application: world };
    const node = create(id, ${inspect(PROFILE)}, host, take());
    export function step() { return replayCall(node); }
    while (step());`;
  return bundleProgram(source, platform, PROFILE, options);
}

export function keysOf(id: number, capacity = PROFILE.capacity) {
  const row = keyRow(MASTER, id);
  const ids = Array.from({ length: capacity }, (_, i) => i);
  return {
    keys: Buffer.concat([row.networkKey(), ...ids.map((peer) => row.pairKey(peer))]),
    hashes: Buffer.concat(ids.map((node) => row.revocationHash(node))),
  };
}
